import { Box, type BoxProps } from '@mantine/core';
import { DomUtils, parseDocument } from 'htmlparser2';
import { createElement, Fragment, type ReactNode, useMemo } from 'react';

const KEPT = 'a b blockquote br code em i li ol p pre s strong sub sup table tbody td th thead tr u ul'.split(
  ' ',
);
const OF_ROWS = ['table', 'thead', 'tbody', 'tr'];
const DROPPED_WITH_CONTENT = ['script', 'style', 'template'];
const MAX_DEPTH = 50;

type ParsedNode = ReturnType<typeof parseDocument>['children'][number];

/**
 * The one place where users' HTML reaches the page: descriptions and comments. It is rebuilt from known elements,
 * and never given to the browser's parser, which would report each `style` and `onerror` in it as a breach of policy.
 */
export function Prose({ html, ...box }: { html: string } & BoxProps): ReactNode {
  const content = useMemo(() => rebuild(parseDocument(html).children, 0), [html]);
  return (
    <Box
      className={/<(p|br|ul|ol|pre|table|blockquote|div)\b/i.test(html) ? 'prose' : 'prose prose-lines'}
      {...box}
    >
      {content}
    </Box>
  );
}

function rebuild(nodes: ParsedNode[], depth: number): ReactNode[] {
  return nodes.map((node, key) => {
    if (DomUtils.isText(node)) return node.data;
    if (!DomUtils.isTag(node) || DROPPED_WITH_CONTENT.includes(node.name) || depth > MAX_DEPTH) return null;
    if (node.name === 'br') return <br key={key} />;
    if (node.name === 'hr') return <hr key={key} />;
    const children = rebuild(
      OF_ROWS.includes(node.name) ? node.children.filter(DomUtils.isTag) : node.children,
      depth + 1,
    );
    if (!KEPT.includes(node.name)) return <Fragment key={key}>{children}</Fragment>;
    const { href = '', start = '' } = node.attribs;
    return createElement(
      node.name,
      {
        key,
        ...(node.name === 'a' && /^(https?|mailto):/i.test(href) && { href }),
        ...(node.name === 'ol' && /^\d+$/.test(start) && { start }),
      },
      children,
    );
  });
}

/** What someone has typed, as HTML that shows just that. */
export function typedAsHtml(text: string): string {
  const holder = document.createElement('div');
  holder.textContent = text.trim();
  return holder.innerHTML.replaceAll('\n', '<br>');
}
