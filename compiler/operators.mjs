// JavaScript's operators on values.
import { callPrelude } from './calls.mjs';
import { FLOAT, INT, refuse } from './reps.mjs';
import {
  asFloat,
  asInt,
  asWord,
  bool,
  constant,
  float,
  fromWord,
  isConstant,
  isWhole,
  withKept,
} from './values.mjs';
import { call, f64, i32, i64 } from './wasm.mjs';

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul' };
const BITWISE = { '&': 'and', '|': 'or', '^': 'xor', '<<': 'shl', '>>': 'shr', '>>>': 'shru' };
const COMPARISONS = { '===': 'eq', '!==': 'ne', '<': 'lt', '>': 'gt', '<=': 'le', '>=': 'ge' };

const folded = (operator, a, b) => new Function('a', 'b', `return a ${operator} b`)(a, b);

function arithmetic(operator, a, b) {
  const name = ARITHMETIC[operator];
  if (!isWhole(a) || !isWhole(b)) return float([asFloat(a), asFloat(b), f64[name]]);
  if (operator === '+' && isConstant(a)) return arithmetic(operator, b, a);
  const value = { rep: INT, code: [asInt(a), asInt(b), i64[name]] };
  if (operator !== '+') return value;
  if (isConstant(b)) value.sum = [a.sum?.[0] ?? a, (a.sum?.[1] ?? 0) + b.constant];
  else if (a.sum) value.sum = [arithmetic('+', a.sum[0], b), a.sum[1]];
  return value;
}

function comparison(name, a, b) {
  if (a.rep.isReference && b.rep.isReference) return bool([a.code, b.code, i32[name]]);
  if (!isWhole(a) || !isWhole(b)) return bool([asFloat(a), asFloat(b), f64[name]]);
  return bool([asInt(a), asInt(b), i64[name]]);
}

function power(scope, base, exponent) {
  if (![2, 3, 4].includes(exponent.constant))
    return float([asFloat(base), asFloat(exponent), call(scope.unit.imported('pow', 2))]);
  // A whole number's third power may pass 64 bits.
  const given = exponent.constant === 2 ? base : float(asFloat(base));
  return withKept(scope, [given], (factor) =>
    new Array(exponent.constant).fill(factor).reduce((a, b) => arithmetic('*', a, b)),
  );
}

export function binary(scope, operator, a, b) {
  if (isConstant(a) && isConstant(b)) return constant(folded(operator, a.constant, b.constant));
  if (ARITHMETIC[operator]) return arithmetic(operator, a, b);
  if (COMPARISONS[operator]) return comparison(COMPARISONS[operator], a, b);
  if (operator === '|' && b.constant === 0) return fromWord(asWord(a));
  if (BITWISE[operator])
    return fromWord([asWord(a), asWord(b), i32[BITWISE[operator]]], operator === '>>>');
  if (operator === '**') return power(scope, a, b);
  if (operator === '/') return float([asFloat(a), asFloat(b), f64.div]);
  if (operator !== '%') refuse(`The operator ${operator} is not compiled`);
  if (!isWhole(a) || !isWhole(b)) return callPrelude(scope, 'remainder', [a, b]);
  return { rep: INT, code: [asInt(a), asInt(b), i64.rem] };
}

export function negated(value) {
  if (isConstant(value)) return constant(-value.constant);
  return value.rep === FLOAT ? float([value.code, f64.neg]) : arithmetic('-', constant(0), value);
}

/** As `+value`. */
export function numeric(value) {
  if (isConstant(value)) return constant(Number(value.constant));
  return value.rep === FLOAT || value.rep === INT ? value : fromWord(asWord(value));
}
