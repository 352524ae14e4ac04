import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Deposit } from '../model/editor';
import { useEditor } from '../use-deposit';

/** A link to an input, a row or a section of the form, which also turns a list to the right page. */
export function Jump({
  to,
  children,
}: {
  to: NonNullable<Deposit['sought']>;
  children: ReactNode;
}): ReactNode {
  const editor = useEditor();
  return (
    <Anchor
      href={`#${to.input}`}
      inherit
      underline="always"
      onClick={(event) => {
        event.preventDefault();
        editor.update({ sought: to });
      }}
    >
      {children}
    </Anchor>
  );
}

/** A link to a run in the list at the foot of the form. */
export function RunLink({ runId, children }: { runId: string; children: ReactNode }): ReactNode {
  return (
    <Anchor
      href={`#run-${runId}`}
      inherit
      underline="always"
      onClick={(event) => {
        event.preventDefault();
        const run = document.getElementById(`run-${runId}`) ?? document.getElementById('section-checks');
        run?.setAttribute('tabindex', '-1');
        run?.focus({ preventScroll: true });
        run?.scrollIntoView();
      }}
    >
      {children}
    </Anchor>
  );
}
