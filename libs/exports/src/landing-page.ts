import { escapeHtml, safeHtml } from '#html';
import { isObject, type Json, type JsonObject } from '#rules';

const JSON_LD = 'application/ld+json';
// Escaping can make a text six times as long. 10,000 creators take about 3 MiB.
const MAX_EMBEDDED_LENGTH = 4 * 1024 * 1024;
const MAX_LABEL_LENGTH = 2000;
const MAX_FACTS = 10_000;

/** The title and the JSON-LD, for the `<head>` of any page about a record. */
export function headTags(jsonLd: JsonObject): string {
  const title = `<title>${titleOf(jsonLd)}</title>`;
  const data = JSON.stringify(jsonLd);
  // Left out, it is still there for a client that asks for JSON-LD.
  if (data.length > MAX_EMBEDDED_LENGTH) return title;
  // In a script, only "<" can end the element or open a comment.
  return `${title}\n<script type="${JSON_LD}">${data.replaceAll('<', '\\u003c')}</script>`;
}

/** The JSON-LD itself for a client that prefers it, and else a page that holds it. */
export function landingPage(
  jsonLd: JsonObject,
  accept = '',
): { headers: Record<string, string>; body: string } {
  const plain = prefersJsonLd(accept);
  return {
    headers: {
      'content-type': `${plain ? JSON_LD : 'text/html'}; charset=utf-8`,
      vary: 'Accept',
      // It may show a draft or a restricted record.
      'cache-control': 'no-store',
    },
    body: plain ? JSON.stringify(jsonLd) : html(jsonLd),
  };
}

export function prefersJsonLd(accept = ''): boolean {
  const ranges = accept.toLowerCase().split(',');
  const quality = (type: string): number => {
    const range = ranges.find((each) => each.split(';')[0]?.trim() === type);
    return range === undefined ? 0 : Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1);
  };
  return quality(JSON_LD) > quality('text/html');
}

function html(jsonLd: JsonObject): string {
  const facts = Object.entries({
    Creators: jsonLd.creator,
    Published: jsonLd.datePublished,
    Identifier: jsonLd.identifier,
    Licence: jsonLd.license,
    Keywords: jsonLd.keywords,
    Files: jsonLd.distribution ?? jsonLd.associatedMedia,
  }).flatMap(([label, value]) =>
    value === undefined ? [] : `<dt>${label}</dt>${factList(Array.isArray(value) ? value : [value])}`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${headTags(jsonLd)}
</head>
<body>
<main>
<h1>${titleOf(jsonLd)}</h1>
<div>${safeHtml(asText(jsonLd.description))}</div>
<dl>${facts.join('\n')}</dl>
</main>
</body>
</html>
`;
}

function factList(values: Json[]): string {
  let list = '';
  for (const [index, value] of values.entries()) {
    if (index === MAX_FACTS || list.length > MAX_EMBEDDED_LENGTH)
      return `${list}<dd>and ${String(values.length - index)} more</dd>`;
    list += fact(value);
  }
  return list;
}

function fact(value: Json): string {
  const label = labelOf(isObject(value) ? value.name : value);
  const url = asText(isObject(value) ? (value.contentUrl ?? value['@id']) : value);
  const isLink = /^https?:\/\//.test(url) && url.length <= MAX_LABEL_LENGTH;
  return `<dd>${isLink ? `<a href="${escapeHtml(url)}">${label}</a>` : label}</dd>`;
}

function titleOf({ name }: JsonObject): string {
  return labelOf(name) || 'Untitled record';
}

function labelOf(value: Json | undefined): string {
  const text = asText(value);
  return escapeHtml(
    text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH).toWellFormed()}…` : text,
  );
}

function asText(value: Json | undefined): string {
  return typeof value === 'string' ? value : '';
}
