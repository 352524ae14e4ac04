import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { schemeOfWork } from '#rules';
import { DATE_TYPES, RELATIONS } from '../../shared/vocabularies';
import { ChoiceAt, TermAt, TextAt } from '../fields/inputs';
import { ListField } from '../fields/ListField';
import { Section } from '../fields/Section';
import { useEditor } from '../use-deposit';

const THREE = { base: 1, sm: 3 };
// prettier-ignore
const SCHEMES = {
  doi: 'DOI', url: 'Web address', arxiv: 'arXiv', handle: 'Handle', isbn: 'ISBN', issn: 'ISSN', pmid: 'PubMed', ark: 'ARK',
  urn: 'URN', other: 'Other',
};

export function RelatedWorks(): ReactNode {
  const editor = useEditor();
  return (
    <Section id="related" about="Articles, data and software that belong with this.">
      <ListField path="metadata.related_identifiers" noun="related work">
        {(path) => (
          <SimpleGrid cols={THREE} spacing="xs">
            <TermAt path={`${path}.relation_type`} label="This record…" options={RELATIONS} />
            <TextAt
              path={`${path}.identifier`}
              label="Its identifier or address"
              onTyped={(text) => editor.set(`${path}.scheme`, schemeOfWork(text.trim()))}
            />
            <ChoiceAt path={`${path}.scheme`} label="Kind of identifier" options={SCHEMES} />
          </SimpleGrid>
        )}
      </ListField>
    </Section>
  );
}

export function Dates(): ReactNode {
  return (
    <Section id="dates" about="Other days and periods that matter, such as when the data were collected.">
      <ListField path="metadata.dates" noun="date">
        {(path) => (
          <SimpleGrid cols={THREE} spacing="xs">
            <TermAt path={`${path}.type`} label="What happened" options={DATE_TYPES} />
            <TextAt path={`${path}.date`} label="When" placeholder="2024-05-17 or 2023/2024" />
            <TextAt path={`${path}.description`} label="Note" />
          </SimpleGrid>
        )}
      </ListField>
    </Section>
  );
}
