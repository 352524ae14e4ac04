import {
  type Catalogue,
  type CompiledCheck,
  type ConfigSettings,
  limitFault,
  loadCatalogue,
} from '#catalogue';
import { isObject, type Json, type JsonObject, type Problem, unknownKey } from '#rules';
import type { Reading } from '../files/entries.js';
import { SyntaxFault, TOO_DEEP } from '../files/json-syntax.js';
import { type CommentWords, faultsInWords } from './comment-words.js';
import { type ParsedFile, parseRuleFile } from './parse.js';

export interface FileProblem {
  severity: 'error' | 'warning';
  line: number;
  /** Dotted, from the top of the file. */
  path: string;
  message: string;
  pastLimit?: boolean;
}

export interface FileConfig {
  settings: ConfigSettings;
  line: number;
  /** With other parameters than its own, which must be valid too. */
  compile: (params?: JsonObject) => CompiledCheck;
}

export interface RuleFile {
  configs: FileConfig[];
  problems: FileProblem[];
  words?: CommentWords;
}

interface Candidate {
  input: Json;
  /** Where a path that starts at the config lies in the file. */
  locate: (keys: string[]) => string[];
}

const SHAPES = 'a rule file holds {"rules": [...]}, or a list of configs that each have a "check_id"';
const POLICY_KEYS = ['title', 'summary', 'comment', 'configs'];

function candidatesIn(value: Json): Candidate[] {
  if (Array.isArray(value)) {
    const holdsBareRules = value.every((item) => isObject(item) && 'checks' in item && !('check_id' in item));
    if (holdsBareRules) return [];
    return value.map((input, index) => ({ input, locate: (keys) => [String(index), ...keys] }));
  }
  if (!isObject(value)) return [];
  if ('configs' in value)
    return (Array.isArray(value.configs) ? value.configs : []).map((input, index) => ({
      input,
      locate: (keys) => ['configs', String(index), ...keys],
    }));
  const { comment, ...rest } = value;
  if ('check_id' in rest) return [{ input: rest, locate: (keys) => keys }];
  return [{ input: { check_id: 'metadata', params: rest }, locate: (keys) => keys.slice(1) }];
}

function review(file: ParsedFile, catalogue: Catalogue): RuleFile {
  const configs: FileConfig[] = [];
  const problems: FileProblem[] = [];
  const candidates = candidatesIn(file.value);
  if (candidates.length === 0) {
    problems.push({ severity: 'error', line: file.lineOf([]), path: '', message: SHAPES });
  }
  const keys = isObject(file.value) && 'configs' in file.value ? Object.keys(file.value) : [];
  for (const key of keys.filter((each) => !POLICY_KEYS.includes(each)))
    problems.push({
      severity: 'error',
      line: file.lineOf([key]),
      path: key,
      message: unknownKey(key, POLICY_KEYS),
    });
  const words = isObject(file.value) ? file.value.comment : undefined;
  for (const { path, message } of words === undefined ? [] : faultsInWords(words))
    problems.push({ severity: 'error', line: file.lineOf(path.split('.')), path, message });
  for (const { input, locate } of candidates) {
    const { settings, faults, warnings } = catalogue.parse(input);
    const tooLarge = !settings && isObject(input) && limitFault(input) !== undefined;
    const report = (severity: FileProblem['severity'], { path, message, pastLimit }: Problem): void => {
      const keys = locate(path.split('.').filter(Boolean));
      problems.push({
        severity,
        line: file.lineOf(keys),
        path: keys.join('.'),
        message,
        pastLimit: pastLimit ?? tooLarge,
      });
    };
    for (const fault of faults) report('error', fault);
    for (const warning of warnings) report('warning', warning);
    if (settings) {
      configs.push({
        settings,
        line: file.lineOf(locate([])),
        compile: (params = settings.params) => catalogue.compile({ ...settings, params }),
      });
    }
  }
  return {
    configs: configs.sort((a, b) => a.settings.order - b.settings.order),
    problems: problems.sort((a, b) => a.line - b.line),
    words: words as CommentWords | undefined,
  };
}

/** Throws only if the file or a plugin can't be read; whatever is wrong inside it is among `problems`. */
export async function loadRuleFile(path: string, reading: Reading): Promise<RuleFile> {
  const catalogue = await loadCatalogue(process.env.IMPRIMATUR_PLUGINS);
  try {
    return review(await parseRuleFile(path, reading), catalogue);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    const { line, message } = error;
    return {
      configs: [],
      problems: [{ severity: 'error', line, path: '', message, pastLimit: message === TOO_DEEP }],
    };
  }
}

export function explain({ path, message }: FileProblem): string {
  return path === '' ? message : `${path}: ${message}`;
}
