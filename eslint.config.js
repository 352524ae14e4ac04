import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const emitterMessage =
  "Use the kernel's events: the emitter swallows errors and runs listeners concurrently.";
const EMITTER = '^(@nestjs\\Wevent-emitter|eventemitter2)($|\\W)';

export default defineConfig(
  { ignores: ['dist', 'coverage', 'apps/web/src/api/schema.d.ts'] },
  js.configs.recommended,
  {
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error', 'no-implied-eval': 'error' },
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', URL: 'readonly' },
    },
  },
  { files: ['**/*.cjs'], languageOptions: { globals: { __dirname: 'readonly' } } },
  {
    ignores: ['libs/kernel/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: EMITTER, message: emitterMessage }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${EMITTER}/]`, message: emitterMessage },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}', 'migrations/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowAny: false, allowNullish: false, allowRegExp: false },
      ],
      // Nest declares its option bags as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // It does not see what a parameter's decorator uses.
      'no-useless-assignment': 'off',
      // A Nest module is an empty class with a decorator.
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
    },
  },
  {
    files: ['apps/web/src/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { parserOptions: { project: 'apps/web/tsconfig.json' } },
    rules: { '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }] },
  },
);
