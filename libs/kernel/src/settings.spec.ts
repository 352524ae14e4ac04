import { Settings } from './settings.js';

test.each([
  [{}, 'http://127.0.0.1:3000/api'],
  [{ PORT: ' ', HOST: '' }, 'http://127.0.0.1:3000/api'],
  [{ PORT: '80', HOST: '::1' }, 'http://[::1]:80/api'],
  [{ IMPRIMATUR_PUBLIC_URL: 'https://example.org/data/' }, 'https://example.org/data/api'],
])('with %j links start at %s', (env, apiUrl) => {
  expect(new Settings(env, '/data').apiUrl).toBe(apiUrl);
});

test.each([
  ['PORT', '65536'],
  ['PORT', '-1'],
  ['DATABASE_URL', 'localhost/db'],
  ['IMPRIMATUR_PUBLIC_URL', 'example.org'],
  ['IMPRIMATUR_PUBLIC_URL', 'https://exa mple.org'],
  ['IMPRIMATUR_MAX_FILE_BYTES', '5GB'],
  ['IMPRIMATUR_LOG_LEVEL', 'loud'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => new Settings({ [name]: value }, '/data')).toThrow(name);
});
