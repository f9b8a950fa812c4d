import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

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
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
);
