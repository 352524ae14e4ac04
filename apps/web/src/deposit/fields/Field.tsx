import { Button, Stack } from '@mantine/core';
import { createContext, type ReactNode, use, useId, useState } from 'react';
import { FindingNote } from '../findings/FindingNote';
import { isTouched } from '../model/findings';
import { useDeposit, useDestination } from '../use-deposit';

const AT_A_TIME = 10;

interface Marks {
  'aria-details'?: string;
  error?: boolean;
}

const MarksContext = createContext<Marks>({});

/** Ties an input to the findings of the field around it. */
export function useMarks(): Marks {
  return use(MarksContext);
}

interface Props {
  input: string;
  row?: string;
  /** Of a list: whether a row is there to show its own findings. */
  hasRow?: (row: string) => boolean;
  findingsFirst?: boolean;
  children?: ReactNode;
}

/** Inputs with their findings: the place that the summary leads to. */
export function Field({ input, row, hasRow, findingsFirst, children }: Props): ReactNode {
  const id = useId();
  const ref = useDestination(input, row);
  const [shown, setShown] = useState(AT_A_TIME);
  const findings = useDeposit((deposit) => deposit.findings).filter(
    ({ place }) =>
      place.input === input &&
      (place.row === row || (place.row !== undefined && hasRow?.(place.row) === false)),
  );
  const hasError = useDeposit(({ saved, content }) =>
    findings.some(
      (found) => found.severity === 'error' && !found.excused && !isTouched(found, saved, content),
    ),
  );
  const isOneInput = row === undefined && !hasRow && !findingsFirst;
  const notes = findings.length > 0 && (
    <Stack gap={6} id={id}>
      {findings.slice(0, shown).map((finding, index) => (
        <FindingNote key={`${String(index)} ${finding.origin?.runId ?? ''}`} finding={finding} />
      ))}
      {findings.length > shown && (
        <Button variant="subtle" size="xs" onClick={() => setShown(shown + AT_A_TIME)}>
          Show more findings ({findings.length - shown})
        </Button>
      )}
    </Stack>
  );
  return (
    <Stack ref={ref} tabIndex={-1} gap="xs" data-field={row === undefined ? input : `${input}.${row}`}>
      {findingsFirst && notes}
      <MarksContext value={notes ? { 'aria-details': id, error: hasError && isOneInput } : {}}>
        {children}
      </MarksContext>
      {!findingsFirst && notes}
    </Stack>
  );
}
