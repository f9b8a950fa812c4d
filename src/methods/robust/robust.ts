// The default method. docs/method.md describes it.
import { MOST_DRAWN_DIM } from '../../kernels/search.js';
import type { Problem, Solution } from '../problem.js';
import { giveBirth } from './births.js';
import {
  BLIND_SHARE,
  CROWDED_WORK,
  LEAST_SAMPLE,
  LEAST_WORK,
  MOST_ROUNDS,
  ONE_TILE_PATIENCE,
  PATIENCE,
  PROGRESS,
  ROUNDS,
} from './constants.js';
import { glanceAt } from './glance.js';
import { fitHandful } from './handful.js';
import { withHierarchy, type Hierarchy } from './hierarchy.js';
import { Mixture } from './mixture.js';
import { partPinched } from './pinches.js';
import { makeUpCount } from './plane-count.js';
import { refine, regroup } from './refine.js';
import { hardPhase, type HardPhase } from './hard-phase.js';
import { sound, survey, type Survey } from './survey.js';
import { cutTiles } from './tiles.js';

export async function fitRobust(problem: Problem): Promise<Solution> {
  await problem.checkpoint('search', 0);
  const glance = await glanceAt(problem);
  return (
    (await fitHandful(problem, glance)) ??
    withHierarchy(problem, glance, async (hierarchy) => {
      const surveyed = await survey(hierarchy, await sound(hierarchy));
      const solution = await fitMixture(problem, hierarchy, surveyed);
      const { window, planeCount } = problem.options;
      if (glance.dim === 3 && !window && !planeCount)
        await partPinched(problem, solution, solution.touching);
      return solution;
    })
  );
}

/** Births, EM, merges, deaths and splits in rounds, and last the hard phase. */
export async function fitMixture(
  problem: Problem,
  { sorted, searcher }: Hierarchy,
  { births, plain }: Survey,
  mostRounds = MOST_ROUNDS,
): Promise<HardPhase> {
  const { kernels, options, checkpoint } = problem;
  const tiles = cutTiles(searcher, plain);
  const sample = await kernels.pick(sorted, { from: tiles.starts, starts: tiles.sampleStarts });
  try {
    const mixture = new Mixture(kernels, searcher, tiles, sample);
    mixture.seed(births);

    // Where planes cross or lie in clutter, each round uncovers some of them. Only a small cloud can afford many rounds.
    const affordable = Math.max(
      Math.sqrt(LEAST_WORK / sample.count),
      (CROWDED_WORK * searcher.sensor.crowding) / sample.count,
    );
    const spare = Math.min(MOST_ROUNDS - ROUNDS, Math.floor(affordable));
    const rounds = Math.min(mostRounds, ROUNDS + spare);
    const patience = tiles.count === 1 ? ONE_TILE_PATIENCE : PATIENCE;
    for (let round = 1, most = 0, idle = 0; ; round++) {
      await checkpoint('refine', 0.3 + (0.5 * (round - 1)) / rounds);
      await refine(mixture);
      // The two steps after the rounds do the rest for a large scan's last births.
      if (spare === 0 && round === ROUNDS && sample.count > LEAST_SAMPLE) break;
      let step = await refine(mixture, { splitting: true });
      if (spare > 0) step = await refine(mixture);
      const { explained } = mixture;
      idle = explained > PROGRESS * most ? 0 : idle + 1;
      most = Math.max(most, explained);
      // Annealing may miss every plane in one round, and find them all in the next.
      const isBlind = tiles.dim > MOST_DRAWN_DIM && explained < BLIND_SHARE;
      if (round === rounds || (idle >= patience && !isBlind)) break;
      await checkpoint('search', 0.3 + (0.5 * (round - 0.3)) / rounds);
      await giveBirth(mixture, step, spare, idle > 0);
    }

    await checkpoint('refine', 0.8);
    await regroup(mixture, await refine(mixture, { last: true }));
    if (options.planeCount)
      await makeUpCount(mixture, options.planeCount, () => checkpoint('refine', 0.85));
    await checkpoint('label', 0.9);
    return await hardPhase(problem, sorted, mixture);
  } finally {
    sample.release();
  }
}
