import { SECRET_PARAMETERS, withoutTokens } from '../secrets.js';

/** What the address of one of a repository's pages stands for in its API. */
export type Target =
  | { kind: 'records'; url: URL }
  | { kind: 'request'; api: string; id: string }
  | { kind: 'queue'; api: string; slug: string; query: URLSearchParams };

/** How a search page is shown, which has no bearing on what it finds. */
const DISPLAY_PARAMETERS = ['p', 'page', 's', 'size', 'l', 'layout'];

/** Takes parameters out, and leaves the others spelt as they were. */
export function withoutParameters(url: URL, drop: (name: string, value: string) => boolean): URL {
  const kept = url.search
    .slice(1)
    .split('&')
    .filter((pair) => ![...new URLSearchParams(pair)].some(([name, value]) => drop(name, value)));
  return Object.assign(new URL(url), { search: kept.join('&'), hash: '', username: '', password: '' });
}

/** The address as it may be printed. */
export function shown(url: URL): string {
  return withoutTokens(withoutParameters(url, (name) => SECRET_PARAMETERS.includes(name.toLowerCase())).href);
}

/** A page writes a facet as `f=type:image+inner:image-photo`, and the API as `type=image::image-photo`. */
function searchQuery(page: URL, size: number): URLSearchParams {
  const query = new URLSearchParams();
  for (const [name, value] of page.searchParams) {
    if (name === 'f') {
      const [, facet, choice] = /^([^:]+):(.*)$/s.exec(value) ?? [];
      if (!facet || choice === undefined)
        throw new Error(`the filter "${value}" is not of the form name:value`);
      query.append(facet, choice.replace(/(\+\w+| inner):/, '::'));
    } else if (value !== '' && !DISPLAY_PARAMETERS.includes(name)) query.append(name, value);
  }
  query.set('size', String(size));
  return query;
}

/** Undefined for any other address, which is then read as it is. The repository may lie under a path. */
export function targetOf(page: URL, pageSize: number): Target | undefined {
  const path = page.pathname.replace(/\/+$/, '');
  const at = path.search(/\/(communities|me|records?|requests|search|uploads)(\/|$)/);
  if (at === -1 || path.includes('/api/')) return undefined;
  const api = `${page.origin}${path.slice(0, at)}/api`;
  const part = (pattern: RegExp): string | undefined => pattern.exec(path.slice(at))?.[1];
  const one = (route: string): Target => ({ kind: 'records', url: new URL(`${api}/records/${route}`) });
  const search = (route: string): Target => ({
    kind: 'records',
    url: new URL(`${api}/${route}?${searchQuery(page, pageSize).toString()}`),
  });

  const request = part(/^(?:\/me|\/communities\/[^/]+)?\/requests\/([\da-f-]{36})(?:\/checks)?$/i);
  if (request) return { kind: 'request', api, id: request };
  const slug = part(/^\/communities\/([\w-]+)\/requests$/);
  if (slug) return { kind: 'queue', api, slug, query: searchQuery(page, pageSize) };
  const community = part(/^\/communities\/([\w-]+)(?:\/(?:records|search|about|browse))?$/);
  if (community) return search(`communities/${community}/records`);
  if (part(/^\/(search|records)$/)) return search('records');
  if (part(/^\/me\/(uploads)$/)) return search('user/records');
  const record = part(/^\/records?\/([\w-]+)$/);
  if (record) return one(page.searchParams.get('preview') === '1' ? `${record}/draft` : record);
  const versioned = part(/^\/records\/([\w-]+)\/latest$/);
  if (versioned) return one(`${versioned}/versions/latest`);
  const draft = part(/^\/uploads\/([\w-]+)$/);
  return draft ? one(`${draft}/draft`) : undefined;
}

/** Where a link on `page` leads. A repository may name another host than the one it is reached by. */
export function follow(link: string, page: URL): URL {
  const url = URL.parse(link, page.href);
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('its links.next is not an HTTP address');
  const [theirs, ours] = [url.pathname.indexOf('/api/'), page.pathname.indexOf('/api/')];
  if (url.origin === page.origin || theirs === -1 || ours === -1) return url;
  return new URL(page.origin + page.pathname.slice(0, ours) + url.pathname.slice(theirs) + url.search);
}
