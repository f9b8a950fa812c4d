// Passes over a large cloud's points. They can run as WebAssembly: see docs/compiler.md.
export { guestsOf, withoutMargin } from './margin.js';
export { routePoints } from './route.js';
