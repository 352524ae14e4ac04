import { useMutation, type UseMutationResult, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, type RefObject, use, useEffect, useRef, useSyncExternalStore } from 'react';
import { api, ask, type Schema } from '../api/client';
import { notifyFailure } from '../shared/notify';
import { listAt } from '../shared/record-fields';
import { type Deposit, type DraftEditor, Undecided } from './model/editor';

export const EditorContext = createContext<DraftEditor | null>(null);

export function useEditor(): DraftEditor {
  const editor = use(EditorContext);
  if (!editor) throw new Error('This belongs inside the deposit form.');
  return editor;
}

/** Renders again only when the selected part changes, so that typing stays quick in a large form. */
export function useDeposit<Part>(select: (deposit: Deposit) => Part): Part {
  const editor = useEditor();
  return useSyncExternalStore(editor.subscribe, () => select(editor.state));
}

export function useLength(path: string): number {
  return useDeposit(({ content }) => listAt(content, path).length);
}

/** Work that includes a save. Clashes have their own dialog; other failures are announced. */
export function useSaving<Input = void>(
  work: (input: Input) => Promise<unknown>,
): UseMutationResult<unknown, Error, Input> {
  return useMutation({
    mutationFn: work,
    onError: (error) => {
      if (!(error instanceof Undecided)) notifyFailure(error);
    },
  });
}

export function useCommunityById(id: string | undefined): UseQueryResult<Schema<'Community'>> {
  return useQuery({
    queryKey: ['deposit-community', id],
    enabled: id !== undefined,
    queryFn: () => ask(api.GET('/api/communities/{id}', { params: { path: { id: id ?? '' } } })),
  });
}

/** For the element that a link to this input or row leads to. Its first input takes the focus. */
export function useDestination(input: string, row?: string): RefObject<HTMLDivElement | null> {
  const editor = useEditor();
  const ref = useRef<HTMLDivElement>(null);
  const isSought = useDeposit(({ sought }) => sought?.input === input && sought.row === row);
  useEffect(() => {
    if (!isSought) return;
    // A dialog that is closing returns the focus first.
    const timer = setTimeout(() => {
      editor.update({ sought: undefined });
      const target = ref.current?.querySelector<HTMLElement>(
        ':is(input:not([type=hidden], [type=file]), select, textarea):enabled, [contenteditable=true]',
      );
      (target ?? ref.current)?.focus({ preventScroll: true });
      ref.current?.scrollIntoView({ block: ref.current.offsetHeight > innerHeight / 2 ? 'start' : 'center' });
    }, 50);
    return () => clearTimeout(timer);
  }, [editor, isSought]);
  return ref;
}
