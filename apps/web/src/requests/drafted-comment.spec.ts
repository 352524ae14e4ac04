import { fromMarkdown } from '#html';
import { draftedComment } from './drafted-comment';

test.each(['__init__.py', '_a_ and a_b_c', '*.csv or *.tsv', '[a](b) <i> `c` &amp;', '# 1', '~~a~~ \\'])(
  'a finding that names %s stays as it is',
  (message) => {
    const drafted = draftedComment({ hits: [{ result: { diagnostics: [{ severity: 'error', message }] } }] });
    const escaped = message.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    expect(fromMarkdown(drafted)).toContain(`<li>${escaped}</li>`);
  },
);
