// `npm run examples`: builds the library and serves the examples until Ctrl-C.
import { build } from '../scripts/setup.mjs';
import { serveExamples } from './server.mjs';

build('--no-types');
console.log(`The examples are at ${(await serveExamples()).url}`);
