import { isObject, type Json, type JsonObject, valueAt } from '#rules';
import { describeError } from '../errors.js';
import { readEntries, type RecordEntry } from '../files/entries.js';
import { CallFailed } from './failures.js';
import { Refusal } from './refusal.js';
import { withDownloads } from './remote-file.js';
import { isOutage, type Repository } from './repository.js';
import { objectIn } from './requests.js';

const TIMELINE_PAGE = 100;

/** What a request needs of the queue that it is in. */
interface Server {
  site: string;
  repository: Repository;
  remark: (line: string) => void;
  get(path: string): Promise<JsonObject>;
  urlOf(path: string): URL;
  me(): Promise<string>;
}

export interface Comment {
  id: string;
  html: string;
  /** By the server's clock. */
  created: number;
}

export interface Timeline {
  /** Those of the token's account that `wanted` picked, oldest first. */
  own: Comment[];
  /** When its newest entry was made or changed. */
  newest: number;
}

const textAt = (value: Json, path: string): string => {
  const text = valueAt(value, path);
  return typeof text === 'string' || typeof text === 'number' ? String(text) : '';
};

/** InvenioRDM's times are in UTC, and some versions do not say so. */
function timeAt(value: Json, path: string): number {
  const text = textAt(value, path);
  return Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) || 0;
}

/** An open submission or inclusion in another repository. */
export class RemoteRequest {
  readonly id: string;
  readonly recordId: string;
  readonly title: string;
  readonly created: number;
  /** As the queue lists it. Older servers do not, and give 0. */
  readonly lastActivity: number;
  readonly link: string;
  readonly isLocked: boolean;
  readonly isInclusion: boolean;
  /** On Imprimatur, a curator has asked for changes. */
  readonly waitsOnSubmitter: boolean;
  /** Plugins add open states that cannot be accepted from. */
  readonly isAcceptable: boolean;
  /** Its timeline never lags, and its accept can be tied to a revision. */
  readonly isOnImprimatur: boolean;
  private readonly path: string;

  constructor(
    private readonly server: Server,
    found: JsonObject,
    private readonly recordUrl: URL,
    slug = textAt(found, 'receiver.community'),
  ) {
    this.id = textAt(found, 'id');
    this.path = `/requests/${encodeURIComponent(this.id)}`;
    this.recordId = textAt(found, 'topic.record');
    this.title = textAt(found, 'title');
    this.created = timeAt(found, 'submitted_at') || timeAt(found, 'created');
    this.lastActivity = timeAt(found, 'last_activity_at');
    this.waitsOnSubmitter = found.waiting_on === 'submitter';
    this.isLocked = found.is_locked === true;
    this.isInclusion = found.type === 'community-inclusion';
    this.isAcceptable = found.status === 'submitted' || valueAt(found, 'links.actions.accept') !== undefined;
    this.isOnImprimatur = isObject(found.checks) && isObject(found.sender);
    this.link = `${server.site}${this.isOnImprimatur ? '' : `/communities/${encodeURIComponent(slug)}`}${this.path}`;
  }

  /** What an accept would let in, as it is now. */
  record(): Promise<RecordEntry> {
    const { repository, remark } = this.server;
    const url =
      this.isOnImprimatur && this.isInclusion
        ? new URL(`${this.recordUrl.href}/versions/latest`)
        : this.recordUrl;
    return this.calling('its record cannot be read', async () => {
      const origin = { remark, name: this.link, conceal: repository.credentials.concealInRecords };
      for await (const [entry] of readEntries(await repository.get(url), origin)) {
        if (entry && 'fault' in entry) throw new Error(entry.fault);
        if (entry && isObject(entry.record.metadata))
          return withDownloads({ ...entry, source: this.link }, url, repository);
      }
      throw new Error('the answer is no record');
    });
  }

  /** From the database, where the queue and the timeline come from an index that lags. */
  present(): Promise<{ isOpen: boolean; isLocked: boolean; lastReply: number }> {
    return this.calling('it cannot be read', async () => {
      const found = await this.server.get(this.path);
      const activity = timeAt(found, 'last_activity_at');
      return {
        isOpen: found.is_open === true,
        isLocked: found.is_locked === true,
        lastReply: activity > timeAt(found, 'updated') ? activity : 0,
      };
    });
  }

  timeline(wanted: (html: string) => boolean): Promise<Timeline> {
    return this.calling('its comments cannot be read', async () => {
      const timeline: Timeline = { own: [], newest: 0 };
      for (let [page, served, total] = [1, 0, 1]; served < total; page++) {
        const answer = await this.server.get(`${this.path}/timeline?size=${TIMELINE_PAGE}&page=${page}`);
        const hits = valueAt(answer, 'hits.hits');
        if (!Array.isArray(hits)) throw new Error('the answer is no timeline');
        for (const entry of hits) {
          timeline.newest = Math.max(timeline.newest, timeAt(entry, 'created'), timeAt(entry, 'updated'));
          const comment = commentIn(entry);
          if (textAt(entry, 'type') === 'C' && wanted(comment.html) && (await this.isOwn(entry)))
            timeline.own.push(comment);
        }
        served += hits.length;
        total = hits.length === 0 ? 0 : Number(valueAt(answer, 'hits.total') ?? 0);
      }
      return timeline;
    });
  }

  /** Mails the submitter. */
  post(html: string): Promise<Comment> {
    const url = this.server.urlOf(`${this.path}/comments`);
    return this.calling('the comment could not be posted', async () =>
      commentIn(objectIn(await this.server.repository.write('POST', url, payloadOf(html)), url)),
    );
  }

  async edit(commentId: string, html: string): Promise<void> {
    const url = this.server.urlOf(`${this.path}/comments/${encodeURIComponent(commentId)}`);
    await this.calling('the comment could not be changed', () =>
      this.server.repository.write('PUT', url, payloadOf(html)),
    );
  }

  /** InvenioRDM refuses a body with the revision, and ignores `If-Match`. */
  async accept({ revision_id = null }: JsonObject): Promise<void> {
    const url = this.server.urlOf(`${this.path}/actions/accept`);
    await this.calling('it could not be accepted', () =>
      this.server.repository.write('POST', url, this.isOnImprimatur ? { revision_id } : undefined),
    );
  }

  /** On InvenioRDM only its author may delete a comment. On Imprimatur any curator may. */
  private async isOwn(entry: Json): Promise<boolean> {
    const mayDelete = valueAt(entry, 'permissions.can_delete_comment');
    return typeof mayDelete === 'boolean' && !this.isOnImprimatur
      ? mayDelete
      : textAt(entry, 'created_by.user') === (await this.server.me());
  }

  private async calling<T>(failure: string, call: () => Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (error) {
      const status = error instanceof Refusal ? error.status : undefined;
      const cause = this.server.repository.credentials.conceal(describeError(error));
      throw new CallFailed(`${failure}: ${cause}`, status, isOutage(error) && status === undefined);
    }
  }
}

function commentIn(entry: Json): Comment {
  return {
    id: textAt(entry, 'id'),
    html: textAt(entry, 'payload.content'),
    created: timeAt(entry, 'created'),
  };
}

function payloadOf(content: string): Json {
  return { payload: { content, format: 'html' } };
}
