import { defineCheck } from 'imprimatur';

const README = /(^|[/_ -])read[_ -]?me([._ -]|$)/i;

/** The server lists files by key, and some repositories' exports in a list. */
function filesOf({ files }) {
  const entries = files?.entries ?? [];
  return Array.isArray(entries) ? entries : Object.entries(entries).map(([key, file]) => ({ ...file, key }));
}

export default defineCheck({
  id: 'readme-file',
  name: 'README file',
  description: 'A record with several files has a README that explains them.',
  params: {
    type: 'object',
    additionalProperties: false,
    properties: {
      from: {
        title: 'Number of files',
        description: 'How many files call for a README; 2 by default.',
        type: 'integer',
        minimum: 1,
      },
    },
  },
  reads: ['files.entries'],

  run({ record, params: { from = 2 } }) {
    const files = filesOf(record);
    if (files.length < from) return { diagnostics: [] };
    const readmes = files.filter(({ key }) => README.test(key));
    if (readmes.some(({ size }) => size !== 0)) return { diagnostics: [] };
    const message = readmes.length > 0 ? `${readmes[0].key} is empty.` : 'No README explains the files.';
    const action = { message: 'Upload a README.md that says what each file holds.' };
    return { diagnostics: [{ message, error_path: 'files.entries', action }] };
  },
});
