import { withoutSecrets } from '../secrets.js';

/** A community's queue, or one request. */
export type QueueAddress = { url: URL; site: string } & ({ community: string } | { request: string });

const EXAMPLE =
  'give the address of a community or of one request, such as https://zenodo.org/communities/NAME';

/** Takes a page or an address of the API. The repository may lie under a path. */
export function queueAddressOf(address: string): QueueAddress {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error(`${withoutSecrets(address)} is no web address; ${EXAMPLE}`);
  if (url.username || url.password)
    throw new Error('an address with a user name or password is not supported');
  const [, prefix, rest = ''] =
    /^(.*?)(?:\/api)?(\/(?:communities|me|requests)\/.*?)\/*$/.exec(url.pathname) ?? [];
  const site = `${url.origin}${prefix ?? ''}`;
  const request =
    /^(?:\/me|\/communities\/[^/]+)?\/requests\/([\da-f-]{36})(?:\/(?:checks|timeline))?$/i.exec(rest)?.[1];
  if (request) return { url, site, request };
  const community =
    /^\/communities\/([\w-]+)(?:\/(?:requests|records|search|about|browse|members|curation-policy))?$/.exec(
      rest,
    )?.[1];
  if (community && rest.endsWith('/requests')) refuseFilters(url);
  if (community) return { url, site, community };
  throw new Error(
    `${url.origin}${withoutSecrets(url.pathname)} is neither a community nor a request; ${EXAMPLE}`,
  );
}

/** Paging and layout, in the API and on the pages, and the one filter that the queue has anyway. */
const CHANGES_NOTHING =
  /^(?:(?:page|p|size|s|sort|l|expand)=.*|[^=]*=|is_open=true|f=is_open:true|tab=open)$/is;

function refuseFilters({ searchParams }: URL): void {
  const filter = [...searchParams].find(([name, value]) => !CHANGES_NOTHING.test(`${name}=${value}`));
  if (filter)
    throw new Error(
      `the parameter "${filter[0]}" is not supported, as the whole queue is worked; leave it out, or give the address of one request`,
    );
}
