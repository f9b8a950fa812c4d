import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRules } from './scripts/import-rules.mjs';

// What is in src/ imports only from its own folder and from lower rows. docs/architecture.md gives each one's job.
const LAYERS = [
  ['cli', 'viewer', 'three', 'worker'],
  ['index.ts', 'node.ts'],
  ['fitter'],
  ['result'],
  ['input', 'paper-tools'],
  ['methods', 'io', 'scenes'],
  ['geometry', 'node', 'arena'],
  ['kernels', 'points'],
  ['math'],
  ['manifold'],
  ['types.ts', 'errors.ts', 'disposable.ts', 'portable.ts'],
];

const HIDDEN_WRITES = [
  ':matches(IfStatement, ConditionalExpression, WhileStatement, DoWhileStatement, ForStatement) > .test AssignmentExpression',
  ':matches(IfStatement, ConditionalExpression, WhileStatement, DoWhileStatement, ForStatement) > AssignmentExpression.test',
  'MemberExpression[computed=true] > .property AssignmentExpression',
  'MemberExpression[computed=true] > AssignmentExpression.property',
  'CallExpression[callee.property.name=/^(filter|find|findIndex|findLast|some|every)$/] > :function AssignmentExpression',
].map((selector) => ({
  selector,
  message: 'Assign in a statement of its own, outside conditions, filters and indices.',
}));

export default typescript.config(
  { ignores: ['dist', 'bench/out'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { 'no-restricted-syntax': ['error', ...HIDDEN_WRITES] } },
  {
    files: ['src/**/*.ts'],
    plugins: { imports: importRules },
    rules: {
      'imports/layers': ['error', ...LAYERS],
      'imports/no-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
);
