// Where the half-overlapping windows lie, shared by both backends.
// Bin b holds offsets from `b * step - reach` on, and window w is bins w and w + 1.
import { HyperplanesError } from '../errors.js';
import type { WindowPeak, WindowSearch } from './kernels.js';

/** Beyond this an f32 cannot tell neighbouring bins apart. */
const MAX_BINS = 2 ** 24;

export function binCount({ window, reach }: WindowSearch): number {
  const bins = Math.max(2, Math.floor((4 * reach) / window) + 1);
  if (bins <= MAX_BINS) return bins;
  throw new HyperplanesError(
    'invalid-option',
    `window is too narrow: it must be more than 1/${MAX_BINS / 2} of the points' extent.`,
  );
}

export function peakAt({ window, reach }: WindowSearch, index: number, count: number): WindowPeak {
  return { count, offset: count > 0 ? ((index + 1) * window) / 2 - reach : 0 };
}
