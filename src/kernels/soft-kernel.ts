// Phase I's kernels as both backends compute them: relative to the nearest plane's, so that nothing overflows or underflows.
import type { SoftWeights } from './kernels.js';

/** The least distance that 1/D and 1/D² see: 1e-8 of the caller's unit, but never so much that tiny data sees nothing else. */
export function distanceFloor({ unit }: SoftWeights): number {
  return Math.min(Math.max(1e-8 / unit, 1e-15), 1e-6);
}
