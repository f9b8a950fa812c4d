// The CPU kernels of the default method. They can run as WebAssembly: see docs/compiler.md.
export { expectPoints, labelPoints } from './expect.js';
export { dropPoints } from './held.js';
export { locate } from './locate.js';
export { pickPoints } from './pick.js';
export { search } from './search.js';
export { sortPoints } from './sort.js';
export { bounds, heldBounds } from './spread.js';
