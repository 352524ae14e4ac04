import { createHash, randomUUID } from 'node:crypto';
import sanitizeHtml from 'sanitize-html';
import { type Call, MockService, type Reply } from '../support/services.js';
import { recordBody } from '../support/steps.js';

export const TOKENS = {
  curator: 'Cur4t0rTokenOfThirtyTwoCharacters',
  submitter: 'Subm1tterTokenOfThirtyTwoCharacters',
};
export const COMMUNITY = { id: randomUUID(), slug: 'ocean' };

const RDM = 'application/vnd.inveniordm.v1+json';
/** Its links name a host that is not the one that was called. */
const OWN_NAME = 'https://invenio.invalid';
const TAGS =
  'a abbr b blockquote br code div em h1 h2 h3 h4 h5 i li ol p pre span strong sub sup table tbody td th tr u ul'.split(
    ' ',
  );
const DENIED = { status: 403, body: { status: 403, message: 'Permission denied.' } };
const NOT_FOUND = {
  status: 404,
  body: { status: 404, message: 'The persistent identifier does not exist.' },
};
const invalid = (message: string) => ({ status: 400, body: { status: 400, message } });
const timestamp = (ms = Date.now()) => new Date(ms).toISOString().replace('Z', '000+00:00');

/** InvenioRDM with Zenodo's settings, as far as a curator's program meets it, with all that is awkward about it. */
export class Invenio {
  readonly api = new MockService((call, response) => this.answer(call, response));
  /** Downloads are redirected here. */
  readonly storage = new MockService((call) => this.download(call));
  requests = [];
  mails = 0;
  refusedForRate = 0;
  /** How long an event takes to reach the timeline. */
  lagMs = 0;
  /** Newer servers have `is_locked` and `last_activity_at`. */
  isNew = true;
  limit = { calls: Infinity, seconds: 60 };
  /** Its answer, if it gives one, replaces the server's. `proceed` lets the server do its part. */
  intercept: ((call: Call, proceed: () => Reply) => Reply | undefined | 'dropped') | undefined;
  private window = { ends: 0, calls: 0 };

  get address() {
    return `${this.api.url}/communities/${COMMUNITY.slug}`;
  }

  get writes() {
    return this.api.calls.filter(({ method }) => method !== 'GET');
  }

  async start() {
    await Promise.all([this.api.start(), this.storage.start()]);
    return this;
  }

  stop() {
    return Promise.all([this.api.stop(), this.storage.stop()]);
  }

  forgetCalls() {
    [this.api.calls, this.storage.calls] = [[], []];
  }

  /** A file of `null` is an upload that is not finished. */
  add(metadata = {}, files = {}, details = {}) {
    const number = this.requests.length + 1;
    const request = {
      id: randomUUID(),
      number,
      type: 'community-submission',
      status: 'submitted',
      title: 'The title at the submit',
      created: timestamp(Date.now() - 3 * 86_400_000),
      recordId: `rec-${number}`,
      revision: 3,
      metadata: recordBody(metadata).metadata,
      files,
      events: [{ id: randomUUID(), type: 'L', user: 'submitter', at: 0, payload: { event: 'submitted' } }],
      ...details,
    };
    this.requests.push(request);
    return request;
  }

  /** An upload, which is a change to `files`, raises no revision. Neither touches the request. */
  edit(request, metadata) {
    Object.assign(request.metadata, metadata);
    request.revision += 1;
  }

  comment(request, user: string, content: string) {
    const event = {
      id: randomUUID(),
      type: 'C',
      user,
      at: Date.now(),
      payload: { content: tidied(content), format: 'html' },
    };
    request.events.push(event);
    this.mails += 1;
    return event;
  }

  commentsOn(request, user = 'curator'): string[] {
    return request.events
      .filter((event) => event.type === 'C' && event.user === user)
      .map(({ payload }) => payload.content);
  }

  private answer(call: Call, response): Reply | undefined {
    const now = Date.now();
    if (now >= this.window.ends) this.window = { ends: now + this.limit.seconds * 1000, calls: 0 };
    const left = this.limit.calls - ++this.window.calls;
    const headers = Number.isFinite(left) && {
      'x-ratelimit-limit': `${this.limit.calls}`,
      'x-ratelimit-remaining': `${Math.max(left, 0)}`,
      'x-ratelimit-reset': `${Math.ceil(this.window.ends / 1000)}`,
    };
    if (left < 0) this.refusedForRate += 1;
    const reply =
      left < 0 ? { status: 429 } : (this.intercept?.(call, () => this.route(call)) ?? this.route(call));
    if (reply === 'dropped') return void response.destroy();
    return { ...reply, headers: { ...headers, ...reply.headers } };
  }

  private route(call: Call): Reply {
    const { pathname, searchParams: query } = new URL(call.path, OWN_NAME);
    // A token that it does not know makes a guest.
    const user = Object.keys(TOKENS).find((name) => call.headers.authorization === `Bearer ${TOKENS[name]}`);
    const [, api, kind, id, ...rest] = pathname.split('/').map(decodeURIComponent);
    if (api !== 'api')
      return { status: 404, headers: { 'content-type': 'text/html' }, body: '<p>Page not found' };
    if (kind === 'user') return user ? { body: { hits: { hits: [], total: 0 } } } : DENIED;
    if (kind === 'records') return user ? this.record(call, id, rest) : DENIED;
    if (call.headers.accept !== 'application/json') return { status: 406 };
    if (kind === 'communities' && rest.length === 0)
      return [COMMUNITY.id, COMMUNITY.slug].includes(id) ? { body: COMMUNITY } : NOT_FOUND;
    if (kind === 'communities') {
      if (id !== COMMUNITY.id) return invalid('Badly formed hexadecimal UUID string.');
      if (user !== 'curator') return DENIED;
      const listed = this.requests.filter(
        (request) => query.get('is_open') !== 'true' || (request.isListedOpen ?? isOpen(request)),
      );
      return page(
        query.get('sort') === 'oldest' ? listed : listed.toReversed(),
        pathname,
        query,
        (request) => ({
          ...this.requestView(request),
          ...(request.isListedOpen && { is_open: true, status: 'submitted' }),
        }),
      );
    }
    const request = this.requests.find((each) => each.id === id);
    if (kind !== 'requests' || !request) return NOT_FOUND;
    return user ? this.onRequest(call, request, user, rest, query) : DENIED;
  }

  private onRequest(
    { method, body, text, path }: Call,
    request,
    user: string,
    [part, detail]: string[],
    query,
  ): Reply {
    if (part === undefined) return { body: this.requestView(request) };
    if (part === 'lock' || part === 'unlock') return ((request.isLocked = part === 'lock'), { status: 204 });
    if (part === 'timeline') {
      const indexed = request.events.filter(({ at }) => at + this.lagMs <= Date.now());
      return page(indexed, path.split('?')[0], query, (event) => eventView(event, user));
    }
    const isComment =
      typeof body?.payload?.content === 'string' &&
      `${Object.keys(body)}` === 'payload' &&
      Object.keys(body.payload).every((key) => ['content', 'format'].includes(key));
    if (part === 'actions') {
      if (user !== 'curator') return DENIED;
      if (text !== '' && !isComment) return invalid('Unknown field.');
      if (request.status !== 'submitted') return invalid(`Could not execute the action '${detail}'.`);
      request.status = { accept: 'accepted', decline: 'declined' }[detail];
      return { body: this.requestView(request) };
    }
    if (request.isLocked) return DENIED;
    if (!isComment) return invalid('A validation error occurred.');
    if (method === 'POST')
      return { status: 201, body: eventView(this.comment(request, user, body.payload.content), user) };
    const event = request.events.find((each) => each.id === detail && each.type === 'C');
    if (event?.user !== user) return event ? DENIED : NOT_FOUND;
    event.payload = { ...event.payload, content: tidied(body.payload.content) };
    return { body: eventView(event, user) };
  }

  private requestView(request) {
    const { id, number, type, status, title, created, recordId, isLocked = false, events } = request;
    const self = `${OWN_NAME}/api/requests/${id}`;
    const lastReply = events.findLast((event) => event.type === 'C');
    return {
      ...{
        id,
        number,
        type,
        status,
        title,
        created,
        updated: created,
        revision_id: 2,
        is_open: isOpen(request),
      },
      created_by: { user: 'submitter' },
      receiver: { community: COMMUNITY.id },
      topic: type === 'subcommunity' ? { community: randomUUID() } : { record: recordId },
      links: {
        self,
        lock: `${self}/lock`,
        comments: `${self}/comments`,
        actions: status === 'submitted' ? { accept: `${self}/actions/accept` } : {},
      },
      ...(this.isNew && {
        is_locked: isLocked,
        last_activity_at: lastReply ? timestamp(lastReply.at) : created,
      }),
    };
  }

  private record({ method, headers }: Call, id: string, path: string[]): Reply {
    const request = this.requests.find(({ recordId }) => recordId === id);
    const isDraft = path[0] === 'draft';
    const [, key] = path.slice(Number(isDraft));
    if (method !== 'GET') throw new Error('A record was written to.');
    if (
      !request ||
      request.isDeleted ||
      isDraft !== (request.type === 'community-submission' && request.status !== 'accepted')
    )
      return NOT_FOUND;
    if (request.isRestricted) return DENIED;
    if (key !== undefined) {
      const location = `${this.storage.url}/${id}/${encodeURIComponent(key)}`;
      return request.files[key] === null ? NOT_FOUND : { status: 302, headers: { location } };
    }
    if (headers.accept !== RDM)
      return {
        body: { id, conceptrecid: '1', metadata: { title: 'Legacy', access_right: 'open' }, files: [] },
      };
    const entries = Object.entries(request.files).map(([name, content]) => [
      name,
      content === null
        ? { key: name }
        : {
            key: name,
            size: Buffer.byteLength(content),
            checksum: `md5:${createHash('md5').update(content).digest('hex')}`,
          },
    ]);
    const listing = !request.withholdsFiles && {
      count: entries.length,
      entries: Object.fromEntries(entries),
    };
    return {
      body: {
        ...{ id, revision_id: request.revision, is_draft: isDraft, metadata: request.metadata },
        access: { record: 'public', files: request.withholdsFiles ? 'restricted' : 'public' },
        files: { enabled: true, ...listing },
        stats: { views: this.api.calls.length },
        links: { self: `${OWN_NAME}/api/records/${id}` },
      },
    };
  }

  /** It gives no ranges. */
  private download({ path }: Call): Reply {
    const [, id, key] = path.split('/').map(decodeURIComponent);
    return { body: Buffer.from(this.requests.find(({ recordId }) => recordId === id).files[key]) };
  }
}

/** Plugins add open states. */
const isOpen = ({ status }) => ['submitted', 'critiqued'].includes(status);

function tidied(html: string): string {
  return sanitizeHtml(html, { allowedTags: TAGS, allowedAttributes: { a: ['title', 'name'] } })
    .replaceAll('</p>', '</p>\n')
    .replaceAll('<br />', '<br>');
}

function eventView({ id, type, user, at, payload }, reader: string) {
  const own = type === 'C' && user === reader;
  return {
    id,
    type,
    payload,
    created: timestamp(at),
    updated: timestamp(at),
    created_by: { user },
    permissions: { can_update_comment: own, can_delete_comment: own },
  };
}

/** The last page before hit 10,000 still has a `links.next`. */
function page(all, path: string, query: URLSearchParams, view): Reply {
  const [number, size] = [Number(query.get('page') ?? 1), Number(query.get('size') ?? 25)];
  if (size > 100) return invalid('Page size cannot be greater than 100.');
  if (number * size > 10_000) return invalid('Invalid querystring parameters.');
  const next = new URLSearchParams({ ...Object.fromEntries(query), page: `${number + 1}` });
  const links = number * size < all.length ? { next: `${OWN_NAME}${path}?${next}` } : {};
  return {
    body: {
      hits: { hits: all.slice((number - 1) * size, number * size).map(view), total: all.length },
      links,
    },
  };
}
