// The kernels that a default fit of host points never calls. They load on first use, which keeps them out of a page's download.
export { assignNearest } from './assign-nearest.js';
export { loadBuffer, readBufferPoints } from './buffer-points.js';
export { writeLabels } from './labels.js';
export { softMoments } from './soft-moments.js';
export { softWeights } from './soft-weights.js';
export { windowPeaks } from './window-peaks.js';
