import type { FieldError } from '#kernel';
import { childOf, isEdtf, isObject, type Json, valueAt } from '#rules';
import type { Content } from './content.js';
import { ownDoiIn } from './doi.js';
import { embargoFault } from './embargo.js';
import type { FileEntry } from './file-entry.js';
import { isOversize, OVERSIZE } from './oversize.js';

const MAX_LISTED_CREATORS = 100;

interface Stated {
  content: Content;
  files: FileEntry[];
  mintedDoi: string | null;
}

/** What a draft lacks to be submitted or published, whatever any community asks. */
export function validationErrors(draft: Stated): FieldError[] {
  if (isOversize(draft)) return [{ field: 'metadata', messages: [OVERSIZE] }];
  return [...metadataFaults(draft), ...doiFaults(draft), ...accessFaults(draft), ...fileFaults(draft)].map(
    ([field, message]) => ({
      field,
      messages: [message],
    }),
  );
}

type Faults = Generator<[field: string, message: string]>;

function isFilled(value: Json | undefined): value is string {
  return typeof value === 'string' && value.trim() !== '';
}

function isNamed(creator: Json | undefined): boolean {
  const who = childOf(creator, 'person_or_org');
  return isObject(who) && (isFilled(who.name) || isFilled(who.family_name) || isFilled(who.given_name));
}

function* metadataFaults({ content: { metadata } }: Pick<Stated, 'content'>): Faults {
  if (!isFilled(metadata.title)) yield ['metadata.title', 'Give the record a title.'];
  if (!isFilled(valueAt(metadata, 'resource_type.id'))) {
    yield ['metadata.resource_type', 'Choose a resource type, such as {"id": "dataset"}.'];
  }
  if (!isFilled(metadata.publication_date) || !isEdtf(metadata.publication_date)) {
    yield [
      'metadata.publication_date',
      'Give a publication date such as 2024, 2024-05, 2024-05-17 or 2023/2024.',
    ];
  }

  const creators = Array.isArray(metadata.creators) ? metadata.creators : [];
  const unnamed = [...creators.keys()].filter((index) => !isNamed(creators[index]));
  if (unnamed.length === creators.length) {
    yield ['metadata.creators', 'Name at least one creator.'];
    return;
  }
  for (const index of unnamed.slice(0, MAX_LISTED_CREATORS)) {
    yield [`metadata.creators.${String(index)}.person_or_org`, 'Give this creator a name.'];
  }
}

function* doiFaults({ content, mintedDoi }: Stated): Faults {
  if (mintedDoi && ownDoiIn(content))
    yield [
      'pids.doi',
      `This version has the DOI ${mintedDoi} for good. Take the other one out, or list it as a related work.`,
    ];
}

function* accessFaults({ content: { access } }: Pick<Stated, 'content'>): Faults {
  for (const part of ['record', 'files']) {
    if (access[part] !== 'public' && access[part] !== 'restricted')
      yield [`access.${part}`, 'Must be "public" or "restricted".'];
  }
  const fault = embargoFault(access);
  if (fault) yield ['access.embargo', fault];
}

function* fileFaults({ content, files }: Stated): Faults {
  if (content.files.enabled === true && files.length === 0) {
    yield ['files.enabled', 'Upload a file, or set files.enabled to false for a record without files.'];
  }
  if (content.files.enabled !== true && files.length > 0) {
    yield ['files.enabled', 'Delete the files, or set files.enabled to true.'];
  }
  for (const { key, committed } of files) {
    if (!committed)
      yield [`files.entries.${key}`, `The upload of "${key}" is unfinished. Commit it, or delete it.`];
  }
}
