// Conditions as jumps. V8 does not thread them itself: it would make a word of each `&&` and test that again.
// A boolean value may have `jump(label, isTrue)`, which gives code that goes to the label if the value is as given.
import { bool, constant, isConstant, truth } from './values.mjs';
import { block, branch, branchIf, I32, i32, NOTHING, when } from './wasm.mjs';

export const jump = (test, label, isTrue) =>
  test.jump?.(label, isTrue) ?? [truth(test), isTrue ? [] : i32.eqz, branchIf(label)];

/** As `if`, whose arms leave a value of this type. */
export function either(test, type, then, otherwise) {
  if (!test.jump) return [truth(test), when(type, then, otherwise)];
  const [end, other] = [{}, {}];
  if (!otherwise) return block(end, NOTHING, [jump(test, end, false), then]);
  return block(end, type, [
    block(other, NOTHING, [jump(test, other, false), then, branch(end)]),
    otherwise,
  ]);
}

/** `left && right`, or else `left || right`, of booleans. */
export function connected(isAnd, left, right) {
  if (isConstant(left)) return left.constant === isAnd ? right : left;
  const [then, otherwise] = isAnd ? [right.code, i32.const(0)] : [i32.const(1), right.code];
  return {
    ...bool(either(left, I32, then, otherwise)),
    jump(label, isTrue) {
      if (isTrue !== isAnd) return [jump(left, label, isTrue), jump(right, label, isTrue)];
      const settled = {};
      return block(settled, NOTHING, [jump(left, settled, !isTrue), jump(right, label, isTrue)]);
    },
  };
}

export function negation(test) {
  if (isConstant(test)) return constant(!test.constant);
  return {
    ...bool([test.code, i32.eqz]),
    jump: test.jump && ((label, isTrue) => test.jump(label, !isTrue)),
  };
}
