import { factorise, inverseIteration } from '../../math/inverse-iteration.js';
import { MOST_DIM } from '../../manifold/vector.js';
import {
  Cell,
  CELL_WORDS,
  Found,
  foundWords,
  MOST_DRAWN_DIM,
  MOST_SAMPLE,
  RIDGE,
  SALT_MASK,
  type SearchBatch,
} from '../search.js';
import { cellSample } from './cell-sample.js';
import { draws } from './draws.js';
import type { HeldPoints } from './held.js';
import { workspace } from './workspace.js';

/** The work of shaders/search-climb.wgsl. */
const climber = workspace(() => {
  const { points, distances, centre, cell, plane, chooseWindow } = cellSample;
  const { normal } = plane;
  const ROW = MOST_SAMPLE;
  const weights = new Float64Array(ROW);
  const weighted = new Float64Array(ROW);
  const mean = new Float64Array(MOST_DIM);
  const covariance = new Float64Array(MOST_DIM * MOST_DIM);
  const factor = new Float64Array(MOST_DIM * MOST_DIM);

  /** The common case, with every sum in a register. */
  function takeMoments3(): number {
    // prettier-ignore
    let total = 1e-30, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
    for (let i = 0, { size } = cell; i < size; i++) {
      // In 3D a weight is 0 or 1.
      const w = weights[i];
      const x = w * points[i],
        y = w * points[ROW + i],
        z = w * points[2 * ROW + i];
      total += w;
      sx += x;
      sy += y;
      sz += z;
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
    const x = (mean[0] = sx / total),
      y = (mean[1] = sy / total),
      z = (mean[2] = sz / total);
    covariance[0] = xx / total - x * x;
    covariance[3] = xy / total - x * y;
    covariance[4] = yy / total - y * y;
    covariance[6] = xz / total - x * z;
    covariance[7] = yz / total - y * z;
    covariance[8] = zz / total - z * z;
    return total;
  }

  /** Sets the mean and the covariance's lower triangle, and returns the weight. */
  function takeMoments(): number {
    const { dim, size } = cell;
    let total = 1e-30;
    for (let i = 0; i < size; i++) total += weights[i];
    for (let row = 0; row < dim; row++) {
      let sum = 0,
        squares = 0;
      for (let i = 0, at = row * ROW; i < size; i++, at++) {
        const value = weights[i] * points[at];
        weighted[i] = value;
        sum += value;
        squares += value * points[at];
      }
      mean[row] = sum / total;
      covariance[row * dim + row] = squares / total - mean[row] * mean[row];
      for (let k = 0; k < row; k++) {
        let products = 0;
        for (let i = 0, at = k * ROW; i < size; i++, at++) products += weighted[i] * points[at];
        covariance[row * dim + k] = products / total - mean[row] * mean[k];
      }
    }
    return total;
  }

  /** Turns the plane towards the least-squares one of the weighted points, and returns their weight. */
  function refit(turns: number): number {
    const { dim } = cell;
    const total = dim === 3 ? takeMoments3() : takeMoments();
    let trace = 1e-30;
    for (let k = 0; k < dim * dim; k++) factor[k] = covariance[k];
    for (let k = 0; k < dim; k++) trace += covariance[k * dim + k];
    factorise(factor, dim, RIDGE * trace);
    for (let turn = 0; turn < turns; turn++) inverseIteration(factor, normal, dim);
    plane.offset = 0;
    for (let k = 0; k < dim; k++) plane.offset += normal[k] * mean[k];
    return total;
  }

  /** Starts from the principal plane of the points near one of them. */
  function startNearby(): void {
    const { dim, size, spread } = cell;
    const anchor = draws.below(size);
    const soft = 0.25 * spread ** 2 * (dim - 1);
    for (let i = 0; i < size; i++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (points[k * ROW + i] - points[k * ROW + anchor]) ** 2;
      weights[i] = Math.min(1, (soft / square) ** 8);
    }
    weights[anchor] = 0;
    draws.randomNormal();
    refit(3);
  }

  function startFrom(hints: Float32Array, at: number): void {
    const { dim } = cell;
    plane.offset = 0;
    for (let k = 0; k < dim; k++) {
      normal[k] = hints[at + k];
      plane.offset += hints[at + k] * (hints[at + dim + k] - centre[k]);
    }
  }

  function climb(steps: number, found: Float32Array, at: number): void {
    const { dim, size } = cell;
    let score = 0;
    let inliers = 0;
    let near = 0;
    for (let step = 0; step < steps; step++) {
      score = chooseWindow(0);
      const { halfWidth } = plane;
      if (dim > MOST_DRAWN_DIM && step < steps - 2) {
        // Inverse-square weights that sharpen step by step reach a plane from much further than a window does.
        const soft = (cell.spread * 0.5 * 0.02 ** (step / steps)) ** 2;
        for (let i = 0; i < size; i++) weights[i] = soft / (soft + distances[i] * distances[i]);
      } else {
        near = 0;
        for (let i = 0; i < size; i++) {
          const distance = Math.abs(distances[i]);
          weights[i] = +(distance < halfWidth);
          near += +(distance < 2 * halfWidth);
        }
      }
      inliers = refit(1);
      if (inliers <= dim && dim <= MOST_DRAWN_DIM) return;
    }
    let variance = 0;
    let next = at + Found.Normal + 2 * dim;
    for (let row = 0; row < dim; row++) {
      found[at + Found.Normal + row] = normal[row];
      found[at + Found.Normal + dim + row] = centre[row] + mean[row];
      for (let k = 0; k <= row; k++) {
        found[next++] = covariance[row * dim + k];
        variance += (k < row ? 2 : 1) * normal[row] * normal[k] * covariance[row * dim + k];
      }
    }
    found[at + Found.Score] = score;
    found[at + Found.Inliers] = inliers;
    found[at + Found.Near] = near;
    found[at + Found.Variance] = Math.max(0, variance);
  }

  return { startNearby, startFrom, climb };
});

export function search(
  { positions, dim }: HeldPoints,
  { cells, homes, hints, seed }: SearchBatch,
): Float32Array {
  const words = foundWords(dim);
  const found = new Float32Array(homes.length * words);
  const firstHinted = homes.length - hints.length / (2 * dim);
  for (let i = 0; i < homes.length; i++) {
    const at = homes[i] * CELL_WORDS;
    if (i === 0 || homes[i] !== homes[i - 1]) cellSample.enter(positions, dim, cells, at);
    draws.seed(seed + ((cells[at + Cell.Salt] + i) & SALT_MASK));
    if (i >= firstHinted) climber.startFrom(hints, (i - firstHinted) * 2 * dim);
    else if (dim > MOST_DRAWN_DIM) climber.startNearby();
    else draws.draw(cells[at + Cell.Draws] | 0);
    climber.climb(i >= firstHinted ? 2 : cells[at + Cell.Steps] | 0, found, i * words);
  }
  return found;
}
