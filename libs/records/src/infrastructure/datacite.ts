import { Injectable } from '@nestjs/common';
import { GiveUp, messageOf, Settings } from '#kernel';
import { type Json, type JsonObject, shorten, valueAt } from '#rules';

const TIMEOUT_MS = 30_000;
const MAX_REASON_LENGTH = 1000;
/** The same metadata would be refused again. Anything else, a wrong password too, may be mended from outside. */
const REFUSALS = [400, 413, 422];

/** DataCite's REST API. */
@Injectable()
export class DataCite {
  constructor(private readonly settings: Settings) {}

  /** Makes the DOI, or updates it. Attributes that are left out stay as they are. */
  async put(doi: string, attributes: JsonObject, signal: AbortSignal): Promise<void> {
    const account = this.settings.dataCite;
    if (!account) throw new Error(`${doi} waits for IMPRIMATUR_DATACITE_URL and its account to be set.`);
    const { status, text } = await fetch(`${account.url}/dois/${doi}`, {
      method: 'PUT',
      headers: {
        authorization: `Basic ${Buffer.from(`${account.user}:${account.password}`).toString('base64')}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify({ data: { type: 'dois', attributes } }),
      redirect: 'manual',
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    })
      .then(async (answer) => ({ status: answer.status, text: await answer.text() }))
      .catch((error: unknown) => {
        const cause = messageOf((error as Error).cause ?? error);
        throw new Error(`DataCite could not be reached about ${doi}: ${cause}`, { cause: error });
      });
    if (status === 200 || status === 201) return;
    const hint = [401, 403, 404].includes(status) ? ' Check the user, the password and the prefix.' : '';
    const message = `DataCite answered ${String(status)} about ${doi}${reasonsIn(text)}.${hint}`;
    throw REFUSALS.includes(status) ? new GiveUp(message) : new Error(message);
  }
}

function reasonsIn(text: string): string {
  let errors: Json | undefined;
  try {
    errors = valueAt(JSON.parse(text) as Json, 'errors');
  } catch {
    // A proxy's error page says no more than its status.
  }
  const reasons = (Array.isArray(errors) ? errors : []).map((error) =>
    [valueAt(error, 'source'), valueAt(error, 'title')].filter((part) => typeof part === 'string').join(': '),
  );
  return reasons.length > 0 ? ` (${shorten(reasons.join('; '), MAX_REASON_LENGTH)})` : '';
}
