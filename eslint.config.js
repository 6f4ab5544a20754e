import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const oneClock = 'Use the timer service: see "One clock" in docs/architecture.md.';
const oneNarrowing = 'Say which events this is for with assertEvent, or switch on event.type.';

export default defineConfig(
  { ignores: ['dist', 'coverage', 'reference'] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', 400],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['{protocols,machines,actors,io,sim,cli}/**'],
    ignores: ['io/kernel/monotonic-time.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['setTimeout', 'setInterval', 'performance'].map((name) => ({
          name,
          message: oneClock,
        })),
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: oneClock },
        { object: 'Math', property: 'random', message: 'Runs must replay: use nextRandom.' },
      ],
    },
  },
  {
    files: ['{machines,sim}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'BinaryExpression[operator="in"][right.name="event"]', message: oneNarrowing },
        {
          selector:
            'IfStatement[test.operator="!=="][test.left.object.name="event"][test.left.property.name="type"] > ReturnStatement',
          message: oneNarrowing,
        },
      ],
    },
  },
  {
    files: ['__tests__/**', 'examples/**', '**/*.js', '**/*.cjs'],
    extends: [ts.configs.disableTypeChecked],
    rules: { 'no-undef': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
