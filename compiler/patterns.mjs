// Binds declarations to values, and takes patterns apart.
import ts from 'typescript';
import { choose, expression, unwrapped } from './expressions.mjs';
import { asDeclared, element, fixedPlace, member, placeAt, variable } from './places.mjs';
import { BOOL, EMPTY, FLOAT, INT, refuse, UNDEFINED } from './reps.mjs';
import { after, bool, constant, kept, truth } from './values.mjs';

export const isAssignment = ({ kind }) =>
  kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;

/** The names that are assigned to within a node. */
export function targetsIn(node, names = new Set()) {
  const note = (target) =>
    ts.isArrayLiteralExpression(target) ? target.elements.forEach(note) : names.add(target.text);
  const { PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(node) && isAssignment(node.operatorToken)) note(node.left);
  if (node.operator === PlusPlusToken || node.operator === MinusMinusToken) note(node.operand);
  ts.forEachChild(node, (child) => void targetsIn(child, names));
  return names;
}

const targets = new WeakMap();

export function isReassigned(declaration) {
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return false;
  const owner = ts.findAncestor(declaration, ts.isFunctionLike) ?? declaration.getSourceFile();
  if (!targets.has(owner)) targets.set(owner, targetsIn(owner));
  return targets.get(owner).has(declaration.name.text);
}

/** The parts of a tuple that is written out, or of a choice between two, without making it. */
function partsOf(scope, given, setup) {
  const node = unwrapped(given);
  if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement))
    return node.elements.map((each) => kept(scope, expression(scope, each), setup));
  const isChoice =
    ts.isConditionalExpression(node) &&
    [node.whenTrue, node.whenFalse].every(ts.isArrayLiteralExpression);
  if (!isChoice) return undefined;
  const test = kept(scope, bool(truth(expression(scope, node.condition))), setup);
  return node.whenTrue.elements.map((each, k) => {
    const other = expression(scope, node.whenFalse.elements[k]);
    return kept(scope, choose(test, expression(scope, each), other), setup);
  });
}

function elementsOf(scope, value, count, setup) {
  const array = kept(scope, value, setup);
  return Array.from({ length: count }, (_, k) => element(scope, array, constant(k)).get());
}

function bindElements(scope, pattern, parts, setup) {
  pattern.elements.forEach((each, k) => {
    if (each.dotDotDotToken || each.initializer) refuse('An array pattern takes only names');
    if (!ts.isOmittedExpression(each)) bind(scope, each, parts[k], setup);
  });
}

function withDefault(scope, value, fallback) {
  if (value.rep === BOOL && fallback.constant === false) return value;
  if (!value.rep.isReference) refuse('Only a reference can be missing');
  const setup = [];
  const given = kept(scope, value, setup);
  return after(setup, choose(given, given, fallback));
}

/** Adds to `setup` what gives a parameter, a variable or a part of a pattern its first value. */
export function bind(scope, declaration, given, setup) {
  const { name } = declaration;
  let value = asDeclared(scope, declaration, given);
  if (ts.isArrayBindingPattern(name))
    return bindElements(scope, name, elementsOf(scope, value, name.elements.length, setup), setup);
  if (ts.isObjectBindingPattern(name)) {
    const owner = kept(scope, value, setup);
    for (const each of name.elements) {
      if (each.dotDotDotToken) refuse('An object pattern takes only names');
      const part = member(scope, owner, name, (each.propertyName ?? each.name).text).get();
      const fallback = each.initializer && expression(scope, each.initializer);
      bind(scope, each, fallback ? withDefault(scope, part, fallback) : part, setup);
    }
    return undefined;
  }
  if ((value.rep === EMPTY || value.rep === UNDEFINED) && !scope.unit.isPrelude(name))
    value = { rep: scope.repAt(name), code: value.code };
  if (!isReassigned(declaration))
    return scope.places.set(declaration, fixedPlace(kept(scope, value, setup)));
  const place = variable(scope, declaration, value.rep);
  setup.push(place.set(value));
  return scope.places.set(declaration, place);
}

export function declare(scope, declaration, setup) {
  const { name, initializer } = declaration;
  if (!initializer) {
    const rep = declaration.type ? scope.repAt(name) : FLOAT;
    const place = variable(scope, declaration, rep === FLOAT ? INT : rep);
    if (rep.isReference) setup.push(place.set({ rep, code: constant(false).code }));
    return scope.places.set(declaration, place);
  }
  const parts = ts.isArrayBindingPattern(name) && partsOf(scope, initializer, setup);
  return parts
    ? bindElements(scope, name, parts, setup)
    : bind(scope, declaration, expression(scope, initializer), setup);
}

/** `[a, b] = source`. */
export function assignElements(scope, { elements }, source) {
  const code = [];
  const parts =
    partsOf(scope, source, code) ??
    elementsOf(scope, expression(scope, source), elements.length, code);
  return [code, elements.map((target, k) => placeAt(scope, target).set(parts[k]))];
}
