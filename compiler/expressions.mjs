import ts from 'typescript';
import { arrayLiteral, construct, objectLiteral } from './allocation.mjs';
import { invocation } from './calls.mjs';
import { connected, either, negation } from './conditions.mjs';
import { binary, negated, numeric } from './operators.mjs';
import { assignElements, isAssignment } from './patterns.mjs';
import { placeAt } from './places.mjs';
import { BOOL, FLOAT, FUNCTION, join, refuse, VOID } from './reps.mjs';
import { located } from './scope.mjs';
import {
  after,
  bool,
  constant,
  convert,
  discarded,
  effect,
  isConstant,
  kept,
  NO_REFERENCE,
  truth,
} from './values.mjs';
import { NOTHING, SELECT } from './wasm.mjs';

const { SyntaxKind: Kind } = ts;
const GLOBALS = { undefined: NO_REFERENCE, Infinity: constant(Infinity), NaN: constant(NaN) };

export function unwrapped(node) {
  const isWrapper = ts.isParenthesizedExpression(node) || ts.isAsExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

/** As `test ? a : b`. */
export function choose(test, a, b) {
  if (isConstant(test)) return test.constant ? a : b;
  const rep = a.rep === VOID || b.rep === VOID ? VOID : join(a.rep, b.rep);
  if (!rep.type) refuse(`A ${rep.name} cannot be chosen while the program runs`);
  const [first, second] = [convert(a, rep), convert(b, rep)];
  return a.isStable && b.isStable && rep !== FLOAT
    ? { rep, code: [first, second, truth(test), SELECT] }
    : { rep, code: either(test, rep.type, first, second) };
}

const isLogical = (node) =>
  ts.isBinaryExpression(node) && ['&&', '||'].includes(ts.tokenToString(node.operatorToken.kind));

/** A value that is only tested, so the operands of `&&` and `||` need not be alike. Its code leaves any word. */
export function condition(scope, given) {
  const node = unwrapped(given);
  if (!isLogical(node)) {
    const value = expression(scope, node);
    if (isConstant(value)) return constant(Boolean(value.constant));
    return { ...bool(truth(value)), jump: value.jump };
  }
  const isAnd = node.operatorToken.kind === Kind.AmpersandAmpersandToken;
  return connected(isAnd, condition(scope, node.left), condition(scope, node.right));
}

function logical(scope, operator, left, right) {
  if (operator === '??' && !left.rep.isReference) refuse('Only a reference can be missing');
  if (left.rep === BOOL && right.rep === BOOL) return connected(operator === '&&', left, right);
  const setup = [];
  const first = kept(scope, left, setup);
  return after(
    setup,
    operator === '&&' ? choose(first, right, first) : choose(first, first, right),
  );
}

function assignment(scope, { left, operatorToken, right }, isUsed) {
  if (ts.isArrayLiteralExpression(left)) return effect(assignElements(scope, left, right));
  const operator = ts.tokenToString(operatorToken.kind).slice(0, -1);
  const setup = [];
  const place = placeAt(scope, left, operator || isUsed ? setup : undefined);
  let value = expression(scope, right);
  if (operator) value = operation(scope, operator, place.get(), value);
  if (!isUsed) return effect([setup, place.set(value)]);
  value = kept(scope, value, setup);
  return after([setup, place.set(value)], value);
}

function operation(scope, operator, left, right) {
  const isLazy = ['&&', '||', '??'].includes(operator);
  return (isLazy ? logical : binary)(scope, operator, left, right);
}

function increment(scope, node, isUsed) {
  const setup = [];
  const place = placeAt(scope, node.operand, setup);
  const step = (value) =>
    binary(scope, node.operator === Kind.PlusPlusToken ? '+' : '-', value, constant(1));
  if (!isUsed) return effect([setup, place.set(step(place.get()))]);
  const old = kept(scope, place.get(), setup);
  return after([setup, place.set(step(old))], ts.isPrefixUnaryExpression(node) ? step(old) : old);
}

function unary(scope, node, isUsed) {
  const operand = () => expression(scope, node.operand);
  if (node.operator === Kind.MinusToken) return negated(operand());
  if (node.operator === Kind.PlusToken) return numeric(operand());
  if (node.operator === Kind.TildeToken) return binary(scope, '^', operand(), constant(-1));
  if (node.operator !== Kind.ExclamationToken) return increment(scope, node, isUsed);
  return negation(condition(scope, node.operand));
}

function binaryExpression(scope, node, isUsed) {
  const { left, operatorToken, right } = node;
  if (isAssignment(operatorToken)) return assignment(scope, node, isUsed);
  if (operatorToken.kind === Kind.CommaToken)
    return after([statementCode(scope, left)], expression(scope, right, isUsed));
  if (isLogical(node) && !isUsed) {
    const [test, action] = [condition(scope, left), statementCode(scope, right)];
    const isAnd = operatorToken.kind === Kind.AmpersandAmpersandToken;
    return effect(either(isAnd ? test : negation(test), NOTHING, action));
  }
  const operator = ts.tokenToString(operatorToken.kind);
  // Types are settled when it is compiled, so a guard against another never fires.
  if (ts.isTypeOfExpression(left) && expression(scope, left.expression).rep.rank > BOOL.rank)
    return constant((right.text === 'number') === (operator === '==='));
  return operation(scope, operator, expression(scope, left), expression(scope, right));
}

function property(scope, node) {
  if (node.questionDotToken) refuse('Optional chains are not compiled');
  const known =
    { Math, Number }[node.expression.text]?.[node.name?.text] ??
    scope.checker.getConstantValue(node);
  return typeof known === 'number' ? constant(known) : placeAt(scope, node).get();
}

const COMPILERS = {
  [Kind.NumericLiteral]: (_, node) => constant(Number(node.text)),
  [Kind.TrueKeyword]: () => constant(true),
  [Kind.FalseKeyword]: () => constant(false),
  [Kind.ThisKeyword]: (scope) => scope.self,
  [Kind.Identifier]: (scope, node) =>
    Object.hasOwn(GLOBALS, node.text) ? GLOBALS[node.text] : placeAt(scope, node).get(),
  [Kind.PropertyAccessExpression]: property,
  [Kind.ElementAccessExpression]: (scope, node) => placeAt(scope, node).get(),
  [Kind.PrefixUnaryExpression]: unary,
  [Kind.PostfixUnaryExpression]: unary,
  [Kind.BinaryExpression]: binaryExpression,
  [Kind.VoidExpression]: (scope, node) => effect(statementCode(scope, node.expression)),
  [Kind.ConditionalExpression]: (scope, node) =>
    choose(
      condition(scope, node.condition),
      expression(scope, node.whenTrue),
      expression(scope, node.whenFalse),
    ),
  [Kind.ArrowFunction]: (scope, declaration) => ({ rep: FUNCTION, declaration, scope }),
  [Kind.CallExpression]: invocation,
  [Kind.NewExpression]: construct,
  [Kind.ArrayLiteralExpression]: arrayLiteral,
  [Kind.ObjectLiteralExpression]: objectLiteral,
};

export function expression(scope, given, isUsed = true) {
  const node = unwrapped(given);
  return located(node, () =>
    (COMPILERS[node.kind] ?? refuse(`A ${Kind[node.kind]} is not compiled`))(scope, node, isUsed),
  );
}

/** Runs an expression for its effects. */
export const statementCode = (scope, node) => discarded(expression(scope, node, false));
