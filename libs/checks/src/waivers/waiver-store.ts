import { Injectable } from '@nestjs/common';
import { Database, type Sql, sql } from '#kernel';
import type { Excuses, Forgiving } from '../runs/excuses.js';
import type { Run } from '../runs/run.js';
import type { Subject } from '../subjects/subject.js';
import { excuseFor } from './forgiveness.js';
import { Waiver } from './waiver.js';

/** The waivers' table. A record may gather any number of them, so each query takes only what it needs. */
@Injectable()
export class WaiverStore implements Excuses {
  constructor(private readonly db: Database) {}

  async for(subject: Subject): Promise<Forgiving> {
    const waived = await this.db.query<{ id: string }>(
      sql`SELECT DISTINCT config_id AS id FROM check_waivers WHERE ${grantedIn(subject)}`,
      { reads: ['check_waivers'] },
    );
    return async (runs) => {
      const concerned = runs.filter(
        ({ outcome, configId }) => outcome !== 'passed' && waived.some(({ id }) => id === configId),
      );
      const waivers = await this.bearingOn(subject, concerned);
      return (run, existing) => excuseFor(run, subject, waivers, existing);
    };
  }

  /** Those that have been asked for and not yet granted. */
  wishesIn(scopeId: string): Promise<Waiver[]> {
    return this.db.select(Waiver, sql`WHERE scope_id = ${scopeId} AND granted IS NULL`);
  }

  /** For each config, the latest waiver of a whole run of this draft. */
  ofWholeRuns(scopeId: string, subjectId: string): Promise<Waiver[]> {
    return this.db.select(
      Waiver,
      sql`WHERE id IN (SELECT DISTINCT ON (config_id) id FROM check_waivers
        WHERE scope_id = ${scopeId} AND subject_id = ${subjectId} AND offences IS NULL AND granted IS NOT NULL
        ORDER BY config_id, content_revision DESC, created DESC)`,
    );
  }

  /** Only the newest waiver of an offence is ever shown, so the older ones give up what this one forgives again. */
  async supersedeBy(waiver: Waiver): Promise<void> {
    const older = sql`scope_id = ${waiver.scopeId} AND config_id = ${waiver.configId} AND granted IS NOT NULL AND id <> ${waiver.id}`;
    if (waiver.offences === null) {
      await this.db.query(sql`
        DELETE FROM check_waivers WHERE ${older} AND offences IS NULL AND subject_id = ${waiver.subjectId}
          AND content_revision = ${waiver.contentRevision}`);
      return;
    }
    await this.db.query(sql`
      UPDATE check_waivers SET offences = ARRAY(SELECT unnest(offences) EXCEPT SELECT unnest(${waiver.offences}::text[]))
      WHERE ${older} AND offences IS NOT NULL`);
    await this.db.query(sql`DELETE FROM check_waivers WHERE ${older} AND cardinality(offences) = 0`);
  }

  /** The granted waivers that bear on these runs, newest first, each with only the offences that the runs have. */
  private async bearingOn(subject: Subject, runs: readonly Run[]): Promise<Waiver[]> {
    const waivers: Waiver[] = [];
    for (const run of runs) {
      const rows = await this.db.query<object>(
        sql`
        SELECT config_id AS "configId", config_revision AS "configRevision", check_version AS "checkVersion", subject_id AS "subjectId",
          content_revision AS "contentRevision", granted, CASE WHEN offences IS NOT NULL THEN shared END AS offences
        FROM check_waivers, LATERAL (
          SELECT ARRAY(SELECT unnest(offences) INTERSECT SELECT unnest(${run.chargesAgainst(subject).all}::text[])) AS shared
        ) AS present
        WHERE ${grantedIn(subject)} AND config_id = ${run.configId} AND (cardinality(shared) > 0
          OR (offences IS NULL AND subject_id = ${subject.id} AND content_revision = ${subject.contentRevision}))
        ORDER BY created DESC`,
        { writes: [] },
      );
      waivers.push(...rows.map((row) => Object.assign(new Waiver(), row)));
    }
    return waivers;
  }
}

function grantedIn({ scopeId }: Subject): Sql {
  return sql`scope_id = ${scopeId} AND granted IS NOT NULL`;
}
