import { escapeHtml, safeHtml } from '#kernel';
import { isObject, type Json, type JsonObject } from '#rules';

const JSON_LD = 'application/ld+json';

/** The title and the JSON-LD, for the `<head>` of any page about a record. */
export function headTags(jsonLd: JsonObject): string {
  // In a script, only "<" can end the element or open a comment.
  const data = JSON.stringify(jsonLd).replaceAll('<', '\\u003c');
  return `<title>${titleOf(jsonLd)}</title>\n<script type="${JSON_LD}">${data}</script>`;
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
    value === undefined
      ? []
      : `<dt>${label}</dt>${(Array.isArray(value) ? value : [value]).map(fact).join('')}`,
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

function fact(value: Json): string {
  const label = escapeHtml(asText(isObject(value) ? value.name : value));
  const url = asText(isObject(value) ? (value.contentUrl ?? value['@id']) : value);
  return `<dd>${/^https?:\/\//.test(url) ? `<a href="${escapeHtml(url)}">${label}</a>` : label}</dd>`;
}

function titleOf({ name }: JsonObject): string {
  return escapeHtml(asText(name) || 'Untitled record');
}

function asText(value: Json | undefined): string {
  return typeof value === 'string' ? value : '';
}
