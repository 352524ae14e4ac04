import { Injectable } from '@nestjs/common';
import { CommunityQueries, PeopleQueries, type RequestFacts, RequestQueries } from '#contracts';
import { type Caller, defineJob, Handles, heavyWork, Settings } from '#kernel';
import type { Notice, Occasion } from '../domain/notice.js';
import { compose, oneLine } from '../domain/wording.js';
import { Mailer } from '../infrastructure/mailer.js';

/** Five days, at the longest back-off of ten minutes. */
export const ATTEMPTS = 5 * 24 * 6;
const CALLS_TO_ACT: Occasion[] = ['submitted', 'resubmitted', 'assigned', 'changes_requested'];
const QUICKLY_CONVERTED = 5000;

export const DELIVER = defineJob<Notice>('notifications.deliver', 'mail', { attempts: ATTEMPTS });

/** Turns a notice into a mail. That may be days after it was queued, so it asks again whether it is called for. */
@Injectable()
export class Delivery {
  constructor(
    private readonly settings: Settings,
    private readonly mailer: Mailer,
    private readonly people: PeopleQueries,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
  ) {}

  @Handles(DELIVER)
  async deliver({ id, occasion, requestId, recipientId, actorId, comment }: Notice): Promise<void> {
    const request = await this.requests.find(requestId);
    if (!request || (CALLS_TO_ACT.includes(occasion) && request.status !== 'submitted')) return;
    const people = await this.people.byIds(actorId === null ? [recipientId] : [recipientId, actorId]);
    const recipient = people.get(recipientId);
    if (!recipient?.active || recipient.email === '') return;
    const reader = { ...recipient, languages: [] };
    if ((await this.requests.visibleAmong(reader, [request])).length === 0) return;

    const story = {
      occasion,
      type: request.type,
      title: request.title,
      link: `${this.settings.publicUrl}/requests/${request.id}`,
      actor: actorId === null ? undefined : people.get(actorId)?.name,
      community: await this.receiverTitle(request, reader),
      comment,
    };
    await this.mailer.send({
      id,
      threadId: request.id,
      to: { name: oneLine(recipient.name), address: recipient.email },
      ...((comment?.length ?? 0) > QUICKLY_CONVERTED
        ? await heavyWork(() => compose(story))
        : compose(story)),
    });
  }

  /** Undefined once the community is deleted, and for a restricted one that the reader is not a member of. */
  private async receiverTitle({ receiverId }: RequestFacts, reader: Caller): Promise<string | undefined> {
    if (receiverId === null) return undefined;
    const receiver = (await this.communities.withParents([receiverId])).get(receiverId);
    return receiver && (await this.communities.rolesOf(reader)).sees(receiver) ? receiver.title : undefined;
  }
}
