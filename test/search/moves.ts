import type { Client } from '../support/client.js';

export const person = (family_name: string, given_name: string) => ({
  person_or_org: { type: 'personal', family_name, given_name, name: `${family_name}, ${given_name}` },
});

export const withDoi = (identifier: string) => ({ pids: { doi: { identifier, provider: 'external' } } });

export function search(who: Client, q: string, route = '/records', status = 200) {
  return who.get(`${route}${route.includes('?') ? '&' : '?'}size=1000&q=${encodeURIComponent(q)}`, status);
}

/** The ids of the hits, in order. */
export async function found(who: Client, q: string, route?: string): Promise<string[]> {
  return (await search(who, q, route)).hits.hits.map(({ id }) => id);
}

export const countsOf = ({ buckets }) =>
  Object.fromEntries(buckets.map(({ key, doc_count }) => [key, doc_count]));
