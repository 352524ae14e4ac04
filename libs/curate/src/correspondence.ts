import { setTimeout as sleep } from 'node:timers/promises';
import type { Json } from '#rules';
import { CallFailed, type RemoteRequest, type Timeline } from '#sources';
import type { CacheFolder } from './cache-folder.js';
import type { Letter } from './comment.js';
import { isNews, type Mark, markIn } from './mark.js';
import type { Action } from './review.js';

/** What an index usually lags by, with room to spare. */
const USUAL_LAG_MS = 3000;
/** A comment that the timeline still lacks after this long was deleted, or never arrived. */
const LONGEST_LAG_MS = 5 * 60_000;
/** Older servers give no sign of a comment from a run elsewhere, so the timeline is read at least this often. */
const NOTE_TRUSTED_MS = 6 * 3_600_000;

const LOCKED = 'it is locked, so the submitter could not be told';

interface Sent {
  id: string;
  created: number;
  mark: Mark;
}

/** What this account last did on a request. */
interface Note {
  at: number;
  /** Of the letter that was settled then, sent or not. */
  digest?: string;
  /** The request's last activity and the record's revision at that time. */
  seen?: string;
  last?: Sent;
  /** A post went out, and no answer says what became of it. */
  inDoubt?: true;
}

/** Decides between a new comment, an edit and silence. Its callers hold the folder's lock. */
export class Correspondence {
  private readonly began = Date.now();

  constructor(
    private readonly folder: CacheFolder,
    private readonly account: string,
    private readonly stopping: AbortSignal,
  ) {}

  async tell(request: RemoteRequest, letter: Letter, revision: Json | undefined): Promise<Action> {
    const key = ['comment', this.account, request.id];
    const note = await this.folder.read<Note>(key);
    const seen = JSON.stringify([request.lastActivity, revision]);
    const isSettled = note?.digest === letter.mark.digest;
    if (isSettled && note.seen === seen && Date.now() - note.at < NOTE_TRUSTED_MS) return 'none';
    const settle = (last: Sent | undefined): Promise<void> =>
      this.folder.write(key, { at: Date.now(), digest: letter.mark.digest, seen, last } satisfies Note);

    const { last, timeline } = await this.lastComment(request, letter, note);
    if (last ? last.mark.digest === letter.mark.digest : letter.asksNothing)
      return settle(last).then(() => 'none');
    if (request.isLocked) throw new Error(LOCKED);
    if (last && !isNews(last.mark, letter.mark)) {
      if (await isEdited(request, last, letter))
        return settle({ ...last, mark: letter.mark }).then(() => 'updated');
      if (letter.asksNothing) return settle(undefined).then(() => 'none');
    }

    const now = await request.present();
    if (!now.isOpen) return 'none';
    if (now.isLocked) throw new Error(LOCKED);
    // Newer servers tell when the last reply was. One that the timeline lacks may be another run's comment.
    const isAhead = now.lastReply > Math.max(timeline.newest, last?.created ?? 0) + 1000;
    if (isAhead && Date.now() - now.lastReply < LONGEST_LAG_MS)
      throw new Error('its timeline is not up to date, so the comment is left for the next run');

    await this.folder.write(key, { at: Date.now(), last, inDoubt: true } satisfies Note);
    try {
      const { id, created } = await request.post(letter.html);
      return await settle({ id, created, mark: letter.mark }).then(() => 'commented');
    } catch (error) {
      // After another failure of the server or a gateway, the comment may be there all the same.
      const status = error instanceof CallFailed ? error.status : undefined;
      if (status !== undefined && status < 500)
        await (note ? this.folder.write(key, note) : this.folder.forget(key));
      throw error;
    }
  }

  /** Before a first comment, a run that has just begun lets the timeline catch up with any that has just ended. */
  private async lastComment(
    request: RemoteRequest,
    letter: Letter,
    note: Note | undefined,
  ): Promise<{ last?: Sent; timeline: Timeline }> {
    const wait = request.isOnImprimatur ? 0 : this.began + USUAL_LAG_MS - Date.now();
    const timeline = await request.timeline((html) => markIn(html) !== undefined);
    const last = lastOf(timeline, note, letter);
    const wouldPost = last ? isNews(last.mark, letter.mark) : !letter.asksNothing;
    if (!wouldPost || wait <= 0) return { last, timeline };
    await sleep(wait + 1, undefined, { signal: this.stopping });
    return this.lastComment(request, letter, note);
  }
}

/** False if the comment has been deleted. */
async function isEdited(request: RemoteRequest, { id }: Sent, { html }: Letter): Promise<boolean> {
  try {
    await request.edit(id, html);
    return true;
  } catch (error) {
    if (error instanceof CallFailed && (error.status === 404 || error.status === 410)) return false;
    throw error;
  }
}

/** The timeline lags, and a note knows nothing of runs elsewhere, so the later of the two counts. */
function lastOf({ own }: Timeline, note: Note | undefined, { mark }: Letter): Sent | undefined {
  const newest = own.at(-1);
  const shown = newest && { id: newest.id, created: newest.created, mark: markIn(newest.html) as Mark };
  // What was said once is not said again, even if somebody has deleted it.
  if (!note || (Date.now() - note.at > LONGEST_LAG_MS && note.digest !== mark.digest)) return shown;
  const isLater = shown && shown.id !== note.last?.id && shown.created > (note.last?.created ?? 0);
  if (note.inDoubt && !isLater)
    throw new Error('a comment may have been posted a moment ago, so none is posted for five minutes');
  return isLater ? shown : note.last;
}
