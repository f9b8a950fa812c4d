import ts from 'typescript';
import { either } from './conditions.mjs';
import { condition, expression, statementCode } from './expressions.mjs';
import { forOf, forStatement, whileStatement } from './loops.mjs';
import { declare } from './patterns.mjs';
import { asDeclared } from './places.mjs';
import { INT, isInt, join, refuse, VOID } from './reps.mjs';
import { located } from './scope.mjs';
import { convert, effect, isConstant } from './values.mjs';
import { block, branch, NOTHING, UNREACHABLE } from './wasm.mjs';

const { SyntaxKind: Kind } = ts;

export function declarations(scope, list) {
  const code = [];
  for (const each of list.declarations) located(each, () => declare(scope, each, code));
  return code;
}

function ifStatement(scope, node) {
  const test = condition(scope, node.expression);
  const arm = (each) => (each ? statement(scope, each) : []);
  if (isConstant(test)) return arm(test.constant ? node.thenStatement : node.elseStatement);
  return either(
    test,
    NOTHING,
    arm(node.thenStatement),
    node.elseStatement && arm(node.elseStatement),
  );
}

function returnStatement(scope, node) {
  const code = [];
  scope.returns.push({
    value: node.expression ? expression(scope, node.expression) : effect([]),
    code,
  });
  return [code, branch(scope.exit)];
}

const jump = (name) => (scope, node) =>
  node.label ? refuse('Labels are not compiled') : branch(scope.loops.at(-1)[name]);

const COMPILERS = {
  [Kind.Block]: (scope, node) => node.statements.map((each) => statement(scope, each)),
  [Kind.EmptyStatement]: () => [],
  [Kind.VariableStatement]: (scope, node) => declarations(scope, node.declarationList),
  [Kind.ExpressionStatement]: (scope, node) => statementCode(scope, node.expression),
  [Kind.IfStatement]: ifStatement,
  [Kind.ForStatement]: forStatement,
  [Kind.ForOfStatement]: forOf,
  [Kind.WhileStatement]: whileStatement,
  [Kind.DoStatement]: whileStatement,
  [Kind.BreakStatement]: jump('end'),
  [Kind.ContinueStatement]: jump('next'),
  [Kind.ReturnStatement]: returnStatement,
  [Kind.ThrowStatement]: () => UNREACHABLE,
};

export function statement(scope, node) {
  const compile = () =>
    located(node, () =>
      (COMPILERS[node.kind] ?? refuse(`A ${Kind[node.kind]} is not compiled`))(scope, node),
    );
  return ts.isVariableStatement(node) ? compile() : scope.target.locals.lend(compile);
}

/** The value of a function's body, as `rep` where that is settled already. */
export function functionBody(scope, declaration, settled = () => undefined) {
  const { body } = declaration;
  const narrowed = (value) => asDeclared(scope, declaration, value);
  if (!ts.isBlock(body)) return narrowed(expression(scope, body));
  if (
    body.statements.length === 1 &&
    body.statements[0].expression &&
    ts.isReturnStatement(body.statements[0])
  )
    return narrowed(expression(scope, body.statements[0].expression));
  const code = scope.target.locals.hold(() => statement(scope, body));
  const reps = scope.returns.map(({ value }) => value.rep);
  const isVoid = reps.length === 0 || reps.includes(VOID);
  const rep =
    settled() ??
    (isVoid ? VOID : isInt(declaration) ? INT : located(body, () => reps.reduce(join)));
  for (const each of scope.returns) each.code.push(convert(narrowed(each.value), rep));
  return { rep, code: block(scope.exit, rep.type, [code, rep === VOID ? [] : UNREACHABLE]) };
}
