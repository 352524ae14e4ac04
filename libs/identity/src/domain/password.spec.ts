import { hashPassword, passwordMatches } from './password.js';

test('a salted hash matches its password alone, however the accents were typed', async () => {
  const stored = await hashPassword('caf\u00e9 au lait');
  expect(await hashPassword('caf\u00e9 au lait')).not.toBe(stored);
  expect(await passwordMatches('cafe\u0301 au lait', stored)).toBe(true);
  expect(await passwordMatches('cafe au lait', stored)).toBe(false);
});

test('nothing matches an account without a password', async () => {
  expect(await passwordMatches('', null)).toBe(false);
});
