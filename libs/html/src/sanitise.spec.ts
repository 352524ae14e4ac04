import { safeHtml } from './sanitise.js';

it.each([
  ['500 open tags', `${'<b>'.repeat(500)}x`, `${'<b>'.repeat(500)}x${'</b>'.repeat(500)}`],
  ['a long list', `<ul>${'<li>x'.repeat(5000)}`, `<ul>${'<li>x</li>'.repeat(5000)}</ul>`],
  ['many breaks', '<br>'.repeat(5000), '<br />'.repeat(5000)],
  ['an excited link', '<a href="/!!!!!!!!!!!!!!">x</a>', '<a href="/!!!!!!!!!!!!!!">x</a>'],
])('keeps the markup of %s', (_, html, safe) => {
  expect(safeHtml(html)).toBe(safe);
});

it.each([
  ['open tags', '<b>'.repeat(33_000)],
  ['tags that are dropped', '<x>'.repeat(33_000)],
  ['contexts that are never left', '<b><svg></b>'.repeat(30_000)],
  ['comments in a link', `<a href="${'&lt;! ---->'.repeat(5000)}">`],
])('leaves only harmless text of too many %s', (_, start) => {
  const safe = safeHtml(`${start}kept <img src="x>" onerror=alert(1)><<script>script>`);
  expect(safe).toContain('kept');
  expect(safe).not.toMatch(/[<>]/);
});

it('cuts a text off after a mebibyte, and says so', () => {
  expect(safeHtml('x'.repeat(2 ** 21))).toBe(`${'x'.repeat(2 ** 20)}…`);
});
