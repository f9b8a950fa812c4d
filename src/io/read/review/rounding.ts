import type { Points } from '../../../types.js';
import type { Reading } from '../reading.js';
import { boundsOf, samplePoints } from './bounds.js';

/** In metres, about a good scanner's noise. f32 is this coarse from 65,536 on. */
const LEAST_STEP = 2 ** -7;
/** Nearer to the origin than this many widths, the unit may be a small one, and a shift would gain little. */
const LEAST_DISTANCE = 8;
const ENOUGH = 30;

/** Map coordinates in f32, or in a wider type after they have passed through f32. */
export function warnOfRounding(reading: Reading, points: Points): void {
  const sample = samplePoints(points);
  const { low, high } = boundsOf(sample, points.dim);
  const reach = low.map((least, k) => Math.max(-least, high[k]));
  const far = Math.max(...reach);
  const step = 2 ** (Math.floor(Math.log2(far)) - 23);
  const width = Math.max(...high.map((most, k) => most - low[k]));
  if (!(step >= LEAST_STEP && far > LEAST_DISTANCE * width)) return;
  if (!reading.singlePrecision) {
    // A raster is coarse in both x and y, and rounded text leaves the last bit of f32 alone.
    const axis = reach.indexOf(far);
    const isMultiple = (k: number, of: number): boolean => sample.every((at) => at[k] % of === 0);
    const isFine = (k: number): boolean => new Set(sample.map((at) => at[k] % step)).size > 2;
    const lost = isMultiple(axis, step) && !isMultiple(axis, 2 * step);
    if (sample.length < ENOUGH || axis > 1 || !lost || !isFine(1 - axis)) return;
  }
  reading.warnings.push(
    `The coordinates were rounded to 32-bit floats, which near ${Math.round(far)} have a step of ${step}. ` +
      'Steep or small planes may be wrong. Export the points again as doubles or LAS, or shift them to a local origin first.',
  );
}
