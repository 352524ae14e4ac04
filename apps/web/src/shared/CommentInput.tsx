import { Textarea, type TextareaProps } from '@mantine/core';
import type { ReactNode } from 'react';

export function asComment(text: string): { content: string; format: 'markdown' } {
  return { content: text, format: 'markdown' };
}

export function CommentInput({
  onText,
  ...input
}: TextareaProps & { onText: (text: string) => void }): ReactNode {
  return (
    <Textarea
      rows={4}
      resize="vertical"
      description="Markdown works: **bold**, lists and links."
      inputWrapperOrder={['label', 'input', 'description', 'error']}
      onChange={({ currentTarget }) => onText(currentTarget.value)}
      {...input}
    />
  );
}
