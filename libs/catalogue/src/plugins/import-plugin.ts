import { statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isObject } from '#rules';

/** The default export of a file or a package. */
export async function importPlugin(name: string): Promise<unknown> {
  const { default: exported } = (await import(await locate(name))) as { default?: unknown };
  // A module that was compiled to CommonJS has its default export one level down.
  return isObject(exported) && exported.__esModule === true ? exported.default : exported;
}

async function locate(name: string): Promise<string> {
  const path = resolve(name);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(path).href;
  if (name.startsWith('.') || isAbsolute(name)) throw new Error(`There is no file ${path}.`);

  // Node's own resolver can start only from this file, not from the working folder.
  const { resolve: resolvePackage } = await import('import-meta-resolve');
  for (const base of [pathToFileURL(`${process.cwd()}/`).href, import.meta.url]) {
    try {
      return resolvePackage(name, base);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    }
  }
  throw new Error(`There is no file ${path}, and no package of that name is installed.`);
}
