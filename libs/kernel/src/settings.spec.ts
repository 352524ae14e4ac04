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
  ['IMPRIMATUR_DISK_RESERVE_BYTES', '10%'],
  ['IMPRIMATUR_TRUSTED_PROXIES', 'proxy.example.org'],
  ['IMPRIMATUR_TRUSTED_PROXIES', 'loopback,10.0.0.0/33'],
  ['IMPRIMATUR_TRUSTED_PROXIES', '0.0.0.0/0'],
  ['IMPRIMATUR_TRUSTED_PROXIES', 'true'],
  ['IMPRIMATUR_LOG_LEVEL', 'loud'],
  ['REDIS_URL', 'localhost:6379'],
  ['REDIS_URL', 'redis://'],
  ['REDIS_URL', 'redis://localhost/jobs'],
  ['SMTP_URL', 'mail.example.org:25'],
  ['SMTP_URL', 'smtp://'],
  ['IMPRIMATUR_MAIL_FROM', 'Imprimatur'],
  ['IMPRIMATUR_MAIL_FROM', 'a@example.org, b@example.org'],
  ['IMPRIMATUR_MAIL_FROM', 'Two\nlines <a@example.org>'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => new Settings({ [name]: value }, '/data')).toThrow(name);
});

test.each([
  [{}, 'Imprimatur', 'noreply@localhost'],
  [{ IMPRIMATUR_PUBLIC_URL: 'https://data.example.org:8443/x' }, 'Imprimatur', 'noreply@data.example.org'],
  [{ IMPRIMATUR_PUBLIC_URL: 'http://[::1]:3000' }, 'Imprimatur', 'noreply@localhost'],
  [{ IMPRIMATUR_PUBLIC_URL: 'http://127.0.0.1' }, 'Imprimatur', 'noreply@localhost'],
  [{ IMPRIMATUR_MAIL_FROM: 'desk@example.org' }, '', 'desk@example.org'],
  [{ IMPRIMATUR_MAIL_FROM: '"Data, Desk" <desk@example.org>' }, 'Data, Desk', 'desk@example.org'],
])('with %j mail comes from "%s" at %s', (env, name, address) => {
  expect(new Settings(env, '/data').mailFrom).toEqual({ name, address });
});

test('a password that breaks its URL is blamed, and not shown', () => {
  const DATABASE_URL = 'postgres://postgres:Zk3/aB+9=@postgres/postgres';
  expect(() => new Settings({ DATABASE_URL }, '/data')).toThrow(/^DATABASE_URL(?!.*Zk3).*%2F/);
});

test.each(['smpt://me:hunter2@example.org', 'smtp://me:hunter2@/'])(
  'refusing %s does not show the password',
  (SMTP_URL) => {
    expect(() => new Settings({ SMTP_URL }, '/data')).toThrow(/^SMTP_URL(?!.*hunter2)/);
  },
);

const DATACITE = {
  IMPRIMATUR_DATACITE_URL: 'https://api.example.org',
  IMPRIMATUR_DATACITE_USER: 'UNI.REPO',
  IMPRIMATUR_DATACITE_PASSWORD: 'hunter2',
  IMPRIMATUR_DATACITE_PREFIX: '10.1234',
  IMPRIMATUR_PUBLIC_URL: 'https://data.example.org',
};

test.each([
  ...Object.keys(DATACITE).map((name) => [name, '']),
  ['IMPRIMATUR_DATACITE_URL', 'http://api.example.org'],
  ['IMPRIMATUR_DATACITE_URL', 'https://me:hunter2@api.example.org'],
  ['IMPRIMATUR_DATACITE_PREFIX', '10.1234/'],
])('a DataCite account with %s=%s is refused by name', (name, value) => {
  expect(new Settings(DATACITE, '/data').dataCite?.prefix).toBe('10.1234');
  expect(() => new Settings({ ...DATACITE, [name]: value }, '/data')).toThrow(
    new RegExp(`^(?!.*hunter2).*${name}`),
  );
});
