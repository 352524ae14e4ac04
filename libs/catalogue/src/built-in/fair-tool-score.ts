import { safeAdvice } from '#html';
import { type CheckResult, type Diagnostic, isObject, type Json, type Severity, valueAt } from '#rules';
import type { Progress } from '../background.js';
import type { BackgroundCheck, Check } from '../check.js';
import { callService, jsonOf } from '../outside/call-service.js';
import { BadAnswer } from '../outside/outside-result.js';

interface Params {
  threshold: number;
  service?: string;
  metric_version?: string;
}

const ID = 'fair-tool-score';
const NAME = 'FAIR score';
const DEFAULT_SERVICE = 'fuji';
// Otherwise an upgrade of F-UJI could change what a threshold means.
const DEFAULT_METRIC_VERSION = 'metrics_v0.5';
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
      metric_version: {
        title: 'Metric version',
        description: "The name of one of F-UJI's sets of metrics, such as metrics_v0.8.",
        type: 'string',
        pattern: '^metrics_v[0-9]+\\.[0-9]+[a-z0-9_]*$',
        maxLength: 64,
        default: DEFAULT_METRIC_VERSION,
      },
    },
  },

  inWords: ({ threshold }) =>
    `F-UJI gives the record a FAIR score of at least ${String(Math.round(threshold * 100))}%.`,

  compile(params, severity): BackgroundCheck {
    const { threshold, service: name = DEFAULT_SERVICE, metric_version = DEFAULT_METRIC_VERSION } = params;
    return {
      // All that the landing page shows.
      reads: ['metadata', 'pids', 'access', 'files'],
      required: severity === 'error',
      // Stored waivers name no version for the default.
      logicOf: () => [
        name,
        threshold,
        ...(metric_version === DEFAULT_METRIC_VERSION ? [] : [metric_version]),
      ],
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
              metric_version,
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
    description: describeLostPoints(valueAt(assessment, 'results')),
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

/** F-UJI calls a metric passed once any of its tests is, so its status alone hides most of what can be gained. */
function describeLostPoints(results: Json | undefined): string | undefined {
  const [unmet, partlyMet]: [string[], string[]] = [[], []];
  for (const metric of (Array.isArray(results) ? results : []).filter(isObject)) {
    const { metric_name: name, test_status: status } = metric;
    if (typeof name !== 'string') continue;
    const [earned, total] = [valueAt(metric, 'score.earned'), valueAt(metric, 'score.total')];
    const short = typeof earned === 'number' && typeof total === 'number' && earned < total;
    if (short && earned > 0) partlyMet.push(`${name} (${String(earned)} of ${String(total)} points)`);
    else if (short || status === 'fail') unmet.push(name);
  }
  return safeAdvice(titledList('Not met', unmet) + titledList('Partly met', partlyMet)) || undefined;
}

function titledList(title: string, entries: string[]): string {
  const items = entries.slice(0, MAX_METRICS_NAMED).map((entry) => `<li>${entry}</li>`);
  return items.length > 0 ? `<p>${title}:</p><ul>${items.join('')}</ul>` : '';
}
