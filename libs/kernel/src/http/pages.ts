import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';

const BUILT_PAGES = join(
  createRequire(import.meta.url).resolve('imprimatur/package.json'),
  '../dist/apps/web',
);
const SECTIONS = [
  'account',
  'admin',
  'communities',
  'inbox',
  'records',
  'requests',
  'sign-in',
  'uploads',
  'welcome',
];

/** Serves the web app. It finds the page for a path by itself, so all its paths get the same document. */
export async function servePages(fastify: FastifyInstance): Promise<void> {
  // The names of these files change with their content.
  await fastify.register(fastifyStatic, {
    root: join(BUILT_PAGES, 'assets'),
    prefix: '/assets/',
    decorateReply: false,
    immutable: true,
    maxAge: '1y',
  });
  for (const path of ['/', ...SECTIONS.flatMap((section) => [`/${section}`, `/${section}/*`])]) {
    fastify.get(path, (_request, reply) => webPage(reply));
  }
}

/** The web app's document with `head` in it. Sets the headers that go with it. */
export async function webPage(reply: FastifyReply, head = '<title>Imprimatur</title>'): Promise<string> {
  const shell = await readFile(join(BUILT_PAGES, 'index.html'), 'utf8');
  // The component library and the JSON editor write style elements.
  const nonce = randomBytes(16).toString('base64');
  void reply.headers({
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-store',
    'content-security-policy': `${String(reply.getHeader('content-security-policy'))};style-src 'self' 'nonce-${nonce}'`,
  });
  return shell.replace('<!-- head -->', () => `<meta name="style-nonce" nonce="${nonce}" />\n${head}`);
}
