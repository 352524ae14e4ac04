import type { Headers, Response } from 'undici';
import { isObject, type Json, shorten } from '#rules';
import { withoutSecrets } from '../secrets.js';

const MAX_BODY_BYTES = 64 * 1024;
const MAX_DEPTH = 20;
const MESSAGE_KEYS = ['message', 'messages', 'errors', 'error', 'error_description', 'detail'];

/** An answer that is not a success. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly headers: Headers,
  ) {
    super(message);
  }
}

async function startOfBody({ body }: Response): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_BODY_BYTES) break;
  }
  return bytes.toString();
}

/** Every text in a value, after the keys that it stands under. */
function texts(value: Json | undefined, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  if (depth === MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => texts(item, depth + 1));
  if (!isObject(value)) return [];
  const { field, messages, message } = value;
  const entries: [Json | undefined, Json][] =
    (messages ?? message) ? [[field, [messages ?? null, message ?? null]]] : Object.entries(value);
  return entries.flatMap(([key, member]) => {
    const said = texts(member, depth + 1).join(' ');
    return said && typeof key === 'string' ? `${key}: ${said}` : said || [];
  });
}

/** InvenioRDM sends `{message, errors: [{field, messages}]}`. OAuth has other keys, and a gateway may send text or a page. */
function messagesIn(text: string): string[] {
  let body: Json;
  try {
    body = JSON.parse(text) as Json;
  } catch {
    return /^\s*[<{]/.test(text) ? [] : [text.trim()];
  }
  return isObject(body) ? MESSAGE_KEYS.flatMap((key) => texts(body[key])) : texts(body);
}

export async function refusalOf(response: Response, conceal: (text: string) => string): Promise<Refusal> {
  const { status, statusText, headers } = response;
  const messages = messagesIn(await startOfBody(response)).filter(Boolean);
  const said = messages.length > 0 ? ` (${withoutSecrets(shorten(conceal(messages.join(' ')), 1000))})` : '';
  return new Refusal(conceal(`the server answered ${status} ${statusText}`.trim()) + said, status, headers);
}

/** What `Retry-After` asks for, as a number or a date, or else the time until the rate limit is reset. */
export function secondsAsked({ status, headers }: Refusal): number | undefined {
  const asked = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(asked)) return Math.ceil(Number(asked));
  // By the server's clock, which may differ from ours.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const date = Date.parse(asked);
  if (!Number.isNaN(date)) return Math.max(0, Math.ceil((date - now) / 1000));
  const reset = Number(headers.get('x-ratelimit-reset')) * 1000;
  return status === 429 && reset > now ? Math.ceil((reset - now) / 1000) : undefined;
}
