import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { type BulkyEntity, newSecret, sha256 } from '#kernel';
import type { JsonObject } from '#rules';
import { Run } from '../runs/run.js';

export const LANDING_PAGE_MS = 15 * 60_000;

/** One start of a background run: the document that it was given, and the tokens that went out with it. */
@Entity('check_run_calls')
export class RunCall {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('check_run_calls_run')
  @ForeignKey(() => Run, { onDelete: 'CASCADE' })
  @Column('uuid')
  runId!: string;
  @Column('integer') generation!: number;
  @Column('json') document!: JsonObject;
  @Column('text') callbackTokenHash!: string;
  @Column('text') pageTokenHash!: string;
  @Column('timestamptz') created = new Date();

  static begin(run: Run, document: JsonObject): { call: RunCall; callbackToken: string; pageToken: string } {
    const [callbackToken, pageToken] = [newSecret(), newSecret()];
    const call = Object.assign(
      new RunCall(),
      { runId: run.id, generation: run.generation, document },
      {
        callbackTokenHash: sha256(callbackToken),
        pageTokenHash: sha256(pageToken),
      },
    );
    return { call, callbackToken, pageToken };
  }
}

export const CALLS: BulkyEntity<RunCall> = { entity: RunCall, shapes: { document: {} } };
