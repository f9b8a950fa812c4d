// The result's planes. They can be worked out in WebAssembly: see docs/compiler.md.
export { toHyperplanes } from './hyperplane.js';
