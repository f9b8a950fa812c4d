// How a value is represented. A number is an INT while all that can reach it is a sum or product of integers, which 64 bits
// hold as exactly as JavaScript does.
import ts from 'typescript';
import { access, F64, f32, f64, I32, i32, I64, NOTHING } from './wasm.mjs';

export const BOOL = { name: 'boolean', type: I32, rank: 1 };
export const INT = { name: 'integer', type: I64, rank: 2 };
export const FLOAT = { name: 'number', type: F64, rank: 3 };
export const VOID = { name: 'void', type: NOTHING };
export const OBJECT = { name: 'object', type: I32, isReference: true };
/** Address 0. */
export const UNDEFINED = { name: 'undefined', type: I32, isReference: true };
/** `[]`, which suits any element. */
export const EMPTY = { name: 'never[]', type: I32, isReference: true };
/** These exist only while compiling: a function, and a module's constant object. */
export const FUNCTION = { name: 'function' };
export const RECORD = { name: 'record' };

/** A fault in the source. Whoever knows the node adds the place. */
export class Unsupported extends Error {}

export function refuse(message) {
  throw new Unsupported(message);
}

const storage = (shift, load, store, more) => ({
  shift,
  load: (offset) => [access(load, offset), more?.widen ?? []],
  store: (offset) => [more?.narrow ?? [], access(store, offset)],
  ...more,
});
const DOUBLES = storage(3, f64.load, f64.store);
const WORDS = storage(2, i32.load, i32.store);

const arrays = new Map();

/** Only a list `grows`, which moves its elements. `tag` is as in prelude/heap.ts. */
function array(name, element, stored, grows) {
  const tag = 1 + 2 * stored.shift + (element.isReference ? 8 : 0) + (grows ? 0 : 32);
  if (!arrays.has(name))
    arrays.set(name, { name, type: I32, isReference: true, element, stored, grows, tag });
  return arrays.get(name);
}

export const TYPED_ARRAYS = Object.fromEntries(
  [
    ['Float64Array', FLOAT, DOUBLES],
    [
      'Float32Array',
      FLOAT,
      storage(2, f32.load, f32.store, { widen: f64.promote, narrow: f32.demote }),
    ],
    ['Int32Array', INT, WORDS],
    ['Uint32Array', INT, storage(2, i32.load, i32.store, { isUnsigned: true })],
    ['Int8Array', INT, storage(0, i32.load8, i32.store8)],
    ['Uint8Array', INT, storage(0, i32.load8u, i32.store8)],
  ].map(([name, element, stored]) => [name, array(name, element, stored, false)]),
);

export function listOf(element) {
  if (element === INT || element === FLOAT) return array('number[]', FLOAT, DOUBLES, true);
  if (!element.type || element === VOID) refuse(`An array cannot hold a ${element.name}`);
  return array(`${element.name}[]`, element, WORDS, true);
}

/** Whether a reference of one kind can stand for the other as it is. */
export function suits(from, to) {
  if (from === to || (from === UNDEFINED && to.isReference)) return true;
  if (!to.grows) return false;
  return from === EMPTY || (from.stored === to.stored && suits(from.element, to.element));
}

/** The least representation that holds both. */
export function join(a, b) {
  if (a.rank && b.rank) return a.rank > b.rank ? a : b;
  if (suits(a, b) || (a === UNDEFINED && b === BOOL)) return b;
  if (suits(b, a) || (b === UNDEFINED && a === BOOL)) return a;
  return refuse(`One value cannot be both ${a.name} and ${b.name}`);
}

/** By TypeScript's type, in which every number is a FLOAT. */
export function repOf(checker, type) {
  const { flags } = type;
  const { TypeFlags } = ts;
  if (flags & TypeFlags.NumberLike) return FLOAT;
  if (flags & TypeFlags.BooleanLike) return BOOL;
  if (flags & TypeFlags.Void) return VOID;
  if (flags & (TypeFlags.Undefined | TypeFlags.Never)) return UNDEFINED;
  if (type.isUnion()) return type.types.map((each) => repOf(checker, each)).reduce(join);
  if (flags & TypeFlags.TypeParameter)
    return repOf(checker, checker.getBaseConstraintOfType(type) ?? refuse('It needs a constraint'));
  if (!(flags & (TypeFlags.Object | TypeFlags.Intersection | TypeFlags.NonPrimitive)))
    refuse(`The type ${checker.typeToString(type)} is not compiled`);
  if (type.getCallSignatures().length > 0) return FUNCTION;
  const element = type.getNumberIndexType();
  if (!element) return OBJECT;
  if (element.flags & TypeFlags.Never) return EMPTY;
  return TYPED_ARRAYS[type.symbol?.name] ?? listOf(repOf(checker, element));
}

/** Whether a value of this type may be a typed array, or lead to one. */
export function mayHoldTyped(checker, type, seen = new Set()) {
  if (seen.has(type)) return false;
  seen.add(type);
  const holds = (each) => mayHoldTyped(checker, each, seen);
  if (type.isUnion()) return type.types.some(holds);
  if (type.flags & (ts.TypeFlags.TypeParameter | ts.TypeFlags.NonPrimitive)) return true;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
  const element = type.getNumberIndexType();
  if (element) return Object.hasOwn(TYPED_ARRAYS, type.symbol?.name) || holds(element);
  return type.getProperties().some((symbol) => holds(checker.getTypeOfSymbol(symbol)));
}

/** Whether a declaration has one of the types of src/portable.ts. */
const isMarked = (name) => (declaration) => declaration?.type?.typeName?.text === name;
export const [isInt, isDim, isBorrowed] = ['Int', 'Dim', 'Borrowed'].map(isMarked);
/** The only dimension that is compiled for. */
export const DIM = 3;
