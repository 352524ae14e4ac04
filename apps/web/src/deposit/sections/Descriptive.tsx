import { MultiSelect, SimpleGrid, TagsInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Json, valueAt } from '#rules';
import { textAt } from '../../shared/record-fields';
import { FUNDERS, labelIn, LANGUAGES, LICENCES, RESOURCE_TYPES } from '../../shared/vocabularies';
import { Field, useMarks } from '../fields/Field';
import { EntryAt, TextAt, TextField } from '../fields/inputs';
import { ListField } from '../fields/ListField';
import { Section } from '../fields/Section';
import { JOURNAL } from '../model/places';
import { useDeposit, useEditor } from '../use-deposit';
import { Doi } from './Doi';

const TWO = { base: 1, sm: 2 };

export function Basics(): ReactNode {
  return (
    <Section id="basics">
      <TextField path="metadata.title" required />
      <SimpleGrid cols={TWO}>
        <Field input="metadata.resource_type">
          <EntryAt path="metadata.resource_type" label="Resource type" vocabulary={RESOURCE_TYPES} required>
            <TextAt path="metadata.resource_type.id" label="Code of the type" placeholder="image-photo" />
          </EntryAt>
        </Field>
        <TextField path="metadata.publication_date" required placeholder="2024, 2024-05 or 2024-05-17" />
      </SimpleGrid>
      <TextField path="metadata.description" long description="Plain text, or simple HTML." />
      <Field input="metadata.subjects">
        <Keywords />
      </Field>
      <SimpleGrid cols={TWO}>
        <TextField path="metadata.publisher" />
        <TextField path="metadata.version" />
        <Field input="pids.doi">
          <Doi />
        </Field>
        <Field input="metadata.languages">
          <Languages />
        </Field>
      </SimpleGrid>
    </Section>
  );
}

function Languages(): ReactNode {
  const editor = useEditor();
  const given = useDeposit(({ content }) => valueAt(content, 'metadata.languages'));
  const languages = Array.isArray(given) ? given : [];
  const idOf = (language: Json): string => textAt(language, 'id');
  const ids = [...new Set(languages.map(idOf).filter(Boolean))];
  return (
    <MultiSelect
      {...useMarks()}
      label="Languages"
      searchable
      data={[...new Set([...Object.keys(LANGUAGES), ...ids])].map((id) => ({
        value: id,
        label: labelIn(LANGUAGES, id),
      }))}
      value={ids}
      onChange={(now) =>
        editor.set(
          'metadata.languages',
          withWords(languages, now, idOf, (id) => ({ id })),
        )
      }
    />
  );
}

/** The entries that are still wanted or have no word, as they are, and then the new ones. */
function withWords(
  entries: Json[],
  wanted: string[],
  wordIn: (entry: Json) => string,
  make: (word: string) => Json,
): Json[] | undefined {
  const words = entries.map(wordIn);
  const changed = [
    ...entries.filter((entry) => wordIn(entry) === '' || wanted.includes(wordIn(entry))),
    ...wanted.filter((word) => !words.includes(word)).map(make),
  ];
  return changed.length > 0 ? changed : undefined;
}

function wordOf(subject: Json): string {
  return typeof subject === 'string' ? subject : textAt(subject, 'subject') || textAt(subject, 'id');
}

function Keywords(): ReactNode {
  const editor = useEditor();
  const given = useDeposit(({ content }) => valueAt(content, 'metadata.subjects'));
  const subjects = Array.isArray(given) ? given : [];
  const words = subjects.map(wordOf).filter(Boolean);
  return (
    <TagsInput
      {...useMarks()}
      label="Keywords"
      description="Press Enter after each."
      value={[...new Set(words)]}
      onChange={(now) =>
        editor.set(
          'metadata.subjects',
          withWords(subjects, now, wordOf, (subject) => ({ subject })),
        )
      }
    />
  );
}

export function Licences(): ReactNode {
  return (
    <Section id="licences" about="What others may do with this work.">
      <ListField path="metadata.rights" noun="licence">
        {(path) => (
          <EntryAt path={path} label="Licence" vocabulary={LICENCES}>
            <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="xs">
              <TextAt path={`${path}.id`} label="SPDX code, if it has one" placeholder="lgpl-3.0-only" />
              <TextAt path={`${path}.title`} label="Name of the licence" translated />
              <TextAt path={`${path}.link`} label="Link to its text" />
            </SimpleGrid>
          </EntryAt>
        )}
      </ListField>
    </Section>
  );
}

export function Funding(): ReactNode {
  return (
    <Section id="funding" about="Who paid for the work, and under which award.">
      <ListField path="metadata.funding" noun="grant">
        {(path) => (
          <>
            <EntryAt path={`${path}.funder`} label="Funder" vocabulary={FUNDERS}>
              <SimpleGrid cols={TWO} spacing="xs">
                <TextAt path={`${path}.funder.name`} label="Name of the funder" />
                <TextAt path={`${path}.funder.id`} label="Its ROR identifier" />
              </SimpleGrid>
            </EntryAt>
            <Award path={`${path}.award`} />
          </>
        )}
      </ListField>
    </Section>
  );
}

function Award({ path }: { path: string }): ReactNode {
  const editor = useEditor();
  const id = useDeposit(({ content }) => textAt(content, `${path}.id`));
  return (
    <SimpleGrid cols={TWO} spacing="xs">
      <TextAt
        path={`${path}.number`}
        label="Award number"
        placeholder={id.split('::').at(-1)}
        // The id is made of the former number, and would go on naming that award.
        onTyped={() => editor.set(`${path}.id`, undefined)}
      />
      <TextAt path={`${path}.title`} label="Award title" translated />
    </SimpleGrid>
  );
}

/** Only for articles, but what has been filled in or is asked for is never hidden. */
export function Journal(): ReactNode {
  const isWanted = useDeposit(
    ({ content, saved, findings }) =>
      /^publication-(article|datapaper)$/.test(textAt(content, 'metadata.resource_type.id')) ||
      [content, saved].some((each) => valueAt(each, JOURNAL) !== undefined) ||
      findings.some(({ place }) => place.section === 'journal'),
  );
  if (!isWanted) return null;
  return (
    <Section id="journal" about="Where the article appeared.">
      <Field input={JOURNAL} findingsFirst>
        <SimpleGrid cols={TWO}>
          <TextField path={`${JOURNAL}.title`} />
          <TextField path={`${JOURNAL}.issn`} />
        </SimpleGrid>
        <SimpleGrid cols={{ base: 1, sm: 3 }}>
          <TextField path={`${JOURNAL}.volume`} />
          <TextField path={`${JOURNAL}.issue`} />
          <TextField path={`${JOURNAL}.pages`} />
        </SimpleGrid>
      </Field>
    </Section>
  );
}
