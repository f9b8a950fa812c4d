// A value is a `rep` and the `code` that leaves it on the stack. It may also have:
//   constant   what it is known to be
//   isStable   its code can run again, at any later time, to the same effect
//   word       code for an integer's low 32 bits, to run in place of `code`
//   sum        an integer's two terms, the second a constant
//   data       a function that gives code for where an array's elements start
//   anchor     a function to call wherever a variable with this value is read
//   jump       as in conditions.mjs
//   base       that place, for a module's constant array
import { BOOL, FLOAT, INT, refuse, suits, UNDEFINED, VOID } from './reps.mjs';
import { access, DROP, f64, I32, i32, i64, local } from './wasm.mjs';

/** The words of an array's header, as in src/arena/header.ts. */
export const [LENGTH_AT, DATA_AT, HEADER] = [4, 8, 16];

export function constant(value) {
  const known = { constant: value, isStable: true };
  if (typeof value === 'boolean') return { ...known, rep: BOOL, code: i32.const(value) };
  return Number.isSafeInteger(value) && !Object.is(value, -0)
    ? { ...known, rep: INT, code: i64.const(value) }
    : { ...known, rep: FLOAT, code: f64.const(value) };
}

export const NO_REFERENCE = { rep: UNDEFINED, code: i32.const(0), isStable: true };
export const isConstant = (value) => value.constant !== undefined;
export const isWhole = ({ rep }) => rep === INT || rep === BOOL;
export const effect = (code) => ({ rep: VOID, code });
export const float = (code) => ({ rep: FLOAT, code });
export const bool = (code) => ({ rep: BOOL, code });
export const discarded = ({ rep, code }) => (!rep.type ? [] : rep === VOID ? code : [code, DROP]);

export function fromWord(word, isUnsigned = false) {
  return { rep: INT, code: [word, isUnsigned ? i64.extendu : i64.extend], word, isUnsigned };
}

/** `value`, once `setup` has run. */
export function after(setup, value) {
  if (setup.length === 0) return value;
  if (!value.rep.type) refuse(`A ${value.rep.name} cannot be chosen while the program runs`);
  const { rep, code, word, isUnsigned, jump } = value;
  return {
    rep,
    code: [setup, code],
    word: word && [setup, word],
    isUnsigned,
    jump: jump && ((label, isTrue) => [setup, jump(label, isTrue)]),
  };
}

export function asFloat(value) {
  const { rep, code, word } = value;
  if (isConstant(value)) return f64.const(Number(value.constant));
  if (rep === FLOAT) return code;
  if (rep === BOOL) return [code, f64.fromWord];
  if (rep !== INT) refuse(`A ${rep.name} is no number`);
  return word && !value.isUnsigned ? [word, f64.fromWord] : [code, f64.fromInt];
}

export function asInt(value) {
  if (isConstant(value)) return i64.const(Math.trunc(Number(value.constant)));
  if (value.rep === INT) return value.code;
  return value.rep === BOOL ? [value.code, i64.extendu] : [asFloat(value), i64.truncate];
}

/** Adding it leaves a whole number of under 2^51 in the low bits, and 0 there for NaN and the infinities. */
const SHIFTER = 1.5 * 2 ** 52;

/** As `| 0`. */
export function asWord(value) {
  if (isConstant(value)) return i32.const(value.constant);
  if (value.rep === BOOL) return value.code;
  if (value.rep === INT) return value.word ?? [value.code, i32.wrap];
  return [asFloat(value), f64.trunc, f64.const(SHIFTER), f64.add, i64.bits, i32.wrap];
}

/** Code that leaves 0 for a falsy value, and anything else for a truthy one. */
export function truth(value) {
  const { rep, code } = value;
  if (rep === FLOAT) return [code, f64.abs, f64.const(0), f64.gt];
  if (rep === INT) return value.word ?? [code, i64.eqz, i32.eqz];
  return rep.type === I32 ? code : refuse(`A ${rep.name} is no condition`);
}

export function convert(value, rep) {
  if (rep === VOID) return discarded(value);
  if (rep === FLOAT) return asFloat(value);
  if (rep === INT) return asInt(value);
  if (suits(value.rep, rep) || (rep === BOOL && value.rep === UNDEFINED)) return value.code;
  return refuse(`A ${value.rep.name} cannot stand for a ${rep.name}`);
}

export const toInt = (value) =>
  value.rep === INT
    ? value
    : isConstant(value)
      ? constant(Math.trunc(value.constant))
      : fromWord(asWord(value));

/** Eight bytes that nothing reads. */
const SINK = 496;

/** V8 works a number out where it is first used, even if that is in every turn of a loop. A store before the loop stops that. */
function anchorFor({ target }, { rep, code }, setup) {
  const [store, { depth }] = [[], target];
  setup.push(store);
  return () => {
    if (target.depth > depth && store.length === 0)
      store.push(i32.const(0), code, access((rep === INT ? i64 : f64).store, SINK));
  };
}

/** The value in a local that is never set again. Where an array's elements start is read once, in `setup`, unless they may move. */
export function inLocal(scope, rep, index, setup) {
  const value = { rep, code: local.get(index), isStable: true };
  if (rep === INT || rep === FLOAT) value.anchor = anchorFor(scope, value, setup);
  if (!rep.stored || (rep.grows && scope.target.grown.has(rep.stored))) return value;
  const [reading, held] = [[], scope.newLocal(I32)];
  setup.push(reading);
  value.data = () => {
    if (reading.length === 0) reading.push(value.code, access(i32.load, DATA_AT), local.set(held));
    return local.get(held);
  };
  return value;
}

/** A stable copy of a value, made by what this adds to `setup`. */
export function kept(scope, value, setup) {
  if (value.isStable || !value.rep.type) return value;
  const index = scope.newLocal(value.rep.type);
  setup.push(value.code, local.set(index));
  return inLocal(scope, value.rep, index, setup);
}

/** The value that `use` makes of stable copies of some values. */
export function withKept(scope, values, use) {
  const setup = [];
  return after(setup, use(...values.map((value) => kept(scope, value, setup))));
}
