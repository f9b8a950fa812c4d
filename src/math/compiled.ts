// A pass over labels. It can run as WebAssembly: see docs/compiler.md.
export { relabelBlock } from './relabel-block.js';
