import { Anchor, Box, Button, Stack, Text } from '@mantine/core';
import { Fragment, type ReactNode, useState } from 'react';
import { type Json, orcidUrl, rorUrl } from '#rules';
import { creatorName, listAt, textAt } from '../shared/record-fields';

const AUTHORS_AT_FIRST = 20;

const nameOf = (affiliation: Json): string => textAt(affiliation, 'name') || textAt(affiliation, 'id');

/** The byline, with numbered affiliations as a paper has them. */
export function Authors({ creators }: { creators: Json[] }): ReactNode {
  const [all, setAll] = useState(false);
  const shown = all ? creators : creators.slice(0, AUTHORS_AT_FIRST);
  const named = shown.flatMap((creator) => listAt(creator, 'affiliations')).filter(nameOf);
  const places = [...new Map(named.map((affiliation) => [nameOf(affiliation), affiliation]))];
  const numbers = new Map(places.map(([name], index) => [name, index + 1]));
  return (
    <Stack gap={4} role="group" aria-label="Authors">
      <Text>
        {shown.map((creator, index) => (
          <Fragment key={index}>
            {index > 0 && ', '}
            <Author creator={creator} numbers={numbers} />
          </Fragment>
        ))}{' '}
        {creators.length > AUTHORS_AT_FIRST && (
          <Button variant="default" size="compact-xs" aria-expanded={all} onClick={() => setAll(!all)}>
            {all ? 'Show fewer' : `Show all ${creators.length.toLocaleString('en')}`}
          </Button>
        )}
      </Text>
      <Box fz="sm" c="dimmed">
        {places.map(([name, affiliation], index) => {
          const ror = rorUrl(textAt(affiliation, 'id'));
          return (
            <div key={name}>
              <sup>{index + 1}</sup>{' '}
              {ror ? (
                <Anchor href={ror} rel="noreferrer" inherit underline="always" c="inherit">
                  {name}
                </Anchor>
              ) : (
                name
              )}
            </div>
          );
        })}
      </Box>
    </Stack>
  );
}

function Author({ creator, numbers }: { creator: Json; numbers: Map<string, number> }): ReactNode {
  const name = creatorName(creator);
  const [orcid] = listAt(creator, 'person_or_org.identifiers')
    .filter((entry) => /^(orcid)?$/i.test(textAt(entry, 'scheme')))
    .flatMap((entry) => orcidUrl(textAt(entry, 'identifier')) ?? []);
  const marks = new Set(listAt(creator, 'affiliations').flatMap((each) => numbers.get(nameOf(each)) ?? []));
  return (
    <>
      <Text span inherit fw={500}>
        {name}
      </Text>
      {marks.size > 0 && <sup>{[...marks].join(',')}</sup>}
      {orcid && (
        <a className="orcid" href={orcid} rel="noreferrer" aria-label={`iD: the ORCID of ${name}`}>
          iD
        </a>
      )}
    </>
  );
}
