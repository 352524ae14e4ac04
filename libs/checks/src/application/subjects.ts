import { Injectable } from '@nestjs/common';
import { RecordQueries, type RequestFacts } from '#contracts';
import type { Standing } from '../domain/standing.js';
import { Subject, type SubjectKey } from '../domain/subject.js';
import { Policy } from './policy.js';

/** A subject and the communities that have a say in it. */
export interface Case {
  subject: Subject;
  standing: Standing;
}

/** Loads what checks judge, from the modules that own it. */
@Injectable()
export class Subjects {
  constructor(
    private readonly records: RecordQueries,
    private readonly policy: Policy,
  ) {}

  /** Undefined if it has been published, discarded or deleted. */
  async load({ kind, id }: SubjectKey): Promise<Case | undefined> {
    const record = await (kind === 'draft' ? this.records.draft(id) : this.records.published(id));
    if (!record) return undefined;
    return {
      subject: Subject.of(record),
      standing: await this.policy.standingOf(await this.records.parentOf(id)),
    };
  }

  /** What an accept of this request would let in. */
  async judgedFor(request: RequestFacts): Promise<Case> {
    const judged = await this.load({ kind: 'draft', id: request.topicId });
    if (!judged) throw new Error(`The request ${request.id} has nothing to judge.`);
    return judged;
  }
}
