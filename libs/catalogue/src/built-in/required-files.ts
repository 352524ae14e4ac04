import { isBundle, uncompressedName } from '#inspection';
import { quote } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { filesOf, itemsOf, shortName } from '../deposit/deposit.js';
import { globOf, withBracesSpelt } from '../deposit/glob.js';
import { unlisted } from '../deposit/unread.js';
import { listOf } from '../deposit/wording.js';
import { type GroupParams, groupSchema, ruleGroup } from '../parts/rule-group.js';
import { eitherOf } from '../parts/single-rule.js';

const RULES = { 'file-missing': 'The required files' };

export const requiredFiles: Check<GroupParams & { patterns: string[] }> = {
  id: 'required-files',
  name: 'Required files',
  description: 'Each pattern matches a file, or a member of an archive.',
  targets: ['record'],
  rules: RULES,
  schema: groupSchema(
    RULES,
    {
      patterns: {
        title: 'Patterns',
        description: 'A list of file names, in which * stands for any text and {a,b} for either.',
        type: 'array',
        minItems: 1,
        maxItems: 100,
        items: {
          type: 'string',
          pattern: '\\S',
          maxLength: 200,
          examples: ['LICENSE*', 'CITATION.cff', '*.csv'],
        },
      },
    },
    ['patterns'],
  ),

  inWords: ({ patterns }) => `There is a file named like each of these: ${patterns.join(', ')}.`,

  compile(params, severity): CompiledCheck {
    const patterns = [...new Set(params.patterns)].map((pattern) => ({ pattern, fits: globOf(pattern) }));
    return ruleGroup({
      rules: RULES,
      params,
      severity,
      reads: ['files.entries'],
      inspects: { needs: { tables: false, syntax: false }, wants: ({ key }) => isBundle(key) },
      find(document, facts) {
        const items = itemsOf(filesOf(document, facts), 'all');
        const names = [...new Set(items.flatMap(({ name }) => [name, uncompressedName(name)]))].map((name) =>
          name.normalize().toLowerCase(),
        );
        const missing = patterns
          .filter(({ fits }) => !names.some(fits))
          .map(({ pattern }) => eitherOf(withBracesSpelt(pattern).map(quote)));
        const unread = missing.length > 0 ? unlisted(items.filter(({ isMember }) => !isMember)) : [];
        if (unread.length > 0) {
          const archives = listOf(unread.map(({ key }) => shortName(key)));
          const reason = `No file named like ${listOf(missing, patterns.length)} was found, and ${archives} could not be searched. Upload it as a file of its own.`;
          return { findings: [], unread, undecided: [['file-missing', reason]] };
        }
        const findings = missing.map((pattern) => ({
          rule: 'file-missing' as const,
          message: `There is no file named like ${pattern}. Add one, on its own or in an archive.`,
          field: 'files.entries',
        }));
        return { findings };
      },
    });
  },
};
