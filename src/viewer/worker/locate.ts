// Which face each point is on, and how far from its plane. A result's labels name only the plane.
import { partLocator } from '../../geometry/locate.js';
import { bounds } from '../../geometry/ring.js';
import { PlaneFrame } from '../../geometry/plane-frame.js';
import { signedDistances } from '../../result/distances.js';
import type { FitResult, Hyperplane, Points } from '../../types.js';
import { CLUTTER, firstFaces } from '../model/faces.js';

type Locator = (point: ArrayLike<number>) => number;

/** An outline with more vertices is dear to test every point against. */
const MANY_VERTICES = 100;
/** Of a patch's longer side: how far outside its box its own points may lie. */
const PAD = 0.25;

/** Where the largest patch is intricate, as the ground of a town is, a point near no other patch is taken to be on it. */
function quickLocator(plane: Hyperplane): Locator {
  const locate = partLocator(plane);
  const [largest, ...others] = plane.patches ?? [];
  if (!others.length || [largest.outline, ...largest.holes].flat().length < MANY_VERTICES)
    return locate;
  const frame = new PlaneFrame(plane.normal, plane.centroid);
  const boxes = others.map(({ outline }) => {
    const [left, bottom, right, top] = bounds(frame.flatten(outline));
    const pad = PAD * Math.max(right - left, top - bottom);
    return [left - pad, bottom - pad, right + pad, top + pad];
  });
  return (point) => {
    const x = frame.x(point),
      y = frame.y(point);
    const near = boxes.some((box) => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]);
    return near ? locate(point) : 0;
  };
}

/** Gives the id of the face that a point is on, by the point's index. */
export function faceLocator(
  { positions, dim }: Points,
  { hyperplanes, labels }: FitResult,
): (index: number) => number {
  const firsts = firstFaces(hyperplanes);
  const locators = new Array<Locator | undefined>(hyperplanes.length);
  const point = new Float64Array(dim);
  return (index) => {
    const label = labels[index];
    if (label < 0) return CLUTTER;
    if (firsts[label + 1] - firsts[label] === 1) return firsts[label];
    for (let k = 0; k < dim; k++) point[k] = positions[index * dim + k];
    locators[label] ??= quickLocator(hyperplanes[label]);
    return firsts[label] + locators[label](point);
  };
}

export function distancesOf(
  { positions }: Points,
  { hyperplanes, labels }: FitResult,
): Promise<Float32Array> {
  async function* whole(): Parameters<typeof signedDistances>[2] {
    yield { positions: positions as Float64Array, first: 0, count: labels.length, invalid: 0 };
  }
  return signedDistances(hyperplanes, labels, whole());
}
