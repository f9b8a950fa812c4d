// The kernels of the paper's method, which a default fit seldom needs and a page loads on first use.
export { assignNearest } from './assign-nearest.js';
export { softMoments } from './soft-moments.js';
export { softWeights } from './soft-weights.js';
export { windowPeaks } from './window-peaks.js';
