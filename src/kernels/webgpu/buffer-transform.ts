// Packs the `Transform` of shaders/normalise.wgsl. Maps are composed here in f64, so that the shader sees only small numbers.
import { addScaled, dot, scaled } from '../../manifold/vector.js';
import { identityAxes } from '../../math/pose.js';
import type { BufferPoints } from '../../types.js';
import { quadsFor } from '../cloud.js';
import { finite } from './slices.js';
import type { AffineMap, BufferTransform } from './types.js';

const apply = ({ rows, shift }: AffineMap, point: readonly number[]): number[] =>
  rows.map((row, k) => dot(row, point) + shift[k]);

/** Roughly the point that `map` takes to `target`, by Gram-Schmidt, which also copes with a map that flattens space. */
function preimage({ rows, shift }: AffineMap, target: readonly number[]): number[] {
  const basis: number[][] = [];
  let point = target.map(() => 0);
  rows.forEach((row, k) => {
    const fresh = basis.reduce(
      (rest, axis) => addScaled(rest, axis, -dot(rest, axis) / dot(axis, axis)),
      [...row],
    );
    if (!(dot(fresh, fresh) > 1e-20 * dot(row, row))) return;
    basis.push(fresh);
    point = addScaled(point, fresh, (target[k] - shift[k] - dot(row, point)) / dot(row, fresh));
  });
  return point;
}

export function packTransform(
  { dim, matrix }: BufferPoints,
  { centre, unit, limit = Infinity, clip }: BufferTransform,
): Float32Array {
  const axes = Array.from({ length: dim }, (_, k) => k);
  const identity = {
    rows: identityAxes(dim),
    shift: axes.map(() => 0),
  };
  const toWorld = matrix
    ? {
        rows: axes.map((row) => axes.map((k) => matrix[4 * k + row])),
        shift: axes.map((k) => matrix[12 + k]),
      }
    : identity;
  const pivot = preimage(toWorld, centre).map(Math.fround);
  const pivotInWorld = apply(toWorld, pivot);
  const toBox = clip?.toBox ?? identity;
  const pivotInBox = apply(toBox, pivotInWorld);
  const vectors = [
    pivot,
    ...toWorld.rows.map((row) => scaled(row, 1 / unit)),
    scaled(addScaled(pivotInWorld, centre, -1), 1 / unit),
    ...toBox.rows.map((row) =>
      axes.map((k) =>
        dot(
          row,
          toWorld.rows.map((each) => each[k]),
        ),
      ),
    ),
    addScaled(clip?.min ?? pivotInBox, pivotInBox, -1),
    addScaled(clip?.max ?? pivotInBox, pivotInBox, -1),
    [limit],
  ];
  const width = 4 * quadsFor(dim);
  const packed = new Float32Array(vectors.length * width);
  vectors.forEach((vector, k) => packed.set(vector.map(finite), k * width));
  return packed;
}
