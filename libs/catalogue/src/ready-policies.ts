import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Yaml from 'yaml';
import { Catalogue } from './catalogue.js';
import type { ConfigSettings } from './check.js';
import { loadPackage, once } from './parts/lazy.js';

const FOLDER = fileURLToPath(new URL('policies', import.meta.url));

export interface ReadyPolicy {
  id: string;
  title: string;
  summary: string;
  configs: ConfigSettings[];
}

/** The files in `policies/`, by name. */
export const readyPolicies = once(() => readdirSync(FOLDER).sort().map(read));

function read(file: string): ReadyPolicy {
  const { parse } = loadPackage('yaml') as typeof Yaml;
  const { title, summary, configs } = parse(readFileSync(join(FOLDER, file), 'utf8')) as ReadyPolicy;
  const catalogue = new Catalogue();
  return {
    id: basename(file, '.yaml'),
    title,
    summary,
    configs: configs.map((config) => {
      const { settings, faults } = catalogue.parse(config);
      if (!settings) throw new Error(`The ready policy ${file} has faults: ${JSON.stringify(faults)}`);
      return settings;
    }),
  };
}

export function readyPolicyPath(id: string): string | undefined {
  return readdirSync(FOLDER).includes(`${id}.yaml`) ? join(FOLDER, `${id}.yaml`) : undefined;
}
