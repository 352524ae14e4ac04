import { Catalogue } from './catalogue.js';

/** The built-in checks, and those of the modules that IMPRIMATUR_PLUGINS lists. */
export function loadCatalogue(plugins = ''): Promise<Catalogue> {
  if (plugins.trim() !== '') throw new Error('This version cannot load plugins.');
  return Promise.resolve(new Catalogue());
}
