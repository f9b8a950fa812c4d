// In Node this runs as WebAssembly: see docs/compiler.md.
export { toHyperplanes } from './hyperplane.js';
