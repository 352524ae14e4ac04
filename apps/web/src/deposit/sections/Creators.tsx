import { Group, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { FORMATS } from '#rules';
import { textAt } from '../../shared/record-fields';
import { ROLES } from '../../shared/vocabularies';
import { ChoiceAt, TermAt, TextAt } from '../fields/inputs';
import { InnerList, ListField } from '../fields/ListField';
import { Section } from '../fields/Section';
import { BLANK_CREATOR } from '../model/content';
import { useDeposit, useEditor } from '../use-deposit';

const KINDS = { personal: 'Person', organizational: 'Organisation' };
const SCHEMES = { orcid: 'ORCID', ror: 'ROR', isni: 'ISNI', gnd: 'GND' };

export function Creators(): ReactNode {
  return (
    <Section id="creators" about="The people or organisations that made this, in the order of citation.">
      <ListField path="metadata.creators" noun="creator" blank={BLANK_CREATOR} ordered>
        {(path) => <Person path={path} />}
      </ListField>
    </Section>
  );
}

export function Contributors(): ReactNode {
  return (
    <Section id="contributors" about="Others who had a part in it. They are not named in its citation.">
      <ListField path="metadata.contributors" noun="contributor" blank={BLANK_CREATOR} ordered>
        {(path) => (
          <Person path={path}>
            <TermAt path={`${path}.role`} label="Role" options={ROLES} />
          </Person>
        )}
      </ListField>
    </Section>
  );
}

function Person({ path, children }: { path: string; children?: ReactNode }): ReactNode {
  return (
    <>
      <Names path={`${path}.person_or_org`} />
      {children}
      <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="xs">
        <InnerList path={`${path}.person_or_org.identifiers`} noun="identifier">
          {(row) => <Identifier path={row} />}
        </InnerList>
        <InnerList path={`${path}.affiliations`} noun="affiliation">
          {(row) => <Affiliation path={row} />}
        </InnerList>
      </SimpleGrid>
    </>
  );
}

function Names({ path }: { path: string }): ReactNode {
  const editor = useEditor();
  const read = (key: string): string => textAt(editor.state.content, `${path}.${key}`);
  const inParts = (): string => [read('family_name'), read('given_name')].filter(Boolean).join(', ');
  const hasOneName = useDeposit(
    () => read('type') === 'organizational' || (read('name') !== '' && !inParts()),
  );
  // Other systems show `name`, so it must follow its parts.
  const followParts = (): void => {
    if (read('name')) editor.set(`${path}.name`, inParts() || undefined);
  };
  const changeKind = (kind: string): void => {
    const name = read('name') || inParts();
    const isPerson = kind === 'personal';
    editor.set(`${path}.name`, (!isPerson && name) || undefined);
    editor.set(`${path}.family_name`, (isPerson && name) || undefined);
    editor.set(`${path}.given_name`, undefined);
  };
  return (
    <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="xs">
      {hasOneName ? (
        <TextAt path={`${path}.name`} label="Name" />
      ) : (
        <>
          <TextAt path={`${path}.given_name`} label="Given names" onTyped={followParts} />
          <TextAt path={`${path}.family_name`} label="Family name" onTyped={followParts} />
        </>
      )}
      <ChoiceAt path={`${path}.type`} label="Kind" options={KINDS} onChosen={changeKind} />
    </SimpleGrid>
  );
}

function Identifier({ path }: { path: string }): ReactNode {
  const editor = useEditor();
  // The start of an ORCID can look like a whole GND number, so that one is never guessed.
  const recognise = (text: string): void => {
    if (textAt(editor.state.content, `${path}.scheme`)) return;
    const scheme = (['orcid', 'ror', 'isni'] as const).find((candidate) => FORMATS[candidate](text));
    if (scheme) editor.set(`${path}.scheme`, scheme);
  };
  return (
    <Group gap="xs" wrap="nowrap" style={{ display: 'grid', gridTemplateColumns: '1fr 6.5rem' }}>
      <TextAt path={`${path}.identifier`} label="Identifier" onTyped={recognise} />
      <ChoiceAt path={`${path}.scheme`} label="Scheme" options={SCHEMES} />
    </Group>
  );
}

function Affiliation({ path }: { path: string }): ReactNode {
  const id = useDeposit(({ content }) => textAt(content, `${path}.id`));
  return <TextAt path={`${path}.name`} label={id ? `Affiliation (${id})` : 'Affiliation'} />;
}
