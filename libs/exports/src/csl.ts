import type { JsonObject } from '#rules';
import { present } from './record-parts.js';
import type { Cited } from './cited.js';

/** One item of the Citation Style Language's JSON. */
export function cslOf(cited: Cited): JsonObject {
  return present({
    id: cited.id,
    type: cited.kind.csl,
    title: cited.title,
    author: cited.authors.map(({ whole, family, given }) =>
      family ? present({ family, given }) : { literal: whole },
    ),
    issued: cited.date.length > 0 ? { 'date-parts': [cited.date] } : undefined,
    publisher: cited.publisher ?? cited.university,
    version: cited.version,
    DOI: cited.doi,
    URL: cited.page,
    'container-title': cited.container,
    volume: cited.volume,
    issue: cited.issue,
    page: cited.pages,
    ISSN: cited.issn,
    ISBN: cited.isbn,
    keyword: cited.keywords.join(', ') || undefined,
    abstract: cited.abstract,
  });
}
