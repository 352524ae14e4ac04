import { asChecksSee, type Content, type File, fileInWords, KEYS } from './content.js';
import { plugin, scan, service } from './scanner.js';

/** What a config asks for. A `metadata` one has a rule for each path, which must be there, or else `absent`. */
export type Demand =
  | { check: 'metadata'; paths: string[]; absent: boolean }
  | { check: 'file_formats' }
  | { check: 'plugin'; named: boolean }
  | { check: 'webhook'; named: boolean; later: boolean }
  | { check: 'required-approvals'; count: number }
  | { check: 'checklist' };

export interface Rule {
  demand: Demand;
  level: 'error' | 'warning';
  enabled: boolean;
  enforce_at: 'submit' | 'accept';
  existing_problems: 'block' | 'allow';
  order: number;
}

export const isByPeople = ({ demand }: Rule) => ['required-approvals', 'checklist'].includes(demand.check);

/** Its result does not come within the save. */
export const isDeferred = (rule: Rule) => rule.demand.check === 'webhook' || isByPeople(rule);

export function pathsReadBy({ demand }: Rule): string[] {
  if (demand.check === 'metadata') return demand.paths;
  return demand.check === 'plugin' ? plugin.reads : [];
}

/** The service is told `name`, so that its calls can be traced to their config. */
export function configBody(name: string, { demand, level, ...settings }: Rule) {
  const { check, ...params } = demand;
  const common = { check_id: check, severity: level, ...settings };
  if (check === 'webhook')
    return { ...common, params: { service: service.name, options: { ...params, config: name } } };
  if (check === 'checklist') return { ...common, params: { items: [{ id: 'sound', text: 'It is sound.' }] } };
  if (check !== 'metadata') return { ...common, params };
  const rules = demand.paths.map((path) => {
    const field = { type: 'field', path };
    const negated = { type: 'logical', operator: 'not', expressions: [field] };
    return { id: JSON.stringify(path), level, checks: [demand.absent ? negated : field] };
  });
  return { ...common, params: { rules } };
}

/** Judges afresh. Two findings are the same text exactly if a waiver of one covers the other. */
export function findingsOf({ demand, level }: Rule, content: Content): string[] {
  const finding = (what: string, files: File[]) =>
    [`${level}: ${what}`, ...files.map(fileInWords)].join(' on ');
  switch (demand.check) {
    case 'metadata':
      return demand.paths.flatMap((path) => {
        // No check sees them, and what is not seen is not passed.
        if (path === 'internal_notes') return finding('cannot see the notes', []);
        if (has(content, path) !== demand.absent) return [];
        return finding(`${demand.absent ? 'has' : 'lacks'} ${JSON.stringify(path)}`, filesAt(content, path));
      });
    case 'file_formats':
      return content.files
        .filter(({ name }) => name.endsWith('.xlsx'))
        .map((file) => finding('closed', [file]));
    case 'required-approvals':
    case 'checklist':
      return [];
    default:
      return scan(asChecksSee(content), demand.named).map(({ rule_id, message, file }) =>
        finding(
          `${rule_id ?? message} by ${JSON.stringify(demand)}`,
          file ? [file, ...filesAround(content, `files.entries.${file.name}`)] : [],
        ),
      );
  }
}

/** A dot always starts another key, so a rule cannot reach a file that has one in its name. */
function has({ keys, files }: Content, path: string) {
  const reachable = files.filter(({ name }) => !name.includes('.'));
  return (
    KEYS.some((key) => path === `metadata.${key}` && keys.includes(key)) ||
    reachable.some(({ name }) => path === `files.entries.${name}`)
  );
}

/** The file that the path names, or else those that it may lead into. */
function filesAt(content: Content, path: string) {
  const named = content.files.filter(({ name }) => path === `files.entries.${name}`);
  return named.length > 0 ? named : filesAround(content, path);
}

/** A service or a plugin may mean these even where a file has that very name. */
function filesAround({ files }: Content, path: string) {
  return files
    .filter(({ name }) => path.startsWith(`files.entries.${name}.`))
    .toSorted((a, b) => a.name.length - b.name.length);
}
