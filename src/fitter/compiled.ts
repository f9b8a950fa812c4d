// A pass over all of a large cloud. It can run as WebAssembly: see docs/compiler.md.
export { routePoints } from './route.js';
