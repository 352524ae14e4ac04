import type { Check, CompiledCheck } from '../check.js';
import type { FileKind } from '../formats/format-table.js';
import { advice, FILE_KINDS, fileFinding, filesOf } from '../formats/formats.js';
import { asSet, singleRule } from '../parts/single-rule.js';

export const fileTypes: Check<{ types: FileKind[] }> = {
  id: 'file-types',
  name: 'File types',
  description: 'Files of the chosen kinds are not in a proprietary format.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['types'],
    properties: {
      types: {
        title: 'Kinds of file',
        description: 'A list of the kinds of file that must not be proprietary.',
        type: 'array',
        minItems: 1,
        items: { enum: FILE_KINDS },
      },
    },
  },

  inWords: ({ types }) => `No file of these kinds is in a proprietary format: ${types.join(', ')}.`,

  compile({ types }, severity): CompiledCheck {
    const kinds = new Set(types);
    return singleRule({
      id: 'file-types',
      title: 'No proprietary file types',
      severity,
      reads: ['files.entries'],
      logic: asSet(types),
      find: (document) =>
        filesOf(document).flatMap((file) => {
          const { key, extension, format } = file;
          if (!format || format.open || !kinds.has(format.kind)) return [];
          const message = `${key}: .${extension} is a proprietary ${format.kind} format.`;
          return [fileFinding(file, message + advice(format.alternatives), format.alternatives)];
        }),
    });
  },
};
