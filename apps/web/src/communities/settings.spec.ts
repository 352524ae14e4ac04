import { bodyOf, slugFrom } from './settings.js';

test.each([
  ['Ocean data', 'ocean-data'],
  ['  Études & Données (2024)! ', 'etudes-donnees-2024'],
  ['海洋', ''],
  ['x'.repeat(250), 'x'.repeat(100)],
])('the short name suggested for %j', (title, slug) => {
  expect(slugFrom(title)).toBe(slug);
});

test('a save holds only what was changed, and keeps the metadata that the form does not show', () => {
  const present = { title: 'Ocean', description: 'Old', funding: [{ funder: { id: 'f' } }] };
  expect(bodyOf({ description: '', auto_accept: false, accept_reply: '' }, present)).toEqual({
    metadata: { ...present, description: '' },
    access: { auto_accept: false },
    children: { accept_reply: '' },
  });
});
