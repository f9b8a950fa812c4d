// `hyperplanes/paper`: the paper's measures, data and angles. The method itself is `fit(points, { method: 'paper' })`.
export { anglesToNormal, normalToAngles } from '../methods/paper/angles.js';
export { generatePaperData, type PaperData, type PaperDataOptions } from './generate.js';
export { hyperplaneError, hyperplaneNumber, totalCost } from './metrics.js';
