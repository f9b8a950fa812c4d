// `hyperplanes/three`.
export { colorByPlane } from './color.js';
export { fitGeometry, type FitGeometryOptions, type PotreeFitOptions } from './fit.js';
export { PatchesHelper, type PatchesHelperOptions } from './patches-helper.js';
export type { PotreeCloud } from './potree/cloud.js';
export type { PotreeFitResult } from './potree/fit.js';
