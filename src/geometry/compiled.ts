// The outlines' steps between two passes over the points. They can run as WebAssembly: see docs/compiler.md.
export {
  joinOutlines,
  openOutliner,
  sizeOutliner,
  traceSome,
  triangulateUneven,
} from './outliner.js';
export { samplePlanes } from './sample.js';
