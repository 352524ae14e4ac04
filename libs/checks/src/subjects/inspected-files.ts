import { Injectable } from '@nestjs/common';
import { type CompiledCheck, type FactsByKey, type ListedFile, listedFiles } from '#catalogue';
import { InspectionQueries, type InspectionState, InspectionWanted } from '#contracts';
import { type FileFacts, TOO_MUCH_TOGETHER, withinRecordLimit } from '#inspection';
import { Database, Events, HUGE_BYTES, waitForRoom } from '#kernel';
import type { JsonObject } from '#rules';

export const AWAITING_INSPECTION = 'The files are being inspected.';

/** What keeps a check from having the facts of all the files that it wants. */
export interface Lack {
  /** Nobody has asked for these yet. */
  unasked: ListedFile[];
  isWaiting: boolean;
  failure: string | undefined;
}

@Injectable()
export class InspectedFiles {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly inspections: InspectionQueries,
  ) {}

  /** Only for a document of ours: its entries name bytes by their id, and one that a user sent could name anyone's. */
  of(document: () => JsonObject): Dossier {
    return new Dossier(document, this.inspections, () => waitForRoom(this.db));
  }

  /** Its callers hold the record's lock. */
  async ask(parentId: string, files: readonly ListedFile[], communityId: string | null): Promise<void> {
    if (files.length === 0) return;
    const wanted = files.map(({ id, key, size = 0 }) => ({ id, key, size }));
    await this.events.publish(new InspectionWanted(parentId, wanted, communityId));
  }
}

/** What is known of one record's files. It is read when a check first needs it, and once for all checks. */
export class Dossier {
  private states: Map<string, InspectionState> | undefined;
  private readonly loaded = new Map<string, FileFacts>();

  constructor(
    private readonly document: () => JsonObject,
    private readonly inspections: InspectionQueries,
    private readonly waitForRoom: () => Promise<void>,
  ) {}

  async lackOf(check: CompiledCheck): Promise<Lack> {
    // An import only lists its files.
    const uploads = (await this.wantedBy(check)).filter(({ file }) => file.id !== '');
    return {
      unasked: uploads.flatMap(({ file, state }) => (state ? [] : file)),
      isWaiting: uploads.some(({ state }) => !state || state.status === 'waiting'),
      failure: uploads.flatMap(({ state }) => (state?.status === 'failed' ? state.failure : []))[0],
    };
  }

  /** A file that has no facts has the reason in their place. */
  async factsFor(check: CompiledCheck): Promise<FactsByKey> {
    const wanted = await this.wantedBy(check);
    const done = wanted.flatMap(({ file, state }) =>
      state?.status === 'done' ? { ...file, weight: state.weight } : [],
    );
    const given = withinRecordLimit(done.map(({ key, weight }) => [key, weight]));
    const missing = done.filter(({ key, id }) => given.has(key) && !this.loaded.has(id));
    if (missing.reduce((sum, { weight }) => sum + weight, 0) > HUGE_BYTES) await this.waitForRoom();
    if (missing.length > 0)
      for (const [id, facts] of await this.inspections.factsOf(missing.map(({ id }) => id)))
        this.loaded.set(id, facts);
    return new Map(
      wanted.map(({ file, state }) => [
        file.key,
        (given.has(file.key) ? this.loaded.get(file.id) : undefined) ?? { unread: whyUnread(file, state) },
      ]),
    );
  }

  private async wantedBy({
    inspects,
  }: CompiledCheck): Promise<{ file: ListedFile; state?: InspectionState }[]> {
    const document = inspects && this.documentIfAny();
    const keys = new Set(document && inspects.wanted(document));
    if (!document || keys.size === 0) return [];
    const files = listedFiles(document);
    const states = (this.states ??= await this.inspections.statesOf(files.map(({ id }) => id)));
    return files.filter(({ key }) => keys.has(key)).map((file) => ({ file, state: states.get(file.id) }));
  }

  /** A record that is too large to parse has none. The check then crashes on asking for it, with that cause. */
  private documentIfAny(): JsonObject | undefined {
    try {
      return this.document();
    } catch {
      return undefined;
    }
  }
}

function whyUnread({ id }: ListedFile, state: InspectionState | undefined): string {
  if (id === '') return 'it was imported without its content';
  if (state?.status === 'failed') return 'the server could not open it';
  return state?.status === 'done' ? TOO_MUCH_TOGETHER : 'it has not been inspected yet';
}
