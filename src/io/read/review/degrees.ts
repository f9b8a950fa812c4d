import type { Points } from '../../../types.js';
import type { Reading } from '../reading.js';
import { boundsOf, samplePoints } from './bounds.js';

/** A degree is about 100 km, so in degrees even flat land is hundreds of times taller than it is wide. */
const LEAST_HEIGHT_OVER_WIDTH = 200;

export const DEGREES_WARNING =
  'The coordinates look like degrees of longitude and latitude, with heights in metres. ' +
  'Distances and angles mean nothing in mixed units: project the points first, to UTM for example.';

export function warnOfDegrees({ warnings }: Reading, points: Points): void {
  if (points.dim !== 3 || warnings.includes(DEGREES_WARNING)) return;
  const { low, high } = boundsOf(samplePoints(points), 3);
  const reach = [0, 1].map((k) => Math.max(-low[k], high[k]));
  const [far, near] = [Math.max(...reach), Math.min(...reach)];
  const width = Math.max(high[0] - low[0], high[1] - low[1]);
  const onEarth = near <= 90 && far <= 360 && low[2] > -11_000 && high[2] < 30_000;
  if (
    onEarth &&
    width > 0 &&
    far > 10 * width &&
    high[2] - low[2] > LEAST_HEIGHT_OVER_WIDTH * width
  )
    warnings.push(DEGREES_WARNING);
}
