import { Injectable } from '@nestjs/common';
import type { CompiledCheck, ConfigSettings, InlineCheck } from '#catalogue';
import { CommunityQueries, RecordQueries } from '#contracts';
import { type Caller, Invalid } from '#kernel';
import { Budget, isObject, type Json, type JsonObject, MAX_STEPS, type Problem } from '#rules';
import { ConfigLookup } from '../configs/config-lookup.js';
import { Configs } from '../configs/configs.js';
import { Pace, SHORT_TURN_MS } from '../runs/pace.js';
import { storable, type StoredResult } from '../runs/stored-result.js';
import { InspectedFiles } from '../subjects/inspected-files.js';
import { Subject } from '../subjects/subject.js';
import { shortTitle } from './audit-page.js';
import { resultOf } from './short-verdict.js';
import { type Counts, Tally } from './tally.js';

const MAX_RECORDS = 1000;
const PAGE_SIZE = 250;
const EXAMPLES = 5;
// Someone is waiting for the answer.
const STEPS_FOR_SAMPLE = 4 * MAX_STEPS;

export interface Sample {
  total: number;
  counts: Counts;
  /** By the index of the rule. */
  examples: { id: string; title: string }[][];
}

export interface Preview {
  warnings: Problem[];
  required: boolean;
  /** Why it was not tried. */
  skipped?: string;
  /** The cause of the first crash. */
  crash?: string;
  result?: StoredResult;
  sample?: Sample;
}

/** Tries an unsaved config. It stores nothing, calls no outside service and has no file inspected. */
@Injectable()
export class Previews {
  constructor(
    private readonly configs: Configs,
    private readonly lookup: ConfigLookup,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
    private readonly files: InspectedFiles,
  ) {}

  async of(
    caller: Caller,
    reference: string,
    { record = null, clone_from: original, ...body }: JsonObject,
  ): Promise<Preview> {
    const { id } = await this.communities.get(reference);
    (await this.communities.rolesOf(caller)).require('manager', id, 'try out checks');
    const cloned = original === undefined ? {} : await this.lookup.settingsToClone(caller, original);
    const { settings, warnings, check } = await this.configs.parse(id, { ...cloned, ...body });
    const document = record === null ? undefined : await this.documentOf(caller, record);
    const preview = { warnings, required: check.required };

    if (!('run' in check) || (settings.target_type !== 'record' && !isObject(record)))
      return { ...preview, skipped: whyNotTried(check, settings) };
    if (!document) return { ...preview, ...(await this.onCommunity(id, check)) };
    const facts = isObject(record) ? undefined : await this.files.of(() => document).factsFor(check);
    const tried = await new Pace(SHORT_TURN_MS).tryWithin(new Budget(), () => {
      const result = resultOf(check, () => document, facts);
      return 'crash' in result ? result : { result: storable(result, check) };
    });
    return { ...preview, ...tried };
  }

  private async documentOf(caller: Caller, record: Json): Promise<JsonObject> {
    if (isObject(record)) return record;
    if (typeof record !== 'string')
      throw Invalid.field('record', 'record must be a document, or the id of a draft or a record.');
    return this.records.readableDocument(caller, record);
  }

  private async onCommunity(
    communityId: string,
    check: InlineCheck,
  ): Promise<Pick<Preview, 'sample' | 'crash'>> {
    const tally = new Tally();
    const examples: Sample['examples'] = [];
    let crash: string | undefined;
    const pace = new Pace(SHORT_TURN_MS);
    let [after, spent] = ['', 0];
    while (tally.counts.checked < MAX_RECORDS && spent < STEPS_FOR_SAMPLE) {
      const page = await this.records.latestIn(
        communityId,
        after,
        Math.min(PAGE_SIZE, MAX_RECORDS - tally.counts.checked),
      );
      if (page.length === 0) break;
      for (const record of page) {
        const budget = new Budget();
        const subject = Subject.of(record);
        const facts = await this.files.of(() => subject.document).factsFor(check);
        const verdict = await pace.tryWithin(budget, () => resultOf(check, () => subject.document, facts));
        if ('crash' in verdict) crash ??= verdict.crash;
        for (const rule of tally.add([verdict])) {
          const shown = (examples[rule] ??= []);
          if (shown.length < EXAMPLES) shown.push({ id: record.id, title: shortTitle(record.title) });
        }
        after = record.parentId;
        if ((spent += budget.limit - budget.left) >= STEPS_FOR_SAMPLE) break;
      }
    }
    return {
      crash,
      sample: { total: await this.records.countIn(communityId), counts: tally.counts, examples },
    };
  }
}

function whyNotTried(check: CompiledCheck, { check_id }: ConfigSettings): string {
  if ('quorum' in check) return 'Approvals are given on a request, so there is nothing to try them on.';
  if ('items' in check) return 'A checklist is ticked on a request, so there is nothing to try it on.';
  if ('background' in check)
    return `"${check_id}" is a background check, and a preview calls no outside service. Save it, then start an audit that includes background checks.`;
  return 'This config judges communities that ask to join. Send such a community\'s document as "record".';
}
