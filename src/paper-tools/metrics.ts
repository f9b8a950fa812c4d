// The paper's three measures of a fit (its Section 6.1).
import { HyperplanesError } from '../errors.js';
import { checkChunk } from '../points/check-points.js';
import { copyPoints, UNMAPPED, wholeSpan } from '../points/chunk.js';
import { addScaled, norm, scaled } from '../manifold/vector.js';
import type { PlaneEquation, Points } from '../types.js';

function checkDims(planes: readonly PlaneEquation[], dim: number): void {
  const odd = planes.find(({ normal }) => normal.length !== dim);
  if (odd)
    throw new HyperplanesError(
      'invalid-option',
      `A plane's normal has ${odd.normal.length} numbers, not ${dim}`,
    );
}

/** The distance between the points of two hyperplanes that are nearest to the origin. */
export function footGap(a: PlaneEquation, b: PlaneEquation): number {
  return norm(addScaled(scaled(a.normal, a.offset), b.normal, -b.offset));
}

/** HN: how many hyperplanes were found. */
export function hyperplaneNumber(found: readonly PlaneEquation[]): number {
  return found.length;
}

/** TC: each valid point's distance to its nearest hyperplane, summed. */
export function totalCost(points: Points, found: readonly PlaneEquation[]): number {
  const chunk = checkChunk(points);
  const { dim } = chunk;
  checkDims(found, dim);
  const positions = new Float64Array(chunk.count * dim);
  copyPoints(wholeSpan(chunk), UNMAPPED, positions);
  let total = 0;
  for (let at = 0; at < positions.length; at += dim) {
    if (Number.isNaN(positions[at])) continue;
    let nearest = Infinity;
    for (const { normal, offset } of found) {
      let distance = -offset;
      for (let k = 0; k < dim; k++) distance += normal[k] * positions[at + k];
      nearest = Math.min(nearest, Math.abs(distance));
    }
    total += nearest;
  }
  return total;
}

/** HE: each found hyperplane's foot point's distance to the nearest true one, summed. */
export function hyperplaneError(
  found: readonly PlaneEquation[],
  truth: readonly PlaneEquation[],
): number {
  if (truth.length) checkDims(found, truth[0].normal.length);
  return found.reduce(
    (sum, plane) =>
      sum + truth.reduce((least, other) => Math.min(least, footGap(plane, other)), Infinity),
    0,
  );
}
