// Apart from compiled.ts, so that only a page that fits a large cloud downloads them.
export { isResolved, planLeftovers, raisePlaceCost, readLeftovers } from './overlooked.js';
