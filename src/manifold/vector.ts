import type { Dim, Int } from '../portable.js';

export type Vector = ArrayLike<number>;

/** The most dimensions that a fit takes. */
export const MOST_DIM = 16;

/** Room for a vector. All come from here, so that V8 sees one kind of array and keeps the code that it has compiled for them. */
export const blank = (length: Int): number[] => new Array<number>(length);

export const dimOf = (a: Vector): Dim => a.length;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let k = 0; k < dimOf(a); k++) sum += a[k] * b[k];
  return sum;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function scaled(a: Vector, factor: number): number[] {
  const result = blank(dimOf(a));
  for (let k = 0; k < dimOf(a); k++) result[k] = a[k] * factor;
  return result;
}

/** `a + factor * b`. */
export function addScaled(a: Vector, b: Vector, factor: number): number[] {
  const result = blank(dimOf(a));
  for (let k = 0; k < dimOf(a); k++) result[k] = a[k] + factor * b[k];
  return result;
}

export function normalized(a: Vector): number[] {
  return scaled(a, 1 / norm(a));
}

/** A square row-major matrix times a vector. */
export function multiply(matrix: Vector, a: Vector): number[] {
  const result = blank(dimOf(a));
  for (let row = 0; row < dimOf(a); row++) {
    let sum = 0;
    for (let k = 0; k < dimOf(a); k++) sum += matrix[row * dimOf(a) + k] * a[k];
    result[row] = sum;
  }
  return result;
}

/** `aᵀ M a`. */
export function quadraticForm(matrix: Vector, a: Vector): number {
  let sum = 0;
  for (let row = 0; row < dimOf(a); row++) {
    for (let k = 0; k < dimOf(a); k++) sum += a[row] * matrix[row * dimOf(a) + k] * a[k];
  }
  return sum;
}
