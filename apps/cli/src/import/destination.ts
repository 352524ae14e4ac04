import { isObject, type Json, valueAt } from '#rules';
import { describeError, withoutSecrets } from '#sources';

export type Outcome = { added: boolean } | { fault: string };

/** A refusal of a whole request, for which one record in it may be to blame. */
export class BatchRefused extends Error {}

// 413 may also come from a proxy with a lower limit than the server's.
const CONTENT_STATUSES = [400, 413, 500];

export function bodyOf(records: string[]): string {
  return `{"records":[${records.join(',')}]}`;
}

function parse(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The import route of one community. */
export class Destination {
  private readonly base: string;
  private readonly url: string;

  constructor(
    server: string,
    community: string,
    private readonly token: string,
  ) {
    const url = /^https?:\/\//i.test(server) && URL.canParse(server) ? new URL(server) : undefined;
    if (!url || url.username || url.password)
      throw new Error(
        '--server must be an http or https URL without a password, such as http://localhost:3000',
      );
    // `fetch` would refuse it too, but print it.
    if (!/^[\x20-\x7e]+$/.test(token)) throw new Error('the token holds a character that no token has');
    this.base = url.origin + url.pathname.replace(/(\/api)?\/*$/, '');
    this.url = `${this.base}/api/communities/${encodeURIComponent(community)}/actions/import`;
  }

  /** Sends records, each as JSON text, and gives an outcome for each. */
  async send(records: string[]): Promise<Outcome[]> {
    const { response, answer } = await this.post(bodyOf(records));
    if (response.status !== 200) throw this.refusal(response, answer);
    const [processed, errors] = [valueAt(answer, 'processed'), valueAt(answer, 'errors')];
    if (!Array.isArray(processed) || !Array.isArray(errors))
      throw new Error(`${this.base} does not answer like an Imprimatur server`);
    const items = new Map([...processed, ...errors].filter(isObject).map((item) => [item.index, item]));
    return records.map((_record, index) => {
      const { added, differs, id, message } = items.get(index) ?? {};
      if (differs === true && typeof id === 'string')
        return { fault: `a different record with the same id is already there, as ${id}, and is kept` };
      if (typeof added === 'boolean') return { added };
      return { fault: typeof message === 'string' ? message : 'the server did not say what became of it' };
    });
  }

  private async post(body: string): Promise<{ response: Response; answer: Json | undefined }> {
    const headers = { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' };
    try {
      // The token goes only where the user said.
      const response = await fetch(this.url, { method: 'POST', headers, body, redirect: 'manual' });
      return { response, answer: parse(await response.text()) };
    } catch (error) {
      throw new Error(`no answer from ${this.base}: ${describeError(error)}`, { cause: error });
    }
  }

  private refusal({ status, statusText, headers }: Response, answer: Json | undefined): Error {
    const message = valueAt(answer, 'message');
    const said = typeof message === 'string' ? message.replace(/\brecords\.0\./g, '') : statusText;
    const answered = `${this.base} answered ${status}: ${said}`;
    if (CONTENT_STATUSES.includes(status)) return new BatchRefused(status === 400 ? said : answered);
    if (status === 401 || status === 403)
      return new Error(`importing takes an administrator's token; ${answered}`);
    const location = headers.get('location');
    return new Error(
      location
        ? `${this.base} redirects to ${withoutSecrets(location)}; give that server as --server`
        : answered,
    );
  }
}
