import { Box, type BoxProps } from '@mantine/core';
import DOMPurify from 'dompurify';
import { type ReactNode, useMemo } from 'react';

const ALLOWED = {
  ALLOWED_TAGS: 'a b blockquote br code em i li ol p pre strong sub sup u ul'.split(' '),
  ALLOWED_ATTR: ['href'],
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
  ALLOWED_URI_REGEXP: /^(https?:|mailto:)/i,
};

/** The one place where users' HTML reaches the page: descriptions and comments. */
export function Prose({ html, ...box }: { html: string } & BoxProps): ReactNode {
  const safe = useMemo(() => ({ __html: DOMPurify.sanitize(html, ALLOWED) }), [html]);
  return <Box className="prose" {...box} dangerouslySetInnerHTML={safe} />;
}

/** What someone has typed, as HTML that shows just that. */
export function typedAsHtml(text: string): string {
  const holder = document.createElement('div');
  holder.textContent = text.trim();
  return holder.innerHTML.replaceAll('\n', '<br>');
}
