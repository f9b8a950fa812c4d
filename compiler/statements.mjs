import ts from 'typescript';
import { condition, expression, statementCode } from './expressions.mjs';
import { binary } from './operators.mjs';
import { bind, declare } from './patterns.mjs';
import { element, lengthOf } from './places.mjs';
import { INT, isInt, join, refuse, VOID } from './reps.mjs';
import { located } from './scope.mjs';
import { constant, convert, effect, isConstant, kept, toInt } from './values.mjs';
import { block, branch, branchIf, i32, I64, local, loop, NOTHING, UNREACHABLE, when } from './wasm.mjs';

const { SyntaxKind: Kind } = ts;

function declarations(scope, list) {
  const code = [];
  for (const each of list.declarations) located(each, () => declare(scope, each, code));
  return code;
}

/** `test` is a value, `body` compiles one turn, and `step` is code. */
function repeat(scope, { test, body, step = [], isTestedFirst = true }) {
  const [end, start, next] = [{}, {}, {}];
  scope.loops.push({ end, next });
  const turn = block(next, NOTHING, body());
  scope.loops.pop();
  const leave = [test.code, i32.eqz, branchIf(end)];
  return block(end, NOTHING, loop(start, [isTestedFirst ? [leave, turn] : [turn, leave], step, branch(start)]));
}

function forStatement(scope, { initializer, condition: test, incrementor, statement: body }) {
  const first = !initializer
    ? []
    : (ts.isVariableDeclarationList(initializer) ? declarations : statementCode)(scope, initializer);
  return [
    first,
    repeat(scope, {
      test: test ? condition(scope, test) : constant(true),
      body: () => statement(scope, body),
      step: incrementor && statementCode(scope, incrementor),
    }),
  ];
}

function forOf(scope, node) {
  const slot = scope.newLocal(I64);
  const index = { rep: INT, code: local.get(slot) };
  const setup = [constant(0).code, local.set(slot)];
  const array = kept(scope, expression(scope, node.expression), setup);
  const body = () => {
    const code = [];
    bind(scope, node.initializer.declarations[0], element(scope, array, index).get(), code);
    return [code, statement(scope, node.statement)];
  };
  const step = [binary(scope, '+', index, constant(1)).code, local.set(slot)];
  return [setup, repeat(scope, { test: binary(scope, '<', index, lengthOf(array)), body, step })];
}

function whileStatement(scope, node) {
  return repeat(scope, {
    test: condition(scope, node.expression),
    body: () => statement(scope, node.statement),
    isTestedFirst: ts.isWhileStatement(node),
  });
}

function ifStatement(scope, node) {
  const test = condition(scope, node.expression);
  const arm = (each) => (each ? statement(scope, each) : []);
  if (isConstant(test)) return arm(test.constant ? node.thenStatement : node.elseStatement);
  return [test.code, when(NOTHING, arm(node.thenStatement), node.elseStatement && arm(node.elseStatement))];
}

function returnStatement(scope, node) {
  const code = [];
  scope.returns.push({ value: node.expression ? expression(scope, node.expression) : effect([]), code });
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

function statement(scope, node) {
  try { return statement0(scope, node) } catch (e) { if (!(e instanceof SyntaxError) || !globalThis.ERRS) throw e; ERRS.add(e.message); return [] } }
function statement0(scope, node) {
  return located(node, () =>
    (COMPILERS[node.kind] ?? refuse(`A ${Kind[node.kind]} is not compiled`))(scope, node),
  );
}

/** The value of a function's body, as `rep` where that is settled already. */
export function functionBody(scope, declaration, settled = () => undefined) {
  const { body } = declaration;
  const narrowed = (value) => (isInt(declaration) ? toInt(value) : value);
  if (!ts.isBlock(body)) return narrowed(expression(scope, body));
  if (body.statements.length === 1 && body.statements[0].expression && ts.isReturnStatement(body.statements[0]))
    return narrowed(expression(scope, body.statements[0].expression));
  const code = statement(scope, body);
  const reps = scope.returns.map(({ value }) => value.rep);
  const isVoid = reps.length === 0 || reps.includes(VOID);
  const rep = settled() ?? (isVoid ? VOID : isInt(declaration) ? INT : located(body, () => reps.reduce(join)));
  for (const each of scope.returns) each.code.push(convert(narrowed(each.value), rep));
  return { rep, code: block(scope.exit, rep.type, [code, rep === VOID ? [] : UNREACHABLE]) };
}
