import { randomUUID } from 'node:crypto';
import type * as StandardWebhooks from 'standardwebhooks';
import { isObject, type Json, type JsonObject } from '#rules';
import type { Progress, RunContext, Service } from '../background.js';
import type { BackgroundCheck, Check } from '../check.js';
import { callService, jsonOf, type ServiceAnswer } from '../outside/call-service.js';
import { outsideResult } from '../outside/outside-result.js';
import { loadPackage } from '../parts/lazy.js';

interface Params {
  service: string;
  options?: JsonObject;
}

const ID = 'webhook';
const NAME = 'Outside service';
const TIMEOUT_MS = 30_000;
const WAITING = "Waiting for the service's answer.";

export const webhook: Check<Params> = {
  id: ID,
  name: NAME,
  description: 'A service that an administrator has registered is sent the record, and decides.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['service'],
    properties: {
      service: {
        title: 'Service',
        description: 'The name of a registered service.',
        type: 'string',
        minLength: 1,
      },
      options: { title: 'Options', description: 'Passed on to the service as they are.', type: 'object' },
    },
  },

  inWords: () => 'An outside service is sent the record, and has to pass it.',

  compile({ service: name, options = {} }, severity): BackgroundCheck {
    const verdict = (answer: Json, { document }: RunContext): Progress => ({
      result: outsideResult(answer, { id: ID, name: NAME, severity, document }),
    });
    return {
      reads: ['.'],
      required: severity === 'error',
      logicOf: () => [name, options],
      background: {
        service: name,
        supports: { retry: true, cancel: true },

        async start(context): Promise<Progress> {
          const service = await context.service(name);
          const body = JSON.stringify({
            run_id: context.runId,
            record: context.document,
            options,
            callback_url: context.callback.url,
            callback_token: context.callback.token,
          });
          const answer = await callSigned(service, service.url, context.signal, body);
          return answer.status === 202 ? waiting(answer, service) : verdict(jsonOf(answer), context);
        },

        canRefresh: (state) => typeof state === 'string',

        async refresh(context): Promise<Progress> {
          const service = await context.service(name);
          const statusUrl = onOriginOf(service, context.state);
          if (!statusUrl) return { state: null, message: `${WAITING} It has moved, so it cannot be polled.` };
          const answer = await callSigned(service, statusUrl, context.signal);
          return answer.status === 202 ? { message: WAITING } : verdict(jsonOf(answer), context);
        },

        update: (body, context) => Promise.resolve(body).then((answer) => verdict(answer, context)),
      },
    };
  },
};

/** The state that a waiting run keeps is its `status_url`. */
function waiting(answer: ServiceAnswer, service: Service): Progress {
  // Many frameworks give a 202 no body, or the word "Accepted".
  const body = /^\s*\{/.test(answer.bytes.toString('utf8', 0, 100)) ? jsonOf(answer) : null;
  const given = isObject(body) ? (body.status_url ?? null) : null;
  if (given === null) return { message: WAITING };
  const state = onOriginOf(service, given);
  return state
    ? { state, message: WAITING }
    : { message: `${WAITING} Its status_url is not on its own origin, so it cannot be polled.` };
}

function onOriginOf(service: Service, address: Json): string | undefined {
  const url = typeof address === 'string' ? URL.parse(address, service.url) : null;
  const own = new URL(service.url);
  const same = url?.protocol === own.protocol && url.host === own.host;
  return same && url.username + url.password === '' ? url.href : undefined;
}

function callSigned(
  service: Service,
  url: string,
  signal: AbortSignal,
  body?: string,
): Promise<ServiceAnswer> {
  const [id, now] = [`msg_${randomUUID()}`, new Date()];
  const headers = {
    accept: 'application/json',
    ...(body !== undefined && { 'content-type': 'application/json' }),
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': signerFor(service.secret).sign(id, now, body ?? ''),
  };
  const method = body === undefined ? 'GET' : 'POST';
  return callService({ method, url, headers, body, timeoutMs: TIMEOUT_MS, signal });
}

/** Of a secret that is not in the standard's form, the key is its UTF-8 bytes. */
function signerFor(secret: string): StandardWebhooks.Webhook {
  const { Webhook } = loadPackage('standardwebhooks') as typeof StandardWebhooks;
  const standard = secret.startsWith('whsec_') ? secret : `whsec_${Buffer.from(secret).toString('base64')}`;
  return new Webhook(standard);
}
