import { json, jsonParseLinter } from '@codemirror/lang-json';
import { linter } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { Box, Text } from '@mantine/core';
import CodeMirror from '@uiw/react-codemirror';
import { type ReactNode, useId, useMemo } from 'react';
import { STYLE_NONCE } from '../shared/style-nonce';

interface Props {
  label: string;
  value: string;
  /** Called for what the user types, not for a new `value`. Without it the text is read-only. */
  onChange?: (text: string) => void;
}

const SETUP = {
  foldGutter: false,
  autocompletion: false,
  highlightActiveLine: false,
  highlightSelectionMatches: false,
};

const EXTENSIONS = [
  json(),
  linter(jsonParseLinter()),
  EditorView.lineWrapping,
  EditorView.cspNonce.of(STYLE_NONCE),
  EditorView.theme({
    '&': {
      border: '1px solid var(--mantine-color-gray-4)',
      borderRadius: 'var(--mantine-radius-md)',
      fontSize: 'var(--mantine-font-size-xs)',
      overflow: 'hidden',
    },
    '&.cm-focused': { outline: '2px solid var(--mantine-primary-color-filled)' },
    // Typing over a background makes Chromium copy it into a style attribute, which the page's policy forbids.
    '.cm-matchingBracket, .cm-nonmatchingBracket': { backgroundColor: 'transparent !important' },
    '&.cm-focused .cm-matchingBracket': { outline: '1px solid var(--mantine-color-gray-5)' },
    '.cm-gutters': { color: 'var(--mantine-color-dimmed)' },
  }),
];

export function JsonEditor({ label, value, onChange }: Props): ReactNode {
  const labelId = useId();
  const extensions = useMemo(
    () => [...EXTENSIONS, EditorView.contentAttributes.of({ 'aria-labelledby': labelId, tabindex: '0' })],
    [labelId],
  );
  return (
    <Box miw={0}>
      <Text id={labelId} size="sm" fw={500} mb={4}>
        {label}
      </Text>
      <CodeMirror
        value={value}
        onChange={onChange}
        readOnly={!onChange}
        extensions={extensions}
        basicSetup={SETUP}
        // Tab must move on to the next control.
        indentWithTab={false}
        minHeight="5rem"
        maxHeight="70vh"
      />
    </Box>
  );
}
