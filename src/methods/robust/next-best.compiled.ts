// Apart from compiled.ts, so that only a page that gives a planeCount downloads them.
export { planForcedBirth } from './births.js';
export { listedTable } from './mixture.js';
export { keepBest, mergeLeniently, seedForced, splitBest } from './next-best.js';
