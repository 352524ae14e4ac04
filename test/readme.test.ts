import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { useServer } from './support/server.js';

const readme = readFileSync('README.md', 'utf8');
const server = useServer();

test('the walk-through prints what its comments say', async () => {
  const section = readme.split(/^## /m).find((text) => text.startsWith('Walk-through'));
  const script = [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join('');
  const promised = [...script.matchAll(/^# (.*)$/gm)].map(([, line]) => line);
  const env = { PATH: process.env.PATH, API: `${server.url}/api`, TOKEN: server.admin.token };
  const { stdout } = await promisify(execFile)('sh', ['-eu', '-c', script], { env });
  expect(promised).toContain('accepted');
  expect(stdout.trimEnd().split('\n')).toEqual(promised);
});

test('it links to every page of the docs, and to no missing file', () => {
  const links = [...readme.matchAll(/\]\((?!http)([^)#]+)/g)].map(([, path]) => path);
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
  expect(links).toEqual(expect.arrayContaining(pages.map((name) => `docs/${name}`)));
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
