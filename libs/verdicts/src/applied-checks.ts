import { type CompiledCheck, type Inspecting, type LocalCheck, localCheck } from '#catalogue';
import { type CheckResult, isObject, type JsonObject, parseSeverity } from '#rules';
import { type CommentWords, explain, type FileConfig, loadRuleFile, type Reading } from '#sources';

export const NO_METADATA =
  'No metadata was given. Name a record, or put a .zenodo.json or CITATION.cff in the folder.';

export interface AppliedCheck {
  id: string;
  run: LocalCheck;
  inspects?: Inspecting;
}

/** What some rule files demand, as far as it can be applied without a server. */
export interface LocalPolicy {
  configs: FileConfig[];
  /** The ids of the checks that it demands of records, and that need a server. */
  leftOut: string[];
  words: CommentWords;
}

const NEEDS_SERVER = 'it needs a server';

/** It says which configs are not applied. */
export async function loadPolicy(paths: readonly string[], reading: Reading): Promise<LocalPolicy> {
  const parts: LocalPolicy[] = [];
  for (const path of paths) parts.push(await loadFile(path, reading));
  return {
    configs: parts.flatMap(({ configs }) => configs),
    leftOut: parts.flatMap(({ leftOut }) => leftOut),
    words: parts.reduce((all, { words }) => ({ ...all, ...words }), {}),
  };
}

async function loadFile(path: string, reading: Reading): Promise<LocalPolicy> {
  const { configs, problems, words = {} } = await loadRuleFile(path, reading);
  const { remark } = reading;
  for (const problem of problems) {
    remark(`${path}:${problem.line}: ${problem.severity}: ${explain(problem)}`);
  }
  if (problems.some(({ severity }) => severity === 'error')) {
    throw new Error(`${path} has errors, so nothing was checked`);
  }
  const leftOut: string[] = [];
  const applied = configs.filter((config) => {
    const why = whyNotApplied(config);
    if (why) remark(`${path}:${config.line}: the ${config.settings.check_id} config is not applied: ${why}`);
    if (why === NEEDS_SERVER) leftOut.push(config.settings.check_id);
    return !why;
  });
  if (applied.length === 0)
    throw new Error(`no config in ${path} applies to records, so nothing was checked`);
  return { configs: applied, leftOut, words };
}

function whyNotApplied({ settings, compile }: FileConfig): string | undefined {
  if (!settings.enabled) return 'it is disabled';
  if (settings.target_type !== 'record') return 'its target_type is community';
  return localCheck(compile()) ? undefined : NEEDS_SERVER;
}

function applied(id: string, compiled: CompiledCheck): AppliedCheck {
  return { id, run: localCheck(compiled) as LocalCheck, inspects: compiled.inspects };
}

export function toRecords({ settings, compile }: FileConfig): AppliedCheck[] {
  return [applied(settings.check_id, compile())];
}

const isOfFiles = (path: string): boolean => /^files(\.|$)/.test(path);

/** For files that nothing describes: what judges files is applied, whatever resource types it is for, and the rest is skipped. */
export function toBareFiles({
  settings: { check_id, params, severity },
  compile,
}: FileConfig): AppliedCheck[] {
  const skipped = (id: string, gravest = severity): AppliedCheck => ({
    id: check_id,
    run: (): CheckResult => ({
      diagnostics: [],
      actions: [],
      rules: [{ id, title: id, outcome: 'skipped', reason: NO_METADATA, severity: gravest }],
    }),
  });
  if (check_id === 'metadata') {
    return (params.rules as JsonObject[]).filter(isObject).map((rule) => {
      const compiled = compile({ rules: [rule] });
      return compiled.reads.every(isOfFiles)
        ? applied(check_id, compiled)
        : skipped(rule.id as string, parseSeverity(rule.level) ?? 'info');
    });
  }
  const own = compile();
  const compiled = own.forAnyResourceType ?? own;
  return [
    compiled.inspects || compiled.reads.every(isOfFiles) ? applied(check_id, compiled) : skipped(check_id),
  ];
}
