// How far points spread: their sums, and their boxes.
import { addBulk3, bulkWords, decodeBulk, type Bulk } from '../bulk.js';
import { quadsFor } from '../cloud.js';
import type { Dim } from '../../portable.js';
import type { Packed } from './cloud.js';
import type { HeldPoints } from './held.js';

/** Short calls are optimised sooner and better than one long loop. */
const BLOCK = 2048;

export function bulk({ positions, dim, count }: Packed, reach: number): Bulk {
  const sums = new Float64Array(bulkWords(dim));
  const width = 4 * quadsFor(dim);
  if (dim === 3) {
    for (let first = 0; first < count; first += BLOCK)
      addBulk3(positions, first, Math.min(count, first + BLOCK), reach * reach, sums);
    return decodeBulk(sums, dim);
  }
  for (let at = 0; at < positions.length; at += dim) {
    let square = 0;
    for (let k = 0; k < dim; k++) square += positions[at + k] ** 2;
    if (!(square <= reach * reach)) continue;
    sums[0]++;
    for (let k = 0; k < dim; k++) {
      const value = positions[at + k];
      sums[4 + k] += value;
      sums[4 + width + k] += square * value;
      for (let i = 0; i < dim; i++) sums[4 + (2 + k) * width + i] += value * positions[at + i];
    }
  }
  return decodeBulk(sums, dim);
}

function boxOfRun3(
  positions: Float64Array,
  first: number,
  end: number,
  axes: Float64Array,
  most: number,
  boxes: Float32Array,
  put: number,
): void {
  // prettier-ignore
  const a = axes[0], b = axes[1], c = axes[2], d = axes[3], e = axes[4], f = axes[5], g = axes[6], h = axes[7], i = axes[8];
  // prettier-ignore
  let lowU = 3e38, lowV = 3e38, lowW = 3e38, highU = -3e38, highV = -3e38, highW = -3e38;
  for (let at = 3 * first; at < 3 * end; at += 3) {
    const x = positions[at],
      y = positions[at + 1],
      z = positions[at + 2];
    if (!(x * x + y * y + z * z <= most)) continue;
    const u = a * x + b * y + c * z,
      v = d * x + e * y + f * z,
      w = g * x + h * y + i * z;
    if (u < lowU) lowU = u;
    if (v < lowV) lowV = v;
    if (w < lowW) lowW = w;
    if (u > highU) highU = u;
    if (v > highV) highV = v;
    if (w > highW) highW = w;
  }
  boxes[put] = lowU;
  boxes[put + 1] = lowV;
  boxes[put + 2] = lowW;
  boxes[put + 3] = highU;
  boxes[put + 4] = highV;
  boxes[put + 5] = highW;
}

/** Each axis goes over a run by itself, so that its least and greatest stay in registers. */
function boxOfRun(
  positions: Float64Array,
  dim: Dim,
  first: number,
  end: number,
  axes: Float64Array,
  most: number,
  boxes: Float32Array,
  put: number,
): void {
  if (dim === 3) return boxOfRun3(positions, first, end, axes, most, boxes, put);
  for (let axis = 0, row = 0; axis < dim; axis++, row += dim) {
    let low = 3e38,
      high = -3e38;
    for (let at = first * dim; at < end * dim; at += dim) {
      let place = 0;
      for (let k = 0; k < dim; k++) place += axes[row + k] * positions[at + k];
      if (place >= low && place <= high) continue;
      let square = 0;
      for (let k = 0; k < dim; k++) square += positions[at + k] * positions[at + k];
      if (!(square <= most)) continue;
      if (place < low) low = place;
      if (place > high) high = place;
    }
    boxes[put + axis] = low;
    boxes[put + dim + axis] = high;
  }
}

export function bounds(
  { positions, dim }: Packed,
  starts: Uint32Array,
  axes: number[][],
  reach: number,
): Float32Array {
  const boxes = new Float32Array(2 * dim * (starts.length - 1));
  const flat = new Float64Array(axes.flat());
  for (let run = 0; run + 1 < starts.length; run++)
    boxOfRun(
      positions,
      dim,
      starts[run],
      Math.max(starts[run] + 1, starts[run + 1]),
      flat,
      reach * reach,
      boxes,
      2 * dim * run,
    );
  return boxes;
}

export const heldBounds = (
  points: HeldPoints,
  starts: Uint32Array,
  axes: number[][],
): Float32Array => bounds(points, starts, axes, Infinity);
