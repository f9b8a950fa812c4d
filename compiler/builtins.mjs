// What JavaScript provides: Math, Number and the methods of arrays. Most of those are written in prelude/arrays.ts.
import ts from 'typescript';
import { arrayOf, modelOf } from './allocation.mjs';
import { callPrelude } from './calls.mjs';
import { choose, expression } from './expressions.mjs';
import { binary, negated, numeric } from './operators.mjs';
import { dataOf } from './places.mjs';
import { INT, OBJECT, refuse, TYPED_ARRAYS } from './reps.mjs';
import {
  after,
  asFloat,
  asInt,
  asWord,
  bool,
  constant,
  discarded,
  effect,
  float,
  fromWord,
  isConstant,
  isWhole,
  withKept,
} from './values.mjs';
import { access, call, f32, f64, f64x2, i32, i64, memory } from './wasm.mjs';

/** These are JavaScript's own. The two that are called most are in prelude/numbers.ts. */
const IMPORTED = ['log2', 'sin', 'cos', 'acos', 'atan2', 'pow', 'cbrt'];

const rounding = (name) => (_, x) => (isWhole(x) ? x : float([asFloat(x), f64[name]]));

/**
 * V8 makes branches of f64.min and max, which the data do not let it predict. A vector's have none, but give their first
 * operand where either is NaN, so the bits of both orders are joined.
 */
function floatExtreme(scope, name, first, second) {
  const lanes = (a, b) => [asFloat(a), f64x2.splat, asFloat(b), f64x2.splat, f64x2[name]];
  if (isConstant(first) && !isConstant(second)) return floatExtreme(scope, name, second, first);
  const sign = name === 'max' && second.constant === 0 ? f64.abs : [];
  if (Number.isFinite(second.constant)) return float([lanes(first, second), f64x2.firstLane, sign]);
  return withKept(scope, [first, second], (a, b) =>
    float([lanes(a, b), lanes(b, a), f64x2.or, f64x2.firstLane]),
  );
}

const extreme =
  (name, operator) =>
  (scope, ...values) =>
    values.reduce((first, second) =>
      isWhole(first) && isWhole(second)
        ? withKept(scope, [first, second], (a, b) => choose(binary(scope, operator, a, b), a, b))
        : floatExtreme(scope, name, first, second),
    );

const MATH = {
  floor: rounding('floor'),
  ceil: rounding('ceil'),
  trunc: rounding('trunc'),
  min: extreme('min', '<'),
  max: extreme('max', '>'),
  sqrt: (_, x) => float([asFloat(x), f64.sqrt]),
  fround: (_, x) => float([asFloat(x), f32.demote, f64.promote]),
  imul: (_, a, b) => fromWord([asWord(a), asWord(b), i32.mul]),
  clz32: (_, x) => fromWord([asWord(x), i32.clz]),
  abs: (scope, x) =>
    isWhole(x)
      ? withKept(scope, [x], (whole) => MATH.max(scope, whole, negated(whole)))
      : float([asFloat(x), f64.abs]),
};

function math(scope, name, node) {
  const [first] = node.arguments;
  if (ts.isSpreadElement(first) && node.arguments.length === 1)
    return callPrelude(scope, `${name}Of`, [expression(scope, first.expression)], node);
  const args = node.arguments.map((each) => expression(scope, each));
  if (args.every(isConstant)) return constant(Math[name](...args.map((each) => each.constant)));
  if (IMPORTED.includes(name))
    return float([args.map(asFloat), call(scope.unit.imported(name, args.length))]);
  return MATH[name]?.(scope, ...args) ?? callPrelude(scope, name, args, node);
}

/** `Array.from` and its typed twins. */
function from(scope, node) {
  const [source, mapper] = node.arguments;
  const rep = scope.repAt(node);
  const count = ts.isObjectLiteralExpression(source) && source.properties[0];
  const given = expression(scope, count ? (count.initializer ?? count.name) : source);
  if (!mapper) return callPrelude(scope, 'converted', [modelOf(rep), given], node);
  const args = [modelOf(rep), given, expression(scope, mapper)];
  return callPrelude(scope, count ? 'generate' : 'map', args, node);
}

/** The value of a call to one of JavaScript's own functions, or undefined. */
export function builtin(scope, node) {
  const { expression: callee } = node;
  const only = () => expression(scope, node.arguments[0]);
  if (callee.text === 'Number') return numeric(only());
  const [owner, name] = [callee.expression?.text, callee.name?.text];
  if (owner === 'Math') return math(scope, name, node);
  if (owner === 'Number') return callPrelude(scope, name, [only()], node);
  if (owner !== 'Array' && !Object.hasOwn(TYPED_ARRAYS, owner)) return undefined;
  if (name === 'from') return from(scope, node);
  if (name !== 'of') refuse(`${owner}.${name} is not compiled`);
  return arrayOf(
    scope,
    scope.repAt(node),
    node.arguments.map((each) => expression(scope, each)),
  );
}

/** These make an array of another kind, and are first given a model of that. */
const CONVERTING = ['map', 'flatMap', 'flat'];

/** Pushes each item, which may be spread. */
export function pushAll(scope, array, items) {
  return items.map((item) =>
    ts.isSpreadElement(item)
      ? callPrelude(scope, 'append', [array, expression(scope, item.expression)], item)
      : callPrelude(scope, 'push', [array, expression(scope, item)], item),
  );
}

export function arrayMethod(scope, array, name, node) {
  if (name === 'push') {
    return withKept(scope, [array], (list) => {
      const pushes = pushAll(scope, list, node.arguments);
      return after(pushes.slice(0, -1).map(discarded), pushes.at(-1));
    });
  }
  const args = [array, ...node.arguments.map((each) => expression(scope, each))];
  if (CONVERTING.includes(name)) args.unshift(modelOf(scope.repAt(node)));
  const isDefaultSort = ['sort', 'toSorted'].includes(name) && args.length === 1;
  if (isDefaultSort && array.rep.grows) refuse('A list needs a comparison to be sorted by');
  if (args.length - 1 > (scope.unit.prelude.get(name)?.parameters.length ?? Infinity) - 1)
    refuse(`${name} is not compiled with so many arguments`);
  return callPrelude(scope, isDefaultSort ? `${name}Numbers` : name, args, node);
}

/** The functions that compiler/prelude/machine.ts declares. */
export const INTRINSICS = {
  peek: (_, address) => fromWord([asWord(address), access(i32.load, 0)]),
  poke: (_, address, word) => effect([asWord(address), asWord(word), access(i32.store, 0)]),
  clearEight: (_, address) => effect([asWord(address), i64.const(0), access(i64.store, 0)]),
  clearBytes: (_, to, size) => effect([asWord(to), i32.const(0), asWord(size), memory.fill]),
  copyBytes: (_, ...three) => effect([three.map(asWord), memory.copy]),
  highWord: (_, x) => fromWord([asFloat(x), i64.bits, i64.const(32), i64.shr, i32.wrap]),
  twoTo: (_, power) =>
    float([asInt(power), i64.const(1023), i64.add, i64.const(52), i64.shl, f64.fromBits]),
  slowLog: (scope, x) => float([asFloat(x), call(scope.unit.imported('log', 1))]),
  slowExp: (scope, x) => float([asFloat(x), call(scope.unit.imported('exp', 1))]),
  pages: () => fromWord(memory.size),
  addPages: (_, count) => bool([asWord(count), memory.grow, i32.const(0), i32.ge]),
  heapStart: (scope) => ({ rep: INT, code: scope.unit.heapStart }),
  addressOf: (_, reference) => fromWord(reference.code),
  objectAt: (_, address) => ({ rep: OBJECT, code: asWord(address) }),
  dataOf: (_, array) => fromWord(dataOf(array)),
  tagOf: (_, array) => constant(array.rep.tag),
  arrayAt: (_, model, address) => ({ rep: model.rep, code: asWord(address) }),
  areAlike: (_, a, b) => constant(a.rep.stored === b.rep.stored),
};
