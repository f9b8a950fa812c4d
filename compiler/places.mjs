// A place can be read with `get()`, which gives a value, and most can be written with `set(value)`, which gives code.
// Making one may add to `setup`, which must run first.
import ts from 'typescript';
import { callFunction, callPrelude } from './calls.mjs';
import { expression } from './expressions.mjs';
import { DIM, FLOAT, INT, isDim, isInt, join, RECORD, refuse, repOf } from './reps.mjs';
import {
  asWord,
  constant,
  convert,
  DATA_AT,
  fromWord,
  isConstant,
  kept,
  LENGTH_AT,
  toInt,
} from './values.mjs';
import { access, F64, f64, I32, i32, I64, i64, local } from './wasm.mjs';

/** No array starts below this, so a smaller constant can leave an index and join the access's offset. */
export const LOWEST_DATA = 2 ** 17;

const MEMORY = { [I32]: i32, [I64]: i64, [F64]: f64 };

/** What is known of a value from the type of a declaration. Code that gives a `Dim` is dropped. */
export function asDeclared(scope, declaration, value) {
  if (!isDim(declaration)) return isInt(declaration) ? toInt(value) : value;
  if (value.constant === DIM) return value;
  if (isConstant(value)) refuse(`A Dim must be ${DIM}`);
  return scope.unit.isChecked ? callPrelude(scope, 'equal', [value, constant(DIM)]) : constant(DIM);
}

export const fixedPlace = (value) => ({
  get() {
    value.anchor?.();
    return value;
  },
});

/** A local that holds whatever is assigned to it. Where that is news, the function is compiled again. */
export function variable(scope, declaration, least) {
  const { unit, target } = scope;
  const key = `${scope.path} ${declaration.pos}`;
  const rep = join(unit.variables.get(key) ?? least, least);
  const index = scope.newLocal(rep.type);
  return {
    get: () => ({ rep, code: local.get(index) }),
    set(value) {
      const wider = join(rep, value.rep);
      if (wider === rep) return [convert(value, rep), local.set(index)];
      unit.variables.set(key, join(unit.variables.get(key) ?? wider, wider));
      target.isStale = true;
      return [];
    },
  };
}

/** Eight bytes at an offset from an address. `key` names all cells that must be alike, as for `unit.cellRep`. */
export function cell(unit, key, declared, address, offset) {
  const rep = () => unit.cellRep(key, declared);
  return {
    get: () => ({ rep: rep(), code: [address, access(MEMORY[rep().type].load, offset)] }),
    set(value) {
      if (value.rep === FLOAT) unit.widenCell(key);
      return [address, convert(value, rep()), access(MEMORY[rep().type].store, offset)];
    },
  };
}

/** A property of an object of this type. */
export function field(scope, object, type, name) {
  const { unit, checker } = scope;
  const symbol = type.getProperty(name) ?? refuse(`There is no property ${name}`);
  const declaration = symbol.declarations?.[0];
  if (declaration && ts.isGetAccessor(declaration))
    return { get: () => callFunction(scope, { declaration }, [], declaration, object) };
  const rep = repOf(checker, checker.getTypeOfSymbol(symbol));
  const key = unit.layout.keyOf(name, rep);
  const address = unit.isChecked ? callPrelude(scope, 'defined', [object]).code : object.code;
  const place = cell(unit, key, rep, address, unit.layout.offsetOf(key));
  return {
    get: () => asDeclared(scope, declaration, place.get()),
    set: (value) => place.set(asDeclared(scope, declaration, value)),
  };
}

export const lengthOf = (array) => fromWord([array.code, access(i32.load, LENGTH_AT)]);
export const dataOf = (array) => array.data?.() ?? [array.code, access(i32.load, DATA_AT)];

/** Code for an address, and an offset from that. */
function addressOf(array, index) {
  const { shift } = array.rep.stored;
  const scaled = (value) => [asWord(value), shift ? [i32.const(shift), i32.shl] : []];
  if (isConstant(index) && index.constant >= 0) return [dataOf(array), index.constant << shift];
  if (array.base) return [scaled(index), array.base];
  const [rest, step] = index.sum ?? [];
  return step > 0 && step << shift < LOWEST_DATA
    ? [[dataOf(array), scaled(rest), i32.add], step << shift]
    : [[dataOf(array), scaled(index), i32.add], 0];
}

/** Each use runs the code of `array` and `index`. */
export function element(scope, array, index) {
  const { element: rep, stored } = array.rep;
  if (!stored) refuse(`A ${array.rep.name} has no elements`);
  let [address, offset] = addressOf(array, index);
  if (scope.unit.isChecked) {
    const setup = [];
    const checked = kept(scope, array, setup);
    [address, offset] = addressOf(checked, callPrelude(scope, 'within', [checked, index]));
    address = [setup, address];
  }
  return {
    get() {
      const code = [address, stored.load(offset)];
      return rep === INT ? fromWord(code, stored.isUnsigned) : { rep, code };
    },
    set: (value) => [
      address,
      rep === INT ? asWord(value) : convert(value, rep),
      stored.store(offset),
    ],
  };
}

/** A property of any value, whose type is that of `node`. */
export function member(scope, owner, node, name) {
  if (owner.rep === RECORD) return owner.member(name);
  if (!owner.rep.stored) return field(scope, owner, scope.typeOf(node), name);
  if (name !== 'length') refuse(`An array's ${name} can only be called`);
  return {
    get: () => lengthOf(owner),
    set: (value) => callPrelude(scope, 'shorten', [owner, value]).code,
  };
}

/** With a `setup`, the place can be used more than once. */
export function placeAt(scope, node, setup) {
  const part = (each) => {
    const value = expression(scope, each);
    return setup ? kept(scope, value, setup) : value;
  };
  if (ts.isIdentifier(node)) return scope.placeOf(scope.declarationOf(node));
  if (ts.isElementAccessExpression(node))
    return element(scope, part(node.expression), part(node.argumentExpression));
  if (!ts.isPropertyAccessExpression(node)) refuse('This cannot be assigned to');
  return member(scope, part(node.expression), node.expression, node.name.text);
}
