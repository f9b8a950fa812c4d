// The method's steps between two kernels. They can run as WebAssembly: see docs/compiler.md.
export { planBirths, seedBirths } from './births.js';
export { planProbes, stridesOverClumps } from './clumps.js';
export { reachOf } from './glance.js';
export { finishHardPhase, hardTable } from './hard-phase.js';
export { censusOf, finishStep, openMixture, stepTable } from './mixture.js';
export { joinDetached, mergeLayers, moveSurfaces, partSurfaces, pruneLast } from './moves.js';
export {
  clearSuspects,
  findPinches,
  listSuspects,
  openSuspects,
  suspectsLayout,
} from './pinches.js';
export { openSearcher } from './searcher.js';
export {
  areRibbonsNoise,
  openSurvey,
  planSounding,
  planSurvey,
  readSounding,
  readSurvey,
} from './survey.js';
export { divide } from './tree.js';
