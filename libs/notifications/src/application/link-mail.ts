import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LinkReady } from '#contracts';
import { On, Settings } from '#kernel';
import { oneLine } from '../domain/wording.js';
import { Mailer } from '../infrastructure/mailer.js';

/** Mails invitations and password resets. These go into no inbox. */
@Injectable()
export class LinkMail {
  constructor(
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @On(LinkReady)
  async send({ link }: LinkReady): Promise<void> {
    const { purpose, url, email, expires, sender = '', community, role = '' } = link;
    const site = new URL(this.settings.publicUrl).host;
    const place =
      community === undefined
        ? site
        : `the community "${oneLine(community)}" on ${site}, with the role ${role}`;
    const [subject, opening] =
      purpose === 'invitation'
        ? [`An invitation to ${site}`, `"${oneLine(sender)}" invites you to ${place}.`]
        : [`Reset your password on ${site}`, `With this link you can set a new password for ${email}.`];
    const closing = `It works once, until ${expires.toUTCString()}. If you did not expect it, you need do nothing.`;
    // Each try has a new link, so it is a new mail.
    const id = randomUUID();
    await this.mailer.send({
      id,
      threadId: id,
      to: { name: '', address: email },
      subject,
      text: `${opening}\n\n${url}\n\n${closing}\n`,
    });
  }
}
