import { type Static, Type } from '@sinclair/typebox';
import { OneOf } from '#kernel';

export const ChecksSummary = Type.Object(
  {
    state: OneOf(['failed', 'pending', 'passed', 'none']),
    blocking: Type.Boolean(),
    errors: Type.Integer(),
    warnings: Type.Integer(),
    infos: Type.Integer(),
    pending: Type.Integer(),
    incomplete: Type.Optional(
      Type.Integer({ description: 'Runs that could not read all the files. Absent if there are none.' }),
    ),
  },
  { title: 'ChecksSummary' },
);
export type ChecksSummary = Static<typeof ChecksSummary>;

/** Asked once at start: without an answer nothing would hold a failing record back. */
export class GatesRollCall {
  answered = false;
}

/** A run has finished or been waived, or an approval or a config has changed what stands in a request's way. */
export class RunsSettled {
  constructor(readonly subjectId: string) {}
}

/** What an audit found wrong with one record. */
export interface RecordToMend {
  id: string;
  title: string;
  messages: string[];
}

/** A part of what a curator wants the owners told of an audit. Each owner is to hear of it once, after the last part. */
export class AuditShared {
  constructor(
    readonly audit: { id: string; communityId: string; curatorId: string },
    readonly byOwner: ReadonlyMap<string, RecordToMend[]>,
    readonly isLast: boolean,
  ) {}
}
