import { Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { typedAsHtml } from '../shared/Prose';

interface Props {
  label: string;
  description?: string;
  /** Read once, at the start. */
  html: string;
  onChange: (html: string) => void;
}

/** Plain typing for a field that is stored as HTML. Formatting that came through the API is kept, as HTML. */
export function ProseInput({ label, description, html, onChange }: Props): ReactNode {
  const [plain] = useState(() => plainTextOf(html));
  return (
    <Textarea
      label={label}
      description={plain === undefined ? 'This text has formatting, so it is shown as HTML.' : description}
      rows={3}
      resize="vertical"
      defaultValue={plain ?? html}
      onChange={({ currentTarget: { value } }) => {
        onChange(plain === undefined ? value : typedAsHtml(value));
      }}
    />
  );
}

function plainTextOf(html: string): string | undefined {
  const lines = html.replace(/<br\s*\/?>/gi, '\n');
  if (/<[a-z/!]/i.test(lines)) return undefined;
  return new DOMParser().parseFromString(lines, 'text/html').body.textContent;
}
