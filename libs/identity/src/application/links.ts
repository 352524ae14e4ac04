import { Injectable } from '@nestjs/common';
import { CommunityQueries, LinkReady } from '#contracts';
import { Database, defineJob, Events, Handles, NotFound, Outbox, Settings, sha256, sql } from '#kernel';
import { Link } from '../domain/link.js';
import { Users } from './users.js';

const MAIL_LINK = defineJob<{ id: string }>('identity.mail-link', 'mail', { attempts: 150 });

export interface Issued {
  link: Link;
  /** Undefined if it is mailed. */
  url: string | undefined;
}

/** What invitations and password resets share. */
@Injectable()
export class Links {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly settings: Settings,
    private readonly users: Users,
    private readonly communities: CommunityQueries,
  ) {}

  get sendsMail(): boolean {
    return this.settings.smtpUrl !== undefined;
  }

  /** Inside a transaction. */
  async issue(facts: Omit<Parameters<typeof Link.make>[0], 'isMailed'>): Promise<Issued> {
    const link = Link.make({ ...facts, isMailed: this.sendsMail });
    const url = link.renew(this.settings.publicUrl);
    await this.db.query(
      sql`DELETE FROM links WHERE id IN (SELECT id FROM links WHERE expires < now() FOR UPDATE SKIP LOCKED)`,
    );
    await this.db.insert(link);
    if (link.isMailed) await this.outbox.add(MAIL_LINK, [{ id: link.id }]);
    return { link, url: link.isMailed ? undefined : url };
  }

  async find(secret: string): Promise<Link> {
    const link = await this.db.selectOne(Link, sql`WHERE hash = ${sha256(secret)} AND expires > now()`);
    if (!link) throw noSuchLink();
    return link;
  }

  /** In the transaction that does what it is for. */
  async useUp({ id, hash }: Link): Promise<void> {
    const used = await this.db.query(sql`DELETE FROM links WHERE id = ${id} AND hash = ${hash} RETURNING id`);
    if (used.length === 0) throw noSuchLink();
  }

  async namesIn({ senderId, communityId }: Link): Promise<{ sender?: string; community?: string }> {
    const communities = await this.communities.withParents(communityId === null ? [] : [communityId]);
    const community = communities.get(communityId ?? '')?.title;
    if (communityId !== null && community === undefined)
      throw new NotFound('The community of this invitation has been deleted.');
    return { sender: senderId === null ? undefined : (await this.users.get(senderId)).name, community };
  }

  /** The secret is made here, so that it never lies in the outbox or in Redis. */
  @Handles(MAIL_LINK)
  async mail({ id }: { id: string }): Promise<void> {
    const link = await this.db.selectOne(Link, sql`WHERE id = ${id} AND expires > now()`);
    if (!link || !(await this.leadsSomewhere(link))) return;
    const url = link.renew(this.settings.publicUrl);
    await this.db.update(link, 'hash');
    const { purpose, email, expires, role } = link;
    await this.events.publish(
      new LinkReady({ purpose, url, email, expires, role: role ?? undefined, ...(await this.namesIn(link)) }),
    );
  }

  private async leadsSomewhere({ communityId }: Link): Promise<boolean> {
    return communityId === null || (await this.communities.withParents([communityId])).has(communityId);
  }
}

export function noSuchLink(): NotFound {
  return new NotFound('This link has been used, has expired or was withdrawn. Ask for a new one.');
}
