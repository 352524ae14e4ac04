import { Controller, Param, Post } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { Answers, AnyObject, type Caller, JsonBody, Who } from '#kernel';
import type { JsonObject } from '#rules';
import { fieldErrorOf } from '../../configs/field-error.js';
import { ConfigBody, Warnings } from '../../configs/http/config-views.js';
import { presentResult } from '../../results/http/run-presenter.js';
import { ResultView } from '../../results/http/run-views.js';
import { Previews, type Sample } from '../previews.js';
import { CountsView, presentRule, RuleCountView } from './audit-views.js';

const text = Type.String();

const PreviewBody = Type.Composite(
  [ConfigBody, Type.Object({ record: Type.Optional(Type.Union([text, AnyObject])) })],
  { title: 'PreviewBody' },
);

const SampleView = Type.Object({
  ...CountsView.properties,
  rules: Type.Array(
    Type.Object({
      ...RuleCountView.properties,
      examples: Type.Array(Type.Object({ id: text, title: text })),
    }),
  ),
});

const PreviewView = Type.Object(
  {
    warnings: Warnings,
    required: Type.Boolean(),
    skipped: Type.Optional(Type.String({ description: 'Why the config was not tried.' })),
    crash: Type.Optional(Type.String({ description: 'Why the check crashed, the first time that it did.' })),
    result: Type.Optional(ResultView),
    ...Type.Partial(SampleView).properties,
  },
  { title: 'Preview', description: 'For one `record` its `result`; otherwise counts.' },
);

@Controller('api/communities/:id/checks/actions/preview')
export class PreviewController {
  constructor(private readonly previews: Previews) {}

  @Post()
  @Answers(200, "Try an unsaved config on one record, or on up to 1,000 of the community's", PreviewView)
  async preview(
    @Who() caller: Caller,
    @Param('id') id: string,
    @JsonBody(PreviewBody) body: JsonObject,
  ): Promise<Static<typeof PreviewView>> {
    const { warnings, result, sample, ...rest } = await this.previews.of(caller, id, body);
    return {
      ...rest,
      warnings: warnings.map(fieldErrorOf),
      result: result && presentResult(result, caller.languages),
      ...(sample && presentSample(sample, caller.languages)),
    };
  }
}

function presentSample(
  { total, counts, examples }: Sample,
  languages: readonly string[],
): Static<typeof SampleView> {
  const rules = counts.rules.map((rule, index) => ({
    ...presentRule(rule, languages),
    examples: examples[index] ?? [],
  }));
  return { total, incomplete: 0, ...counts, rules };
}
