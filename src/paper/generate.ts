// eslint-disable-next-line imports/layers -- only bench/suite/fits.mjs still imports this path.
export { generatePaperData } from '../paper-tools/generate.js';
