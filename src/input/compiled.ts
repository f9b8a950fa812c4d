// Passes over a cloud's points on the host. They can run as WebAssembly: see docs/compiler.md.
export { bulkOfRun, posedDoubles, posedSingles } from './pose-run.js';
export { surveyProbe } from './probe.js';
