import {
  type Catalogue,
  type CompiledCheck,
  type ConfigSettings,
  limitFault,
  loadCatalogue,
} from '#catalogue';
import { isObject, type JsonObject, type Problem } from '#rules';
import type { Reading } from '../files/entries.js';
import { SyntaxFault, TOO_DEEP } from '../files/json-syntax.js';
import type { CommentWords } from './comment-words.js';
import { outlineOf } from './outline.js';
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

function review(file: ParsedFile, catalogue: Catalogue): RuleFile {
  const configs: FileConfig[] = [];
  const problems: FileProblem[] = [];
  const { candidates, faults: around } = outlineOf(file.value);
  for (const { path, message } of around)
    problems.push({ severity: 'error', line: file.lineOf(path.split('.').filter(Boolean)), path, message });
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
    words: isObject(file.value) ? (file.value.comment as CommentWords | undefined) : undefined,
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
