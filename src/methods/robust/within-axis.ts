// The caller's `axis`. All planes are found and keep their points, so that those which are left take no strips of the others.
import { relabel } from '../../math/labels.js';
import { meanSquare } from '../../math/moments.js';
import type { FitOptions } from '../../types.js';
import { bestNormal } from '../axis.js';
import type { Solution } from '../problem.js';
import { AXIS_SLACK } from './constants.js';

const RULED_OUT = 'Planes were found, but none that axis allows.';

/** Leaves out the planes that `axis` rules out. A plane a hair outside the axis limit is turned into it. */
export function withinAxis(solution: Solution, axis: NonNullable<FitOptions['axis']>): Solution {
  const kept = solution.planes
    .map((plane, j) => ({ j, plane, moments: solution.moments[j] }))
    .filter(({ moments }) => moments.weight > 0)
    .flatMap(({ j, plane, moments }) => {
      const normal = bestNormal(moments.covariance, plane.normal, axis);
      const variance = Math.max(
        meanSquare(moments, plane.normal, moments.mean),
        (plane.noise ?? 0) ** 2,
      );
      return meanSquare(moments, normal, moments.mean) <= (1 + AXIS_SLACK) * variance + 1e-14
        ? { j, plane: { ...plane, normal }, moments }
        : [];
    });
  const names = new Int32Array(solution.planes.length + 1).fill(-1);
  kept.forEach(({ j }, name) => (names[j + 1] = name));
  return {
    ...solution,
    planes: kept.map(({ plane }) => plane),
    moments: kept.map(({ moments }) => moments),
    labels: relabel(solution.labels, names),
    ...(kept.length === 0 && solution.planes.length > 0 && { reason: RULED_OUT }),
  };
}
