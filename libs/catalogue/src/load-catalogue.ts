import { BUILT_IN_CHECKS, Catalogue } from './catalogue.js';
import { adaptPlugin } from './plugins/adapt.js';
import { definitionsIn } from './plugins/definition.js';
import { importPlugin } from './plugins/import-plugin.js';
import { asError } from './plugins/plain-data.js';

/** No plugin ever could have one of these ids. It keeps any other that a built-in check has come to have. */
// prettier-ignore
const RESERVED = [
  'metadata', 'file_formats', 'file-types', 'author-pids', 'funding-info', 'license-type', 'required-approvals',
  'fair-tool-score', 'webhook',
];

/** The built-in checks, and those of the modules that IMPRIMATUR_PLUGINS lists. */
export async function loadCatalogue(plugins = ''): Promise<Catalogue> {
  const checks = new Map(BUILT_IN_CHECKS.map((check) => [check.id, check]));
  const owners = new Map(RESERVED.map((id) => [id, 'a built-in check']));
  const names = plugins.split(',').map((name) => name.trim());
  for (const name of names.filter(Boolean)) {
    try {
      for (const definition of definitionsIn(await importPlugin(name))) {
        const owner = owners.get(definition.id);
        if (owner) throw new Error(`The id "${definition.id}" is taken by ${owner}.`);
        owners.set(definition.id, `a check in ${name}`);
        checks.delete(definition.id);
        checks.set(definition.id, adaptPlugin(definition));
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
  return new Catalogue([...checks.values()]);
}
