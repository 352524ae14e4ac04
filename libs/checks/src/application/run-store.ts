import { Injectable } from '@nestjs/common';
import { Database, isUuid, sql } from '#kernel';
import { Run } from '../domain/run.js';
import type { Subject, SubjectKey } from '../domain/subject.js';
import { Waiver } from '../domain/waiver.js';

const SUPERSEDE = sql`current = false, status = CASE WHEN status IN ('pending', 'running') THEN 'cancelled' ELSE status END`;

const TABLES = ['check_runs'];

/** The runs' table. A save costs the same number of statements whether one config applies or fifty. */
@Injectable()
export class RunStore {
  constructor(private readonly db: Database) {}

  async find(id: string): Promise<Run | undefined> {
    return isUuid(id) ? this.db.selectOne(Run, sql`WHERE id = ${id}`) : undefined;
  }

  /** Newest first. */
  waiversIn(scopeId: string): Promise<Waiver[]> {
    return this.db.select(Waiver, sql`WHERE scope_id = ${scopeId} ORDER BY created DESC`);
  }

  saveProgress(run: Run): Promise<void> {
    return this.db.update(run, 'status', 'result', 'message', 'state', 'generation', 'updated');
  }

  async currentOf(subjects: readonly SubjectKey[]): Promise<(subject: SubjectKey) => Run[]> {
    const read = (): Promise<Run[]> =>
      this.db.select(Run, sql`WHERE subject_id = ANY(${subjects.map(({ id }) => id)}) AND current`);
    const runs = await this.db.recollection.recall(currentRunsKey(subjects), TABLES, read);
    return ({ kind, id }) => runs.filter((run) => run.subjectKind === kind && run.subjectId === id);
  }

  /** Newest first. */
  supersededOf(scopeId: string, { kind, id }: SubjectKey): Promise<Run[]> {
    return this.db.select(
      Run,
      sql`WHERE scope_id = ${scopeId} AND subject_kind = ${kind} AND subject_id = ${id} AND NOT current ORDER BY position DESC`,
    );
  }

  reliedOnBy(requests: readonly { id: string; subjectId: string }[]): Promise<Run[]> {
    return this.db.select(
      Run,
      sql`WHERE scope_id = ANY(${requests.map(({ subjectId }) => subjectId)}) AND accepted_in && ${requests.map(({ id }) => id)}::uuid[]
        ORDER BY position`,
    );
  }

  /** Finished runs, of any revision of the same record, whose results these new ones can take over. Newest first. */
  async finishedTwinsOf(runs: readonly Run[]): Promise<Run[]> {
    if (!runs[0]) return [];
    return this.db.select(
      Run,
      sql`WHERE scope_id = ${runs[0].scopeId} AND status = 'done' AND (config_id, input) IN (
        SELECT * FROM unnest(${runs.map(({ configId }) => configId)}::uuid[], ${runs.map(({ input }) => input)}::text[]))
        ORDER BY position DESC`,
    );
  }

  async scopesWithRunsOf(configId: string, after: string, limit: number): Promise<string[]> {
    const rows = await this.db.query<{ scope_id: string }>(sql`
      SELECT DISTINCT scope_id FROM check_runs WHERE config_id = ${configId} AND scope_id > ${after}
      ORDER BY scope_id LIMIT ${limit}`);
    return rows.map(({ scope_id }) => scope_id);
  }

  async write(
    subject: Subject,
    changes: { superseded: Run[]; advanced: Run[]; added: Run[] },
  ): Promise<void> {
    const { superseded, advanced, added } = changes;
    const column = <T>(of: (run: Run) => T): T[] => added.map(of);
    await this.db.query(sql`
      WITH superseded AS (
        UPDATE check_runs SET ${SUPERSEDE} WHERE id = ANY(${superseded.map(({ id }) => id)}) RETURNING id
      ), advanced AS (
        UPDATE check_runs SET revision = ${subject.revision}, excuse = next.excuse
        FROM unnest(${advanced.map(({ id }) => id)}::uuid[], ${advanced.map(({ excuse }) => asJson(excuse))}::json[]) AS next (id, excuse)
        WHERE check_runs.id = next.id
      )
      INSERT INTO check_runs (subject_kind, subject_id, scope_id, revision, current, relied_on, accepted_in, created, updated,
        id, config_id, config_revision, check_id, community_id, input, status, message, required, result, excuse)
      SELECT ${subject.kind}, ${subject.id}, ${subject.scopeId}, ${subject.revision}, true, false, '{}', now(), now(), added.*
      FROM unnest(
        ${column((run) => run.id)}::uuid[], ${column((run) => run.configId)}::uuid[], ${column((run) => run.configRevision)}::int[],
        ${column((run) => run.checkId)}::text[], ${column((run) => run.communityId)}::uuid[], ${column((run) => run.input)}::text[],
        ${column((run) => run.status)}::text[], ${column((run) => run.message)}::text[], ${column((run) => run.required)}::bool[],
        ${column((run) => asJson(run.result))}::json[], ${column((run) => asJson(run.excuse))}::json[]
      ) AS added
      -- Makes the old runs give way before the new ones meet the unique index.
      WHERE (SELECT count(*) FROM superseded) >= 0`);
  }

  /** The response to a save shows the runs that it has just written, and need not read them back. */
  rememberCurrent(subject: SubjectKey, runs: readonly Run[]): void {
    this.db.recollection.keep(currentRunsKey([subject]), TABLES, runs);
  }

  async markReliedOn(runs: readonly Run[], requestId?: string): Promise<void> {
    if (runs.length === 0) return;
    await this.db.query(sql`
      UPDATE check_runs SET relied_on = true, accepted_in = accepted_in || ${requestId ? [requestId] : []}::uuid[]
      WHERE id = ANY(${runs.map(({ id }) => id)})`);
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

  async deleteOfDraft(scopeId: string, draftId: string): Promise<void> {
    await this.db.query(
      sql`DELETE FROM check_runs WHERE scope_id = ${scopeId} AND subject_id = ${draftId} AND subject_kind = 'draft'`,
    );
  }

  /** Removes the runs of all other configs, but keeps as history those that were relied on. */
  async keepOnly(scopeId: string, configIds: readonly string[]): Promise<void> {
    const leftover = sql`scope_id = ${scopeId} AND config_id <> ALL(${configIds})`;
    await this.db.query(sql`
      WITH kept AS (UPDATE check_runs SET ${SUPERSEDE} WHERE ${leftover} AND relied_on AND current)
      DELETE FROM check_runs WHERE ${leftover} AND NOT relied_on`);
  }
}

function asJson(value: object | null): string | null {
  return value && JSON.stringify(value);
}

function currentRunsKey(subjects: readonly SubjectKey[]): string {
  return `current runs of ${subjects.map(({ kind, id }) => `${kind} ${id}`).join()}`;
}
