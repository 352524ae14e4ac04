import { counted, figure, isObject, type Json, type JsonObject, valueAt } from '#rules';
import { describeError } from '../errors.js';
import { Credentials, TOKEN_VARIABLE, tokenFor } from './credentials.js';
import { WrongSetUp } from './failures.js';
import { Paging } from './paging.js';
import { Connections } from './proxy.js';
import { type QueueAddress, queueAddressOf } from './queue-address.js';
import { Refusal } from './refusal.js';
import { RemoteRequest } from './remote-request.js';
import { isOutage, Repository, WebPage } from './repository.js';
import { objectAt, recordOf } from './requests.js';

/** The largest that Zenodo serves. */
const PAGE_SIZE = 100;
/** Only records have InvenioRDM's own media type. */
const PLAIN_JSON = 'application/json';
const NEEDS_A_TOKEN = '/user/communities?size=1';

const NEW_TOKEN = `make one in the settings of a curator's account there, and put it in ${TOKEN_VARIABLE}`;

export interface Listing {
  requests: RemoteRequest[];
  /** Why there may be more. */
  shortfall?: string;
}

/** The open submissions and inclusions at an address, on InvenioRDM or Imprimatur. */
export class ReviewQueue {
  readonly site: string;
  readonly repository: Repository;
  private readonly address: QueueAddress;
  private community: { id: string; slug: string } | undefined;
  private ownId: string | undefined;

  constructor(
    address: string,
    readonly remark: (line: string) => void,
    stopping: AbortSignal,
  ) {
    this.address = queueAddressOf(address);
    this.site = this.address.site;
    const credentials = new Credentials(this.address.url, tokenFor([address]));
    if (!credentials.present) throw new Error(`a queue is shown only with a token; ${NEW_TOKEN}`);
    this.repository = new Repository(credentials, new Connections(), remark, stopping);
  }

  /** Pages are offsets, so all are read before anything is accepted. */
  async list(): Promise<Listing> {
    try {
      return 'request' in this.address
        ? await this.one(this.address.request)
        : await this.all(this.address.community);
    } catch (error) {
      throw await this.explained(error);
    }
  }

  /** Tells a broken request from a server that is down. It throws if the token has stopped working. */
  async isAnswering(): Promise<boolean> {
    try {
      await this.get(NEEDS_A_TOKEN);
      return true;
    } catch (error) {
      if (isDenied(error)) throw this.badToken();
      return !isOutage(error);
    }
  }

  get(path: string): Promise<JsonObject> {
    return objectAt(this.urlOf(path), this.repository, PLAIN_JSON);
  }

  /** Links in the answers may name another host, so none is used. */
  urlOf(path: string): URL {
    return new URL(`${this.site}/api${path}`);
  }

  /** The id of the token's account. */
  async me(): Promise<string> {
    const { id } = this.ownId === undefined ? await this.get('/me') : { id: this.ownId };
    if (typeof id !== 'string' && typeof id !== 'number')
      throw new Error('the server does not say whose token this is');
    return (this.ownId = String(id));
  }

  /** Stands for the token's account in names of files, and does not give the token away. */
  get account(): string {
    return this.repository.credentials.fingerprint;
  }

  private async one(id: string): Promise<Listing> {
    const found = await this.get(`/requests/${id}`);
    const request = this.requestOf(found);
    if (!request)
      throw new WrongSetUp('that request is neither the submission nor the inclusion of a record');
    if (found.is_open === true) return { requests: [request] };
    this.remark('that request is not open, so there is nothing to do');
    return { requests: [] };
  }

  private async all(reference: string): Promise<Listing> {
    // The route of the requests does not resolve a slug.
    const { id } = (this.community ??= communityIn(await this.get(`/communities/${reference}`), reference));
    const paging = new Paging(
      this.urlOf(
        `/communities/${encodeURIComponent(id)}/requests?is_open=true&sort=oldest&size=${PAGE_SIZE}`,
      ),
      () => undefined,
    );
    const hits = new Map<Json | undefined, JsonObject>();
    let shortfall: string | undefined;
    try {
      for (let url = paging.url; url; url = paging.url) {
        const page = await objectAt(url, this.repository, PLAIN_JSON);
        const found = valueAt(page, 'hits.hits');
        if (!Array.isArray(found)) throw new WebPage();
        for (const hit of found.filter(isObject)) hits.set(hit.id, hit);
        paging.advance(url, page, found.length);
      }
    } catch (error) {
      if (!paging.endsAtLimit(error)) throw error;
      shortfall = `the server lists only the oldest ${figure(paging.served)} requests; the others follow as those are decided`;
    }
    // Imprimatur lists those to subcommunities too, which have their own curators and policies.
    const own = [...hits.values()].filter(
      (hit) => hit.is_open !== false && (valueAt(hit, 'receiver.community') ?? id) === id,
    );
    const requests = own.flatMap((hit) => this.requestOf(hit) ?? []);
    if (requests.length < own.length)
      this.remark(`passed over ${counted(own.length - requests.length, 'request')} of other types`);
    return { requests, shortfall };
  }

  private requestOf(found: JsonObject): RemoteRequest | undefined {
    const record = recordOf(found, `${this.site}/api`);
    return record && typeof found.id === 'string'
      ? new RemoteRequest(this, found, record, this.community?.slug)
      : undefined;
  }

  private async explained(error: unknown): Promise<unknown> {
    if (error instanceof WrongSetUp || (error instanceof Error && error.name === 'AbortError')) return error;
    const cause = this.repository.credentials.conceal(describeError(error));
    if (isOutage(error))
      return new Error(`${this.site} cannot be reached: ${cause}; check the address, or try again later`);
    const status = error instanceof Refusal ? error.status : undefined;
    const what = 'request' in this.address ? 'request' : 'community';
    if (status === 401 || (status === 403 && !(await this.isSignedIn()))) return this.badToken();
    if (status === 403)
      return new WrongSetUp(
        `the token's account is no curator of that ${what === 'request' ? "request's " : ''}community; ask one of its managers to make it a curator, or use a curator's token`,
      );
    const advice = `copy the address of the ${what}'s page from your browser`;
    if (status === 404 || status === 410)
      return new WrongSetUp(`${this.site} has no such ${what}; ${advice}`);
    return new WrongSetUp(
      `${this.site} does not answer as InvenioRDM does (${error instanceof WebPage ? 'it has no API there' : cause}); ${advice}`,
    );
  }

  private badToken(): WrongSetUp {
    return new WrongSetUp(
      `${this.site} does not accept the token, which may be mistyped, revoked or of another server; ${NEW_TOKEN}`,
    );
  }

  /** InvenioRDM takes a caller with a bad token for a guest, and answers 403 to both. */
  private async isSignedIn(): Promise<boolean> {
    try {
      await this.get(NEEDS_A_TOKEN);
      return true;
    } catch (error) {
      return !isDenied(error);
    }
  }
}

function isDenied(error: unknown): boolean {
  return error instanceof Refusal && [401, 403].includes(error.status);
}

function communityIn({ id, slug }: JsonObject, reference: string): { id: string; slug: string } {
  if (typeof id !== 'string') throw new WebPage();
  return { id, slug: typeof slug === 'string' ? slug : reference };
}
