import { Anchor, Grid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { Empty } from '../shared/Empty';
import { Page } from '../shared/Page';
import { Prose } from '../shared/Prose';
import { textAt } from '../shared/record-fields';
import { SearchList } from '../shared/SearchList';
import { Section } from '../shared/Section';
import { PublishedRecords } from './RecordSearch';

export function Welcome(): ReactNode {
  return (
    <Page title="Research records, checked by their communities">
      <Text size="lg" c="dimmed" maw={720} mb="md">
        Each community here sets its own standards, and what is submitted to it is checked against them.
        Browse freely, or{' '}
        <Anchor component={Link} to="/sign-in" inherit underline="always">
          sign in to upload or curate
        </Anchor>
        .
      </Text>
      <Grid gap="xl">
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          <Section title="Latest records">
            <PublishedRecords />
          </Section>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }} miw={0}>
          <Section title="Communities">
            <SearchList
              name="welcome-communities"
              load={(query) => ask(api.GET('/api/communities', { params: { query } }))}
              empty={<Empty title="No communities yet" />}
            >
              {(community) => (
                <>
                  <Anchor component={Link} to={`/communities/${community.slug}`} fw={600}>
                    {textAt(community, 'metadata.title')}
                  </Anchor>
                  <Prose html={textAt(community, 'metadata.description')} fz="sm" c="dimmed" />
                </>
              )}
            </SearchList>
          </Section>
        </Grid.Col>
      </Grid>
    </Page>
  );
}
