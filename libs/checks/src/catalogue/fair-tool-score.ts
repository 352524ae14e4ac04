import { type CheckResult, type Diagnostic, isObject, type Json, type Severity, valueAt } from '#rules';
import type { Progress } from './background.js';
import { callService, jsonOf } from './call-service.js';
import type { BackgroundCheck, Check } from './check.js';
import { BadAnswer } from './outside-result.js';
import { sanitiseHtml } from './sanitise.js';

interface Params {
  threshold: number;
  service?: string;
}

const ID = 'fair-tool-score';
const NAME = 'FAIR score';
const DEFAULT_SERVICE = 'fuji';
// F-UJI answers only when it has followed every link. Node's fetch itself gives up after five minutes.
const TIMEOUT_MS = 4 * 60_000;
const MAX_METRICS_NAMED = 30;

export const fairToolScore: Check<Params> = {
  id: ID,
  name: NAME,
  description: "F-UJI assesses the record's landing page, and its score reaches the threshold.",
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['threshold'],
    properties: {
      threshold: {
        title: 'Threshold',
        description: 'The lowest score that passes, from 0 to 1.',
        type: 'number',
        minimum: 0,
        maximum: 1,
      },
      service: {
        title: 'Service',
        description: 'The name under which F-UJI is registered.',
        type: 'string',
        minLength: 1,
        default: DEFAULT_SERVICE,
      },
    },
  },

  compile({ threshold, service: name = DEFAULT_SERVICE }, severity): BackgroundCheck {
    return {
      // All that the landing page shows.
      reads: ['metadata', 'pids', 'access', 'files'],
      required: severity === 'error',
      logicOf: () => [name, threshold],
      background: {
        service: name,
        supports: { retry: true, cancel: true },

        async start(context): Promise<Progress> {
          const { url, secret } = await context.service(name);
          const answer = await callService({
            method: 'POST',
            url: evaluateUrl(url),
            headers: {
              accept: 'application/json',
              'content-type': 'application/json',
              authorization: `Basic ${Buffer.from(secret).toString('base64')}`,
            },
            body: JSON.stringify({
              object_identifier: context.landingPage.url,
              auth_token: context.landingPage.token,
              auth_token_type: 'Bearer',
            }),
            timeoutMs: TIMEOUT_MS,
            signal: context.signal,
          });
          return { result: judgeAssessment(jsonOf(answer), threshold, severity) };
        },
      },
    };
  },
};

function evaluateUrl(registered: string): string {
  const url = new URL(registered);
  url.pathname = `${url.pathname.replace(/\/+$/, '').replace(/\/evaluate$/, '')}/evaluate`;
  return url.href;
}

export function judgeAssessment(assessment: Json, threshold: number, severity: Severity): CheckResult {
  if (valueAt(assessment, 'resolved_url') === 'not defined')
    throw new BadAnswer("F-UJI could not fetch the record's landing page. Tell an administrator.");
  const percent = valueAt(assessment, 'summary.score_percent.FAIR');
  if (typeof percent !== 'number' || percent < 0 || percent > 100)
    throw new BadAnswer("F-UJI's answer has no score: summary.score_percent.FAIR must be from 0 to 100.");

  const score = withoutNoise(percent / 100);
  const passed = score >= withoutNoise(threshold);
  const finding: Diagnostic = {
    rule_id: ID,
    message: `The FAIR score is ${String(percent)}%, below the ${String(withoutNoise(threshold * 100))}% that is asked for.`,
    description: describeFailedMetrics(valueAt(assessment, 'results')),
    severity,
    error_path: ['metadata'],
    // A waiver holds for the same offending values, so it never covers another score.
    values: [{ path: 'score', value: score }],
  };
  return {
    diagnostics: passed ? [] : [finding],
    actions: [],
    rules: [{ id: ID, title: NAME, outcome: passed ? 'passed' : 'failed' }],
    score,
  };
}

/** In binary, 58.33 / 100 is a little less than 0.5833. */
function withoutNoise(value: number): number {
  return Number(value.toPrecision(12));
}

function describeFailedMetrics(results: Json | undefined): string | undefined {
  const items = (Array.isArray(results) ? results : [])
    .filter(isObject)
    .flatMap(({ test_status, metric_name }) =>
      test_status === 'fail' && typeof metric_name === 'string' ? `<li>${metric_name}</li>` : [],
    )
    .slice(0, MAX_METRICS_NAMED);
  return items.length > 0 ? sanitiseHtml(`<p>Not met:</p><ul>${items.join('')}</ul>`) : undefined;
}
