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
