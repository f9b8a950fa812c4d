// Apart from compiled.ts, as a fit on WebGPU uses it too, and its page should load no other CPU kernel.
export { addToTally, openTallySums } from './tally-sums.js';
