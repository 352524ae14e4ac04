import { BUILT_IN_CHECKS, Catalogue } from './catalogue.js';
import { adaptPlugin } from './plugins/adapt.js';
import { definitionsIn } from './plugins/definition.js';
import { importPlugin } from './plugins/import-plugin.js';
import { asError } from './plugins/plain-data.js';

/** The built-in checks, and those of the modules that IMPRIMATUR_PLUGINS lists. */
export async function loadCatalogue(plugins = ''): Promise<Catalogue> {
  const checks = [...BUILT_IN_CHECKS];
  const owners = new Map(checks.map(({ id }) => [id, 'a built-in check']));
  const names = plugins.split(',').map((name) => name.trim());
  for (const name of names.filter(Boolean)) {
    try {
      for (const definition of definitionsIn(await importPlugin(name))) {
        const owner = owners.get(definition.id);
        if (owner) throw new Error(`The id "${definition.id}" is taken by ${owner}.`);
        owners.set(definition.id, `a check in ${name}`);
        checks.push(adaptPlugin(definition));
      }
    } catch (error) {
      throw new Error(
        `The plugin ${name} in IMPRIMATUR_PLUGINS cannot be loaded: ${asError(error).message}`,
        {
          cause: error,
        },
      );
    }
  }
  return new Catalogue(checks);
}
