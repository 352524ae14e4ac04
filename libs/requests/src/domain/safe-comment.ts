import type { Written } from '#contracts';
import { Invalid, markdownInTurn, safeHtmlInTurn } from '#kernel';

/** Sanitised HTML with some text in it. Sanitising takes time, so it comes before a lock is taken. */
export interface SafeComment {
  html: string;
  /** What it was made from, for its author to edit. */
  markdown?: string;
}

export async function safeComment({ content = '', format }: Written): Promise<SafeComment> {
  const markdown = format === 'markdown' ? content : undefined;
  const html = await (markdown === undefined ? safeHtmlInTurn(content) : markdownInTurn(markdown));
  if (html.trim() === '')
    throw Invalid.field('payload.content', 'The comment has no text once unsafe markup is removed.');
  return { html, markdown };
}

/** For one that comes with an action, where a blank one is none. */
export async function optionalComment(written: Written | undefined): Promise<SafeComment | undefined> {
  return written?.content?.trim() ? safeComment(written) : undefined;
}
