// `hyperplanes/three`.
export { colorByPlane } from './color.js';
export { fitGeometry, type FitGeometryOptions } from './fit.js';
export { PatchesHelper, type PatchesHelperOptions } from './patches-helper.js';
