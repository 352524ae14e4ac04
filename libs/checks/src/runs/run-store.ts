import { Injectable } from '@nestjs/common';
import { anyOf, Database, HUGE_BYTES, isUuid, type Sql, sql, waitForRoom } from '#kernel';
import type { Subject, SubjectKey } from '../subjects/subject.js';
import { Run } from './run.js';

const SUPERSEDE = sql`current = false, status = CASE WHEN status IN ('pending', 'running') THEN 'cancelled' ELSE status END`;

export const KEPT = sql`(relied_on OR accepted_in <> '{}')`;
const TABLES = ['check_runs'];

/** How much of their results one query loads, by weight. Those that do not fit come as outlines, the heaviest first. */
const DETAIL = { whole: 32 * 1024 * 1024, page: 8 * 1024 * 1024, outline: 0 };
export type Detail = keyof typeof DETAIL;

// Between two clean-ups a record may gather any number of superseded runs.
const MAX_HISTORY = 5000;

type Changes = Record<'superseded' | 'advanced' | 'added', Run[]>;

/** The runs' table. A save costs the same number of statements whether one config applies or fifty. */
@Injectable()
export class RunStore {
  constructor(private readonly db: Database) {}

  async find(id: string): Promise<Run | undefined> {
    return isUuid(id) ? (await this.select(sql`id = ${id}`, 'whole'))[0] : undefined;
  }

  /** In the order given. Those that are gone are left out. */
  async outlinesOf(ids: readonly string[]): Promise<Run[]> {
    const runs = new Map((await this.select(sql`id = ANY(${ids})`, 'outline')).map((run) => [run.id, run]));
    return ids.flatMap((id) => runs.get(id) ?? []);
  }

  saveProgress(run: Run): Promise<void> {
    const result = run.result?.outline ? [] : (['result', 'weight'] as const);
    return this.db.update(run, 'input', 'status', 'message', 'state', 'generation', 'updated', ...result);
  }

  async currentOf(
    subjects: readonly SubjectKey[],
    detail: Detail = 'whole',
  ): Promise<(subject: SubjectKey) => Run[]> {
    const [kinds, ids] = [subjects.map(({ kind }) => kind), subjects.map(({ id }) => id)];
    const read = (): Promise<Run[]> =>
      this.select(sql`subject_id = ${anyOf(ids)} AND subject_kind = ${anyOf(kinds)} AND current`, detail);
    const runs = await this.db.recollection.recall(currentRunsKey(subjects, detail), TABLES, read);
    return ({ kind, id }) => runs.filter((run) => run.subjectKind === kind && run.subjectId === id);
  }

  /** Newest first. */
  async supersededOf(scopeId: string, { kind, id }: SubjectKey): Promise<Run[]> {
    const newest = sql`id IN (SELECT id FROM check_runs
      WHERE scope_id = ${scopeId} AND subject_kind = ${kind} AND subject_id = ${id} AND NOT current
      ORDER BY position DESC LIMIT ${MAX_HISTORY})`;
    return (await this.select(newest, 'page')).reverse();
  }

  decidedIn(requests: readonly { id: string; subjectId: string }[], detail: Detail): Promise<Run[]> {
    return this.select(
      sql`scope_id = ANY(${requests.map(({ subjectId }) => subjectId)}) AND accepted_in && ${requests.map(({ id }) => id)}::uuid[]`,
      detail,
    );
  }

  /** For each of these new runs, the newest finished one, of any revision of the same record, whose result it can take over. */
  async finishedTwinsOf(runs: readonly Run[]): Promise<Run[]> {
    if (!runs[0]) return [];
    const column = <T>(of: (run: Run) => T): T[] => runs.map(of);
    return this.select(
      sql`id IN (SELECT DISTINCT ON (config_id) id FROM check_runs
        WHERE scope_id = ${runs[0].scopeId} AND status = 'done' AND (config_id, config_revision, input) IN (
          SELECT * FROM unnest(${column((run) => run.configId)}::uuid[], ${column((run) => run.configRevision)}::int[],
            ${column((run) => run.input)}::text[]))
        ORDER BY config_id, position DESC)`,
      'whole',
    );
  }

  subjectsWaitingIn(scopeId: string): Promise<SubjectKey[]> {
    return this.db.query(
      sql`SELECT DISTINCT subject_kind AS kind, subject_id AS id FROM check_runs
        WHERE scope_id = ${scopeId} AND current AND status = 'pending'`,
      { writes: [] },
    );
  }

  async scopesWithRunsOf(configId: string, after: string, limit: number): Promise<string[]> {
    const rows = await this.db.query<{ scope_id: string }>(sql`
      SELECT DISTINCT scope_id FROM check_runs WHERE config_id = ${configId} AND scope_id > ${after}
      ORDER BY scope_id LIMIT ${limit}`);
    return rows.map(({ scope_id }) => scope_id);
  }

  /** In one statement, unless the results are so heavy that writing them out at once would hold the event loop. */
  async write(subject: Subject, changes: Changes): Promise<void> {
    const parts: Run[][] = [[]];
    let weight = 0;
    for (const run of changes.added) {
      if (weight > HUGE_BYTES) {
        parts.push([]);
        weight = 0;
      }
      parts.at(-1)?.push(run);
      weight += run.weight;
    }
    for (const [index, added] of parts.entries()) {
      const sent = this.writeAtOnce(
        subject,
        index === 0 ? { ...changes, added } : { superseded: [], advanced: [], added },
      );
      if (parts.length === 1) this.db.goAhead(sent);
      else await sent;
    }
  }

  private async writeAtOnce(subject: Subject, { superseded, advanced, added }: Changes): Promise<void> {
    // Told this, PostgreSQL never looks through the history for them.
    const isCurrent = sql`subject_id = ${subject.id} AND subject_kind = ${subject.kind} AND current`;
    const statement = sql`
      WITH superseded AS (
        UPDATE check_runs SET ${SUPERSEDE}
        WHERE ${isCurrent} AND config_id = ${anyOf(
          superseded.map(({ configId }) => configId),
          'uuid',
        )} RETURNING id
      ), advanced AS (
        UPDATE check_runs SET revision = ${subject.revision}, excuse = next.excuse
        FROM json_to_recordset(${JSON.stringify(advanced.map(({ id, excuse }) => ({ id, excuse })))}) AS next (id uuid, excuse json)
        WHERE ${isCurrent} AND check_runs.id = next.id
      )
      INSERT INTO check_runs (subject_kind, subject_id, scope_id, revision, current, relied_on, accepted_in, created, updated,
        id, config_id, config_revision, check_id, community_id, input, status, message, required, excuse, check_version,
        weight, state, result)
      SELECT ${subject.kind}, ${subject.id}, ${subject.scopeId}, ${subject.revision}, true, false, '{}', now(), now(),
        id, "configId", "configRevision", "checkId", "communityId", input, status, message, required, excuse, "checkVersion",
        weight, state, CASE WHEN json_typeof(value) <> 'null' THEN value END
      FROM ROWS FROM (
        json_to_recordset(${JSON.stringify(added.map(asRow))}) AS (id uuid, "configId" uuid, "configRevision" int,
          "checkId" text, "communityId" uuid, input text, status text, message text, required bool, excuse json,
          "checkVersion" text, weight int, state json),
        -- Apart, since this leaves their strings as they are, and the other refuses a NUL.
        json_array_elements(${JSON.stringify(added.map(({ result }) => result))})
      )
      -- Makes the old runs give way before the new ones meet the unique index.
      WHERE (SELECT count(*) FROM superseded) >= 0`;
    await this.db.query(statement, { writes: TABLES });
  }

  /** The response to a save shows the runs that it has just written, and need not read them back. */
  rememberCurrent(subject: SubjectKey, runs: readonly Run[]): void {
    this.db.recollection.keep(currentRunsKey([subject], 'whole'), TABLES, runs);
  }

  async markReliedOn(runs: readonly Run[], requestId?: string): Promise<void> {
    if (runs.length === 0) return;
    await this.db.query(sql`
      UPDATE check_runs SET relied_on = true, accepted_in = accepted_in || ${requestId ? [requestId] : []}::uuid[]
      WHERE id = ANY(${runs.map(({ id }) => id)})`);
  }

  /** So that a declined request still shows why. */
  async keepForDeclined(
    requestId: string,
    { kind, id }: SubjectKey,
    communityIds: readonly string[],
  ): Promise<void> {
    await this.db.query(sql`
      UPDATE check_runs SET accepted_in = accepted_in || ${[requestId]}::uuid[]
      WHERE subject_id = ${id} AND subject_kind = ${kind} AND current AND (community_id IS NULL OR community_id = ANY(${communityIds}))`);
  }

  /** The draft's runs become the record's, and the record's own become history. */
  async promote(scopeId: string, recordId: string): Promise<void> {
    const ofRecord = sql`scope_id = ${scopeId} AND subject_id = ${recordId}`;
    await this.db.query(
      sql`UPDATE check_runs SET ${SUPERSEDE} WHERE ${ofRecord} AND subject_kind = 'record' AND current`,
    );
    await this.db.query(
      sql`UPDATE check_runs SET subject_kind = 'record' WHERE ${ofRecord} AND subject_kind = 'draft'`,
    );
  }

  async deleteOf(scopeId: string, { kind, id }: SubjectKey): Promise<void> {
    await this.db.query(
      sql`DELETE FROM check_runs WHERE scope_id = ${scopeId} AND subject_id = ${id} AND subject_kind = ${kind}`,
    );
  }

  async cancelUnfinishedOf({ kind, id }: SubjectKey): Promise<void> {
    await this.db.query(sql`
      UPDATE check_runs SET ${SUPERSEDE}
      WHERE subject_id = ${id} AND subject_kind = ${kind} AND current AND status IN ('pending', 'running')`);
  }

  /** But for the runs that were relied on or declined. */
  async deleteHistory(scopeId: string): Promise<void> {
    await this.db.query(
      sql`DELETE FROM check_runs WHERE scope_id = ${scopeId} AND NOT current AND NOT ${KEPT}`,
    );
  }

  /** Removes the runs of all other configs, but keeps as history those that were relied on or declined. */
  async keepOnly(scopeId: string, configIds: readonly string[]): Promise<void> {
    const leftover = sql`scope_id = ${scopeId} AND config_id <> ALL(${configIds})`;
    await this.db.query(sql`
      WITH kept AS (UPDATE check_runs SET ${SUPERSEDE} WHERE ${leftover} AND ${KEPT} AND current)
      DELETE FROM check_runs WHERE ${leftover} AND NOT ${KEPT}`);
  }

  /** Oldest first. */
  private async select(where: Sql, detail: Detail): Promise<Run[]> {
    const runs = await this.selectUpTo(where, Math.min(DETAIL[detail], HUGE_BYTES));
    if (detail === 'outline' || !runs.some(({ result }) => result?.outline)) return runs;
    await waitForRoom(this.db);
    return this.selectUpTo(where, DETAIL[detail]);
  }

  private async selectUpTo(where: Sql, weight: number): Promise<Run[]> {
    const rows = await this.db.query<object>(
      sql`
      SELECT id, position, config_id AS "configId", config_revision AS "configRevision", check_id AS "checkId",
        check_version AS "checkVersion", community_id AS "communityId", subject_kind AS "subjectKind",
        subject_id AS "subjectId", scope_id AS "scopeId", revision, input, status, weight, message, state, generation,
        required, excuse, current, relied_on AS "reliedOn", accepted_in AS "acceptedIn", created, updated,
        CASE WHEN result IS NULL OR sum(weight) OVER (ORDER BY weight, position DESC) <= ${weight} THEN result
          ELSE json_strip_nulls(json_build_object('outline', true, 'counts', result -> 'counts', 'score', result -> 'score',
            'partial', result -> 'partial',
            'diagnostics', '[]'::json, 'actions', '[]'::json, 'rules', '[]'::json)) END AS result
      FROM check_runs WHERE ${where} ORDER BY position`,
      { writes: [] },
    );
    return rows.map((row) => Object.assign(new Run(), row));
  }
}

function asRow(run: Run): Partial<Run> {
  const { id, configId, configRevision, checkId, checkVersion, communityId, input } = run;
  const { status, message, required, excuse, weight, state } = run;
  return {
    id,
    configId,
    configRevision,
    checkId,
    checkVersion,
    communityId,
    input,
    status,
    message,
    required,
    excuse,
    weight,
    state,
  };
}

function currentRunsKey(subjects: readonly SubjectKey[], detail: Detail): string {
  return JSON.stringify(['current runs', detail, subjects.map(({ kind, id }) => [kind, id])]);
}
