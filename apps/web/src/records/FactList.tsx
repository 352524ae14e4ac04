import { Anchor, Box, Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Fact, Line } from './record-facts';

const LINES_AT_FIRST = 10;

export function FactList({ facts }: { facts: Fact[] }): ReactNode {
  return (
    <Stack component="dl" gap="xs" m={0} fz="sm">
      {facts.map(([label, lines]) => (
        <Group key={label} align="flex-start" gap={0}>
          <Text component="dt" inherit c="dimmed" w="9rem">
            {label}
          </Text>
          <Box component="dd" m={0} flex="1 1 15rem" miw={0}>
            <Lines lines={lines} />
          </Box>
        </Group>
      ))}
    </Stack>
  );
}

function Lines({ lines }: { lines: Line[] }): ReactNode {
  const [all, setAll] = useState(false);
  return (
    <>
      {(all ? lines : lines.slice(0, LINES_AT_FIRST)).map((line, index) => (
        <div key={index}>
          {typeof line === 'string' ? (
            line
          ) : (
            <>
              {line.before && `${line.before} `}
              <Anchor href={line.href} rel="noreferrer" inherit underline="always">
                {line.text}
              </Anchor>
            </>
          )}
        </div>
      ))}
      {lines.length > LINES_AT_FIRST && (
        <Button variant="default" size="compact-xs" mt={4} aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `Show all ${lines.length.toLocaleString('en')}`}
        </Button>
      )}
    </>
  );
}
