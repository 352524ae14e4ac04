import { safeAdvice } from '#html';
import { mapText, quote, type Review, SEVERITIES, type Severity, spend, type Text } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { advice, fileFinding, filesOf, type NamedFile } from '../formats/formats.js';
import { textSchema } from '../parts/params.js';
import { asSet, singleRule, type Finding } from '../parts/single-rule.js';

interface Params {
  allow?: string[];
  deny?: string[];
  unknown?: Severity;
  title?: Text;
  closed_format_message?: Text;
  closed_format_description?: Text;
}

function extensionsSchema(title: string, description: string): object {
  const items = {
    type: 'string',
    description: 'An extension, such as "csv" or ".tar.gz".',
    maxLength: 40,
    pattern: '^\\.?[^\\s./*,]+(\\.[^\\s./*,]+)*$',
  };
  return { title, description, type: 'array', items };
}

export const fileFormats: Check<Params> = {
  id: 'file_formats',
  name: 'File formats',
  description: 'Each file is in an open or scientific format.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    properties: {
      allow: extensionsSchema('Also allow', 'Extensions to accept although they are proprietary or unknown.'),
      deny: extensionsSchema('Deny', 'Extensions to refuse although they are open.'),
      unknown: {
        title: 'Unknown formats',
        description:
          'The highest severity for an extension that is not known. With "info" such files do not block.',
        enum: SEVERITIES,
      },
      title: textSchema('Title', 'The name under which results are shown.'),
      closed_format_message: textSchema('Message', 'Shown for each refused file; {ext} is its extension.'),
      closed_format_description: textSchema('Description', 'Shown below the message, and may hold links.'),
    },
  },

  review({ params }): Review {
    const { allow = [], deny = [] } = params as Params;
    const denied = new Set(deny.map(normalise));
    const warnings = allow.flatMap((extension, index) =>
      denied.has(normalise(extension))
        ? [
            {
              path: `params.allow.${String(index)}`,
              message: `${quote(extension)} is also in "deny", which wins.`,
            },
          ]
        : [],
    );
    return { faults: [], warnings };
  },

  inWords: ({ allow = [], deny = [] }) =>
    [
      'Each file is in an open or scientific format.',
      allow.length > 0 && `Also accepted: ${allow.join(', ')}.`,
      deny.length > 0 && `Not accepted: ${deny.join(', ')}.`,
    ]
      .filter(Boolean)
      .join(' '),

  compile(params, severity): CompiledCheck {
    const allow = new Set(params.allow?.map(normalise));
    const deny = new Set(params.deny?.map(normalise));
    const listed = new Set([...allow, ...deny]);
    const ifUnknown = SEVERITIES.find((each) => each === params.unknown || each === severity);
    const description =
      params.closed_format_description && mapText(params.closed_format_description, safeAdvice);

    function judge(file: NamedFile): Finding[] {
      const endings = endingsOf(file);
      const denied = deny.has(file.extension) || endings.some((ending) => deny.has(ending));
      // Allowing `gz` must not let through whatever is compressed.
      const allowed =
        allow.has(file.extension) ||
        endings.some((ending) => ending.length >= file.fullExtension.length && allow.has(ending));
      if (!denied && (allowed || file.format?.open)) return [];
      const alternatives = (file.format?.alternatives ?? []).filter((extension) => !deny.has(extension));
      const message = params.closed_format_message
        ? mapText(params.closed_format_message, (wording) => {
            spend(10 + (wording.length * (5 + file.extension.length)) / 20);
            return wording.replaceAll('{ext}', () => file.extension);
          })
        : standardMessage(file, denied) + advice(alternatives);
      const finding = { ...fileFinding(file, message, alternatives), description };
      return [denied || file.format ? finding : { ...finding, severity: ifUnknown }];
    }

    const check = singleRule({
      id: 'file_formats',
      title: params.title ?? 'Open file formats',
      severity,
      reads: ['files.entries'],
      // Without `unknown`: it changes only a severity, which a waiver keeps apart anyway.
      logic: { allow: asSet([...allow]), deny: asSet([...deny]) },
      find: (document) => filesOf(document, listed).flatMap(judge),
    });
    return { ...check, title: params.title };
  },
};

function normalise(extension: string): string {
  return extension.replace(/^\./, '').toLowerCase();
}

/** For `a.tar.gz`: `tar.gz` and `gz`. For `a.tar.gz.001` those too, and the ones that end in `001`. */
function endingsOf(file: NamedFile): string[] {
  const ofName = file.key.trim().toLowerCase().split('.').filter(Boolean).slice(1);
  return [ofName, file.fullExtension.split('.')]
    .map((suffixes) => suffixes.slice(-4))
    .flatMap((suffixes) => suffixes.map((_, start) => suffixes.slice(start).join('.')));
}

function standardMessage(file: NamedFile, denied: boolean): string {
  if (denied) return `${file.key}: .${file.fullExtension} files are not accepted here.`;
  return `${file.key}: .${file.extension} is ${file.format ? 'a proprietary' : 'not a known open or scientific'} format.`;
}
