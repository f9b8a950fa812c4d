// The default method, for a caller who asks for a number of planes. Only a fit that gives too few goes on, at a lower bar.
import type { Problem, Solution } from '../problem.js';
import { censusOf } from './compiled.js';
import { LENIENT_BAR, MOST_ROUNDS } from './constants.js';
import type { Em } from './em.js';
import type { Hierarchy } from './hierarchy.js';
import {
  keepBest,
  listedTable,
  mergeLeniently,
  planForcedBirth,
  seedForced,
  splitBest,
} from './next-best.compiled.js';
import { partPinched } from './part-pinched.js';
import { finishMixture, fitMixture, hardPhase } from './robust.js';

/** The steps in which new surfaces settle. */
const SETTLING = 3;
/** A forced plane may lose its points again. So many tries in a row may add nothing. */
const TRIES = 3;

/** Gives a function that is told how many planes are missing after each try, and says whether to make another. */
function perseverance(): (missing: number) => boolean {
  let [fewest, idle] = [Infinity, 0];
  return (missing) => {
    idle = missing < fewest ? 0 : idle + 1;
    fewest = Math.min(fewest, missing);
    return missing > 0 && idle < TRIES;
  };
}

export const fitCounted = (problem: Problem): Promise<Solution> =>
  fitMixture(problem, finishCounted);

/** Only the labels show how many planes there are, as pinches add some. */
async function finishCounted(hierarchy: Hierarchy, em: Em): Promise<Solution> {
  const { problem } = hierarchy;
  const { mixture } = em;
  let solution = await finishMixture(hierarchy, em);
  const goesOn = perseverance();
  for (let tries = 0; ; tries++) {
    await partPinched(problem, solution, solution.touching);
    const found = solution.moments.filter(({ weight }) => weight > 0).length;
    const missing = (problem.options.planeCount ?? 0) - found;
    if (!goesOn(missing)) return solution;
    // The hard phase has listed the pairs of this step.
    await em.step(false, listedTable(mixture));
    const wanted = censusOf(mixture).planes + missing;
    if (tries === 0) await searchFurther(em, wanted);
    await force(em, wanted);
    solution = await hardPhase(hierarchy, mixture);
  }
}

/** Rounds at full effort, until enough planes pay their cost. Every other one looks within the thicker planes too. */
async function searchFurther(em: Em, wanted: number): Promise<void> {
  const { problem, mixture } = em;
  for (let round = 0, bar = 0; round < MOST_ROUNDS && bar < 1; round++) {
    await problem.checkpoint('search', 0.9);
    await em.giveBirth(MOST_ROUNDS, round % 2 === 1, LENIENT_BAR);
    for (let k = 0; k < SETTLING; k++) {
      await em.step();
      mergeLeniently(mixture);
    }
    await em.step();
    // Each death changes what the others save.
    for (let before = Infinity; censusOf(mixture).planes < before;) {
      await problem.checkpoint('refine', 0.9);
      await em.step();
      before = censusOf(mixture).planes;
      bar = keepBest(mixture, wanted);
    }
  }
}

/** Makes up the rest by cuts. A window that is not flat comes last, as on a scan it is a slab through all the clutter. */
async function force(em: Em, wanted: number): Promise<void> {
  const { problem, mixture } = em;
  const missing = (): number => wanted - censusOf(mixture).planes;
  const goesOn = perseverance();
  while (goesOn(missing())) {
    await problem.checkpoint('refine', 0.9);
    // A cut gets one step. In more, one half of a flat face would starve the other.
    if (!splitBest(mixture, missing())) {
      if (!seedForced(mixture, await em.searchAmong(planForcedBirth(mixture)))) return;
      for (let k = 0; k < SETTLING; k++) await em.step();
    }
    await em.step();
  }
}
