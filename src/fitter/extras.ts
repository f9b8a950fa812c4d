// The steps that most fits do without. A page downloads them on first use, and in one piece, as each further piece would cut
// up the code that all fits share.
export { BufferSource } from '../input/buffer.js';
export { fitCounted } from '../methods/robust/counted.js';
export { withinAxis } from '../methods/robust/within-axis.js';
export { signedDistances } from '../result/distances.js';
export { regularized } from '../result/regularize.js';
export { splitIntoParts } from '../result/split.js';
export { forEachCloud } from './each-cloud.js';
export { holdSample } from './hold-sample.js';
export { labelAll } from './label-all.js';
export { fitByOverview } from './overview.js';
export { fitByRegions } from './regions.js';
export { weighPoints } from './weights.js';
