import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importsGoDown } from './scripts/layers.js';

/** Keeps a folder from importing what the architecture puts out of its reach. */
const forbid = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: patterns.map(regex => ({ regex, message: 'See docs/architecture.md.' })) },
    ],
  },
});

const NOT_AT_RUN_TIME = '^(@typescript-eslint/|eslint$|typescript$)';

export default defineConfig(
  { ignores: ['dist/', '.venv/'] },
  js.configs.recommended,
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{codegen,runtime,eslint-plugin,examples,bench}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['{codegen,runtime,eslint-plugin}/**/*.ts'],
    plugins: { layers: { rules: { 'imports-go-down': importsGoDown } } },
    rules: { 'layers/imports-go-down': 'error' },
  },
  forbid('codegen', '^node:', '^typespark'),
  forbid('runtime', NOT_AT_RUN_TIME),
  forbid('runtime/api', NOT_AT_RUN_TIME, '/(livy|local)/', '/connection/(?!index\\.js)'),
  forbid('eslint-plugin', '(^|/)runtime/', '^typespark'),
);
