import { Catalogue } from '#catalogue';

const catalogue = new Catalogue();

/** Compiles a config that must be valid, of severity `error` unless it says otherwise. */
export function compileCheck(check_id, params = {}, severity = 'error') {
  const { settings, faults } = catalogue.parse({ check_id, params, severity });
  expect(faults).toEqual([]);
  return catalogue.compile(settings);
}

export const parseCheck = (check_id, params, settings = {}) =>
  catalogue.parse({ check_id, params, ...settings });

export const withFiles = (...keys) => ({
  files: { entries: Object.fromEntries(keys.map((key) => [key, { key, size: 1 }])) },
});
