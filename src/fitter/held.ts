import type { Source } from '../input/source.js';

/** The points that go to the kernels for the fit itself. */
export interface Held {
  source: Source;
  /** The input index of each of the source's points, rising, unless it has them all. */
  rows?: Uint32Array;
  /** Of the whole input, where a pass has counted them. */
  invalid?: number;
  /** The share of the usable points that the source has. Below 1, the rest are read again. */
  share: number;
  /** How much of the whole fit is done. */
  progress: number;
}
