import { Autocomplete, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { FUNDERS } from '../shared/vocabularies';

export interface Award {
  /** A known funder's name, or a ROR id. */
  funder: string;
  number: string;
}

export function awardId({ funder, number }: Award): string | undefined {
  if (!funder && !number) return undefined;
  const known = Object.keys(FUNDERS).find((id) => FUNDERS[id] === funder.trim());
  const ror = funder.trim().replace(/^(https?:\/\/)?ror\.org\//, '');
  if (!known && /\s/.test(ror))
    throw new Error('Pick the funder from the list, or give its ROR id from ror.org.');
  return `${known ?? ror}::${number.trim()}`;
}

interface Props {
  award: Award;
  change: (changes: Partial<Award>) => void;
  required: boolean;
}

export function AwardFields({ award, change, required }: Props): ReactNode {
  const needed = required || award.funder !== '' || award.number !== '';
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }}>
      <Autocomplete
        label="Funder"
        description="Pick one, or give its ROR id."
        data={Object.values(FUNDERS)}
        required={needed}
        value={award.funder}
        onChange={(funder) => {
          change({ funder });
        }}
      />
      <TextInput
        label="Grant number"
        description="As in the grant agreement."
        required={needed}
        value={award.number}
        onChange={(event) => {
          change({ number: event.currentTarget.value });
        }}
      />
    </SimpleGrid>
  );
}
