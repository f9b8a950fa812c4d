// Expressions that make arrays and objects.
import ts from 'typescript';
import { pushAll } from './builtins.mjs';
import { callFunction, callPrelude } from './calls.mjs';
import { expression, unwrapped } from './expressions.mjs';
import { cell, element, member } from './places.mjs';
import { EMPTY, join, listOf, mayHoldTyped, OBJECT, refuse, repOf, TYPED_ARRAYS } from './reps.mjs';
import { after, asWord, constant, discarded, kept } from './values.mjs';
import { access, i64 } from './wasm.mjs';

const FEW = 10;

/** A short array of a known length is made in line, and one that `isFilled` at once is not cleared. */
export function newArray(scope, rep, length, isFilled = false) {
  const maker =
    isFilled || length.constant === 0
      ? 'shortArray'
      : length.constant <= FEW
        ? 'clearShortArray'
        : 'newArray';
  const address = callPrelude(scope, maker, [constant(rep.tag ?? 1), length]);
  return { rep, code: asWord(address) };
}

/** It stands only for its kind of array, and is never made. */
export const modelOf = (rep) => ({ rep, code: constant(false).code, isStable: true });

export function arrayOf(scope, rep, values) {
  const setup = [];
  const items = values.map((value) => kept(scope, value, setup));
  const array = kept(scope, newArray(scope, rep, constant(items.length), true), setup);
  items.forEach((item, k) => setup.push(element(scope, array, constant(k)).set(item)));
  return after(setup, array);
}

export function arrayLiteral(scope, node) {
  const { elements } = node;
  if (elements.length === 0) return newArray(scope, EMPTY, constant(0));
  if (!elements.some(ts.isSpreadElement)) {
    const values = elements.map((each) => expression(scope, each));
    return arrayOf(scope, listOf(values.map(({ rep }) => rep).reduce(join)), values);
  }
  const setup = [];
  const list = kept(scope, newArray(scope, scope.repAt(node), constant(0)), setup);
  return after([setup, pushAll(scope, list, elements).map(discarded)], list);
}

const isData = ({ flags }) => !(flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor));

/** The name, key and representation of each property that objects of this type store. */
export function fieldsOf({ checker, layout }, type) {
  return type
    .getProperties()
    .filter(isData)
    .map((symbol) => {
      const rep = repOf(checker, checker.getTypeOfSymbol(symbol));
      return { symbol, name: symbol.name, rep, key: layout.keyOf(symbol.name, rep) };
    });
}

/** As in prelude/heap.ts. */
const HOLDS_TYPED = 4;

/** The two words that start an object with these fields. */
export function headerOf({ checker, layout }, fields) {
  const { size, mask } = layout.shapeOf(fields.map(({ key }) => key));
  const holds = fields.some(({ symbol }) => mayHoldTyped(checker, checker.getTypeOfSymbol(symbol)));
  return [size + (holds ? HOLDS_TYPED : 0), mask];
}

/** An object with room for these fields, in which all but those that are `filled` at once are zero. */
function newObject(scope, fields, setup, filled = []) {
  const { layout } = scope.unit;
  const address = callPrelude(scope, 'newObject', headerOf(scope.unit, fields).map(constant));
  const object = kept(scope, { rep: OBJECT, code: asWord(address) }, setup);
  for (const { key } of fields.filter(({ name }) => !filled.includes(name)))
    setup.push(object.code, i64.const(0), access(i64.store, layout.offsetOf(key)));
  return object;
}

export function objectLiteral(scope, node) {
  const { unit, checker } = scope;
  const setup = [];
  const values = new Map();
  for (const each of node.properties) {
    const value = kept(
      scope,
      expression(scope, each.expression ?? each.initializer ?? each.name),
      setup,
    );
    if (!ts.isSpreadAssignment(each)) values.set(each.name.text, value);
    else
      for (const { name } of fieldsOf(unit, scope.typeOf(each.expression)))
        values.set(name, member(scope, value, each.expression, name).get());
  }
  // The type that is expected of it may have optional properties that it lacks.
  const expected = checker.getContextualType(node);
  const all = [scope.typeOf(node), ...(expected ? [checker.getNonNullableType(expected)] : [])];
  const fields = [
    ...new Map(
      all.flatMap((type) => fieldsOf(unit, type)).map((each) => [each.name, each]),
    ).values(),
  ];
  const object = newObject(scope, fields, setup, [...values.keys()]);
  for (const { name, key, rep } of fields.filter((each) => values.has(each.name)))
    setup.push(cell(unit, key, rep, object.code, unit.layout.offsetOf(key)).set(values.get(name)));
  return after(setup, object);
}

function instantiate(scope, node, args) {
  const declaration = scope.declarationOf(node.expression);
  if (declaration.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword))
    refuse('Subclasses are not compiled');
  const constructor = declaration.members?.find(ts.isConstructorDeclaration);
  if (!constructor?.body) refuse('A class needs a constructor of its own');
  const setup = [];
  const object = newObject(scope, fieldsOf(scope.unit, scope.typeOf(node)), setup);
  return after(
    [setup, callFunction(scope, { declaration: constructor }, args, node, object).code],
    object,
  );
}

export function construct(scope, node) {
  const maker = unwrapped(node.expression);
  const args = node.arguments.map((each) => expression(scope, each));
  // `new array.constructor(length)`
  const model = maker.name?.text === 'constructor' && expression(scope, maker.expression);
  const rep = model
    ? model.rep
    : maker.text === 'Array'
      ? scope.repAt(node)
      : TYPED_ARRAYS[maker.text];
  if (!rep) return instantiate(scope, node, args);
  if (args.length !== 1) refuse('An array is made from a length or from another array');
  return args[0].rep.stored
    ? callPrelude(scope, 'converted', [modelOf(rep), args[0]], node)
    : { ...newArray(scope, rep, args[0]), fixedLength: rep.grows ? undefined : args[0].constant };
}
