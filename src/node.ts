// The package's main entry in Node.
import { oneShotFit, openFitter } from './fitter/entry.js';
import { openNodeDevice } from './node/device.js';
import type { Fitter, FitterOptions } from './types.js';

export { HyperplanesError, type ErrorCode } from './errors.js';
export { planeAt, type PlaneAtOptions, type PlaneHit } from './geometry/plane-at.js';
export {
  readPoints,
  streamPoints,
  type FileStream,
  type PointFile,
  type PointFormat,
  type PointSource,
  type ReadOptions,
} from './io/read/node.js';
export type * from './types.js';

/** Finds the hyperplanes in some points. No option is required. */
export const fit = /* @__PURE__ */ oneShotFit(openNodeDevice);

/** Makes a fitter that keeps its device, pipelines and buffers until `dispose()`. */
export function createFitter(options?: FitterOptions): Promise<Fitter<true>> {
  return openFitter(openNodeDevice, options);
}
