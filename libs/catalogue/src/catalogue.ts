import { isObject, MAX_PROBLEMS, notAChoice, type Problem, quote, type Review } from '#rules';
import { archives } from './built-in/archives.js';
import { authorPids } from './built-in/author-pids.js';
import { checklist } from './built-in/checklist.js';
import { descriptiveMetadata } from './built-in/descriptive-metadata.js';
import { fairToolScore } from './built-in/fair-tool-score.js';
import { fileFormats } from './built-in/file-formats.js';
import { fileIntegrity } from './built-in/file-integrity.js';
import { fileTypes } from './built-in/file-types.js';
import { fundingInfo } from './built-in/funding-info.js';
import { licenseType } from './built-in/license-type.js';
import { metadata } from './built-in/metadata.js';
import { personalData } from './built-in/personal-data.js';
import { readme } from './built-in/readme.js';
import { requiredApprovals } from './built-in/required-approvals.js';
import { requiredFiles } from './built-in/required-files.js';
import { tables } from './built-in/tables.js';
import { webhook } from './built-in/webhook.js';
import type { Check, CompiledCheck, ConfigSettings } from './check.js';
import { schemaFaults } from './parts/params.js';
import { limitFault, readSettings } from './settings.js';

// Each check names the type of its own parameters, and `parse` is what makes them so.
export const BUILT_IN_CHECKS = [
  metadata,
  fileFormats,
  fileTypes,
  authorPids,
  fundingInfo,
  licenseType,
  requiredApprovals,
  fairToolScore,
  webhook,
  readme,
  requiredFiles,
  archives,
  fileIntegrity,
  tables,
  personalData,
  descriptiveMetadata,
  checklist,
] as unknown as readonly Check[];

export interface ParsedConfig extends Review {
  /** Present only when there are no faults. */
  settings?: ConfigSettings;
}

/** The checks that a config can name. */
export class Catalogue {
  private readonly checks = new Map<string, Check>();

  constructor(checks: readonly Check[] = BUILT_IN_CHECKS) {
    for (const check of checks) {
      if (this.checks.has(check.id)) throw new Error(`Two checks have the id "${check.id}".`);
      this.checks.set(check.id, check);
    }
  }

  list(): Check[] {
    return [...this.checks.values()];
  }

  find(id: string): Check | undefined {
    return this.checks.get(id);
  }

  /** Reads the body of a config. A fault of the body as a whole has the empty path. */
  parse(input: unknown): ParsedConfig {
    if (!isObject(input)) {
      const message = `A config is an object with a "check_id". Found ${quote(input)}.`;
      return { faults: [{ path: '', message }], warnings: [] };
    }
    const tooLarge = limitFault(input);
    if (tooLarge) return { faults: [tooLarge], warnings: [] };

    const check = typeof input.check_id === 'string' ? this.find(input.check_id) : undefined;
    const { settings, faults: settingFaults } = readSettings(input, check);
    if (!check) {
      const message = notAChoice('check_id', input.check_id, [...this.checks.keys()]);
      return { faults: firstOf([{ path: 'check_id', message }, ...settingFaults]), warnings: [] };
    }
    if (input.params !== undefined && !isObject(input.params)) return { faults: settingFaults, warnings: [] };

    const review = reviewParams(check, settings);
    const [faults, warnings] = [firstOf([...settingFaults, ...review.faults]), firstOf(review.warnings)];
    return faults.length > 0 ? { faults, warnings } : { settings, faults, warnings };
  }

  compile(settings: ConfigSettings): CompiledCheck {
    const check = this.find(settings.check_id);
    if (!check) throw new Error(`The check "${settings.check_id}" is not installed.`);
    return check.compile(settings.params, settings.severity);
  }
}

function reviewParams(check: Check, settings: ConfigSettings): Review {
  const faults = check.reviewsAllParams
    ? []
    : schemaFaults(check.schema, settings.params, BUILT_IN_CHECKS.includes(check) ? 'ours' : 'foreign');
  return faults.length === 0 && check.review ? check.review(settings) : { faults, warnings: [] };
}

function firstOf(problems: Problem[]): Problem[] {
  if (problems.length <= MAX_PROBLEMS) return problems;
  const message = `There are more problems than the ${String(MAX_PROBLEMS)} that are listed.`;
  return [...problems.slice(0, MAX_PROBLEMS), { path: '', message }];
}
