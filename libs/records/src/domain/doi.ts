import { keywordOf } from '#kernel';
import { type JsonObject, valueAt } from '#rules';
import type { Content } from './content.js';

// A DOI is its record's own, which someone has written into the content, or else minted here and kept beside the
// content. So minting one is no change of content, and voids no approval or waiver.

/** It follows from the id, so that no retry can make a second. */
export function mintDoi(prefix: string, id: string): string {
  return `${prefix}/${id}`;
}

/** The id from which it may have been minted. */
export function idInDoi(doi: string): string | undefined {
  return /^10\.\d+\/(\w{5}-\w{5})$/.exec(doi)?.[1];
}

/** In the form in which DOIs are compared. */
export function ownDoiIn({ pids }: Pick<Content, 'pids'>): string | undefined {
  const identifier = valueAt(pids, 'doi.identifier');
  return (typeof identifier === 'string' && keywordOf(identifier)) || undefined;
}

export function pidsOf(minted: string | null): JsonObject {
  return minted === null ? {} : { doi: { identifier: minted, provider: 'datacite', client: 'datacite' } };
}

/** An empty entry of `previous` stays, since to drop it would be a change. */
export function withoutDoi({ pids }: Content, previous: Content): JsonObject {
  const { doi, ...others } = pids;
  const empty = ownDoiIn(previous) === undefined ? previous.pids.doi : undefined;
  return empty === undefined ? others : { ...others, doi: empty };
}
