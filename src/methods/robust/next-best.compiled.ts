// Apart from compiled.ts, so that only a page that gives a planeCount downloads them.
export { listedTable } from './mixture.js';
export { keepBest, mergeLeniently, planForcedBirth, seedForced, splitBest } from './next-best.js';
