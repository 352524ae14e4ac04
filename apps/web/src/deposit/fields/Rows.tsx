import { Checkbox, Group, Pagination } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import { useDeposit, useEditor } from '../use-deposit';
import { Field } from './Field';

const PAGE_SIZE = 10;

interface Props {
  input: string;
  rows: string[];
  /** What one row is, for those who cannot see it. */
  noun: string;
  children: (row: string) => ReactNode;
  footer?: ReactNode;
}

/** A list with findings on its rows. Only one page is rendered, however long it is. */
export function Rows({ input, rows, noun, children, footer }: Props): ReactNode {
  const editor = useEditor();
  const [wantedPage, setPage] = useState(1);
  const [filtering, setFiltering] = useState(false);
  const findings = useDeposit((deposit) => deposit.findings);
  const sought = useDeposit(({ sought }) => (sought?.input === input ? sought.row : undefined));
  const present = new Set(rows);
  const flagged = new Set(findings.flatMap(({ place }) => (place.input === input ? (place.row ?? []) : [])));
  const canFilter = rows.length > PAGE_SIZE && flagged.size > 0;
  const listed = filtering && canFilter ? rows.filter((row) => flagged.has(row)) : rows;
  const pages = Math.max(1, Math.ceil(listed.length / PAGE_SIZE));
  const page = Math.min(wantedPage, pages);

  const isLost = sought !== undefined && !present.has(sought);
  if (sought !== undefined && !isLost) {
    const soughtPage = Math.floor(listed.indexOf(sought) / PAGE_SIZE) + 1;
    if (soughtPage === 0) setFiltering(false);
    else if (soughtPage !== wantedPage) setPage(soughtPage);
  }
  useEffect(() => {
    if (isLost) editor.update({ sought: { input } });
  }, [editor, input, isLost]);

  return (
    <Field input={input} hasRow={(row) => present.has(row)} findingsFirst>
      {listed.length > 0 && (
        <ul className="rows">
          {listed.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((row) => (
            <li key={row}>
              <Field input={input} row={row}>
                {children(row)}
              </Field>
            </li>
          ))}
        </ul>
      )}
      {rows.length > PAGE_SIZE && (
        <Group justify="space-between">
          <Pagination
            size="sm"
            total={pages}
            value={page}
            onChange={setPage}
            getControlProps={(control) => ({ 'aria-label': `${control} page of ${noun}s` })}
          />
          {canFilter && (
            <Checkbox
              label={`Only ${noun}s with findings`}
              checked={filtering}
              onChange={({ target }) => setFiltering(target.checked)}
            />
          )}
        </Group>
      )}
      {footer}
    </Field>
  );
}
