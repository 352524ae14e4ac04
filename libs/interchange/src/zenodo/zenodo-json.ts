import type { JsonObject } from '#rules';
import { contentOf } from './content.js';
import { type Conversion, conversionOf, noteIgnoredInRelease } from './conversion.js';
import { Fields } from './fields.js';

/** What ends up outside `metadata`, the only section that Zenodo takes for a release. */
const BESIDE_METADATA =
  /^(doi$|embargo_date$|journal_|conference_|partof_|imprint_(isbn|place)$|thesis_university$)/;

/** A `.zenodo.json`: the metadata of a deposit, with nothing around it. */
export function fromZenodoJson(metadata: JsonObject): Conversion {
  const document = new Fields(metadata);
  const content = contentOf(document, false);
  const leftOut = new Set(document.leftOut());
  noteIgnoredInRelease(document, [
    ...(content.access.files === 'public' ? [] : ['access_right']),
    ...Object.keys(metadata).filter(
      (key) => BESIDE_METADATA.test(key) && document.has(key) && !leftOut.has(key),
    ),
  ]);
  const sections = { ...content, metadata: { resource_type: { id: 'software' }, ...content.metadata } };
  return conversionOf("Zenodo's .zenodo.json format", sections, document);
}
