// The entry of the Node bundle.
export { openNodeDevice } from '../../src/node/device.js';
export { generateScene } from '../../src/scenes/index.js';
export { openRig, profiledFit, warmFit } from '../suite/measure.mjs';
export { runSuite } from '../suite/suite.mjs';
