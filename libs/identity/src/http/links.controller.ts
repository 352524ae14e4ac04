import { Controller, Param, Post, Req, Res } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ROLES } from '#contracts';
import {
  AdminOnly,
  Answers,
  type Caller,
  DtoBody,
  Nullable,
  OneOf,
  Public,
  Settings,
  type SignedIn,
  TextField,
  Who,
} from '#kernel';
import { Invitations } from '../application/invitations.js';
import { Links } from '../application/links.js';
import { PasswordResets } from '../application/password-resets.js';
import { Sessions } from '../application/sessions.js';
import { cookieSessionOf, refuseOtherSites, sessionCookie } from './session-cookie.js';
import { AccountView, LinkView, presentLink, presentSignedIn } from './views.js';

class ResetWish {
  @TextField({ max: 254 }) email!: string;
}

class LinkSecret {
  @TextField({ max: 200 }) secret!: string;
}

class LinkUse extends LinkSecret {
  @TextField({ max: 200, optional: true }) name?: string;
  @TextField({ min: 8, max: 1000, optional: true }) password?: string;
}

const OfferView = Type.Object(
  {
    purpose: OneOf(['invitation', 'password-reset']),
    email: Type.String(),
    sender: Nullable(Type.String()),
    community: Nullable(Type.Object({ id: Type.String(), title: Type.String(), role: OneOf(ROLES) })),
  },
  { title: 'Offer' },
);

/** Password resets, and following any link that works once. Its secret comes in the body, which is never logged. */
@Controller('api')
export class LinksController {
  constructor(
    private readonly links: Links,
    private readonly invitations: Invitations,
    private readonly resets: PasswordResets,
    private readonly sessions: Sessions,
    private readonly settings: Settings,
  ) {}

  @Post('password-resets')
  @Public()
  @Answers(204, 'Mail a link to reset the password, if the address has an account')
  askForReset(@DtoBody(ResetWish) { email }: ResetWish, @Req() request: FastifyRequest): Promise<void> {
    refuseOtherSites(request);
    return this.resets.ask(email, request.ip);
  }

  @Post('admin/users/:id/password-reset')
  @AdminOnly()
  @Answers(201, "Make a link that resets a user's password", LinkView)
  async makeReset(@Who() caller: SignedIn, @Param('id') id: string): Promise<LinkView> {
    const { link, url } = await this.resets.issueFor(caller, id);
    return presentLink(link, url);
  }

  @Post('links/actions/read')
  @Public()
  @Answers(200, 'What a link is for', OfferView)
  async read(@DtoBody(LinkSecret) { secret }: LinkSecret): Promise<Static<typeof OfferView>> {
    const link = await this.links.find(secret);
    const { sender = null, community: title = '' } = await this.links.namesIn(link);
    const { purpose, email, communityId: id, role } = link;
    return { purpose, email, sender, community: id && role ? { id, title, role } : null };
  }

  @Post('links/actions/use')
  @Public()
  @Answers(200, 'Accept an invitation or reset a password, and be signed in', AccountView)
  async use(
    @Who() caller: Caller,
    @DtoBody(LinkUse) body: LinkUse,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AccountView> {
    refuseOtherSites(request);
    const link = await this.links.find(body.secret);
    const isInvitation = link.purpose === 'invitation';
    const user = await (isInvitation
      ? this.invitations.accept(caller, link, body)
      : this.resets.complete(link, body.password));
    if (isInvitation && caller.id !== null) return presentSignedIn(user, cookieSessionOf(request));
    const { secret } = await this.sessions.begin(user);
    void reply.header('set-cookie', sessionCookie(secret, this.settings));
    return presentSignedIn(user, secret);
  }
}
