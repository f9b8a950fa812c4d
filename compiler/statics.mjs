// What a module declares outside its functions: constants, functions, and numbers or typed arrays that live as long as an arena.
import ts from 'typescript';
import { define } from './calls.mjs';
import { expression, unwrapped } from './expressions.mjs';
import { Locals } from './locals.mjs';
import { isReassigned } from './patterns.mjs';
import { cell, fixedPlace } from './places.mjs';
import { DIM, FLOAT, FUNCTION, INT, isDim, RECORD, refuse } from './reps.mjs';
import { Scope } from './scope.mjs';
import { constant, DATA_AT, effect, HEADER, isConstant, LENGTH_AT } from './values.mjs';
import { access, call, i32 } from './wasm.mjs';

const scratchScope = (unit) =>
  new Scope(unit, { locals: new Locals(0), grown: unit.grownBy('module') }, 'module');

/** Has `build` give code that runs when an arena starts. */
function atStart(unit, node, build) {
  const key = `start ${unit.idOf(node)}`;
  unit.initialisers.push(call(define(unit, key, 'start', [], (scope) => effect(build(scope)))));
}

/** Its address is a constant of the code. */
function fixedArray(unit, node, { rep, fixedLength }) {
  const address = unit.reserve(HEADER + (fixedLength << rep.stored.shift));
  const base = address + HEADER;
  const put = (offset, word) => [i32.const(address), i32.const(word), access(i32.store, offset)];
  atStart(unit, node, () => [put(0, rep.tag), put(LENGTH_AT, fixedLength), put(DATA_AT, base)]);
  return { rep, code: i32.const(address), isStable: true, base, data: () => i32.const(base) };
}

/** Each property is a variable of its own. Those that nothing assigns to are constants. */
function record(unit, { properties }) {
  const member = (name) => {
    const property = properties.find((each) => each.name.text === name);
    if (isDim(property.initializer)) return { get: () => constant(DIM), set: () => [] };
    const key = `written ${unit.idOf(property)}`;
    const place = once(unit, property, () =>
      placeFor(unit, property.initializer ?? property.name, unit.floats.has(key)),
    );
    return { get: place.get, set: place.set ?? (() => (unit.widenCell(key), [])) };
  };
  return { rep: RECORD, member };
}

function placeFor(unit, given, isVariable) {
  const node = unwrapped(given);
  // See src/kernels/cpu/workspace.ts.
  if (ts.isCallExpression(node) && node.expression.text === 'workspace')
    return placeFor(unit, node.arguments[0].body.statements.at(-1).expression, false);
  if (ts.isObjectLiteralExpression(node)) return fixedPlace(record(unit, node));
  if (ts.isArrowFunction(node)) return fixedPlace({ rep: FUNCTION, declaration: node });
  const value = expression(scratchScope(unit), node);
  if (!isVariable && (isConstant(value) || value.base || !value.rep.type)) return fixedPlace(value);
  if (!isVariable && value.fixedLength !== undefined)
    return fixedPlace(fixedArray(unit, node, value));
  // An arena's reset would leave any other reference dangling.
  if (value.rep.isReference && (!value.rep.stored || value.rep.element.isReference))
    refuse('A module can keep only numbers and arrays of them');
  const rep = value.rep === INT ? FLOAT : value.rep;
  const place = cell(unit, `static ${unit.idOf(node)}`, rep, i32.const(0), unit.reserveCell(rep));
  atStart(unit, node, (scope) => place.set(expression(scope, node)));
  return place;
}

function once(unit, node, make) {
  if (!unit.statics.has(node)) unit.statics.set(node, make());
  return unit.statics.get(node);
}

export function staticPlace(unit, declaration) {
  return once(unit, declaration, () => {
    if (ts.isFunctionDeclaration(declaration)) return fixedPlace({ rep: FUNCTION, declaration });
    if (ts.isVariableDeclaration(declaration) && declaration.initializer)
      return placeFor(unit, declaration.initializer, isReassigned(declaration));
    if (!ts.isBindingElement(declaration)) refuse('This name is out of reach of compiled code');
    const { parent: pattern } = declaration;
    const source = unwrapped(pattern.parent.initializer);
    if (ts.isObjectBindingPattern(pattern))
      return placeFor(unit, source, false).get().member(declaration.name.text);
    const part = source.elements[pattern.elements.indexOf(declaration)];
    return placeFor(unit, part, isReassigned(declaration));
  });
}
