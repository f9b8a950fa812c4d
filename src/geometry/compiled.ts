// The outlines' steps between two passes over the points. In Node they run as WebAssembly: see docs/compiler.md.
export {
  joinOutlines,
  openOutliner,
  sizeOutliner,
  traceSome,
  triangulateUneven,
} from './outliner.js';
export { samplePlanes } from './sample.js';
