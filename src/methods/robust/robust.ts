// The default method. docs/method.md describes it.
import type { MixtureTable } from '../../kernels/mixture.js';
import { MOST_DRAWN_DIM } from '../../kernels/search.js';
import type { Problem, Solution } from '../problem.js';
import { finishHardPhase, hardTable, openMixture } from './compiled.js';
import {
  BLIND_SHARE,
  CROWDED_WORK,
  LEAST_SAMPLE,
  LEAST_WORK,
  MOST_ROUNDS,
  ONE_TILE_PATIENCE,
  PATIENCE,
  PILE,
  PILE_OVER_USUAL,
  PROGRESS,
  ROUNDS,
} from './constants.js';
import { warningsOf } from './doubts.js';
import { Em } from './em.js';
import { glanceAt } from './glance.js';
import { fitHandful } from './handful.js';
import type { HardPlane } from './hard-phase.js';
import { finishSurvey, sound, withHierarchy, type Hierarchy } from './hierarchy.js';
import type { Mixture } from './mixture.js';
import { partPinched } from './part-pinched.js';
import type { Survey } from './survey.js';

const SHAPELESS = 'No slab holds more points than its surroundings would give it by chance.';
const WINDOW_HINT = ' The window may be too narrow or too wide: try without it.';

/** With the hard pass's table, whose row r has the sorted points from `starts[r]` on. */
export interface MixtureSolution extends Solution {
  planes: HardPlane[];
  table: MixtureTable;
  starts: Uint32Array;
  /** For each plane, those that it touches. */
  touching: number[][];
}

export async function fitRobust(problem: Problem): Promise<Solution> {
  const solution = await fitMixture(problem, finishMixture);
  if ('touching' in solution) await partPinched(problem, solution, solution.touching);
  return solution;
}

/** From the points to a first mixture, which `finish` takes on. A handful of points needs none. */
export async function fitMixture<Finished>(
  problem: Problem,
  finish: (hierarchy: Hierarchy, em: Em) => Promise<Finished>,
): Promise<Solution | Finished> {
  await problem.checkpoint('search', 0);
  const glance = await glanceAt(problem);
  const handful = await fitHandful(problem, glance);
  if (handful) return handful;
  return withHierarchy(problem, glance, async (hierarchy) => {
    const survey = await finishSurvey(hierarchy, await sound(hierarchy));
    return withMixture(hierarchy, survey, (em) => finish(hierarchy, em));
  });
}

/** Gives the survey's births their first step and merges, and keeps their sample for as long as `use` takes. */
export async function withMixture<Result>(
  { problem, sorted }: Hierarchy,
  survey: Survey,
  use: (em: Em) => Promise<Result>,
): Promise<Result> {
  const mixture = openMixture(survey);
  const sample = await problem.kernels.pick(sorted, mixture.pick);
  try {
    const em = new Em(problem, mixture, sample);
    await problem.checkpoint('refine', 0.3);
    await em.refine();
    return await use(em);
  } finally {
    sample.release();
  }
}

/** Births, EM, merges, deaths and splits in rounds, and last the hard phase. */
export async function finishMixture(
  hierarchy: Hierarchy,
  em: Em,
  mostRounds = MOST_ROUNDS,
): Promise<MixtureSolution> {
  const { checkpoint } = hierarchy.problem;
  const { mixture, sample } = em;
  // Where planes cross or lie in clutter, each round uncovers some of them. Only a small cloud can afford many rounds.
  const affordable = Math.max(
    Math.sqrt(LEAST_WORK / sample.count),
    (CROWDED_WORK * hierarchy.searcher.sensor.crowding) / sample.count,
  );
  const spare = Math.min(MOST_ROUNDS - ROUNDS, Math.floor(affordable));
  const rounds = Math.min(mostRounds, ROUNDS + spare);
  const patience = sample.starts.length === 2 ? ONE_TILE_PATIENCE : PATIENCE;
  for (let round = 1, most = 0, idle = 0; ; round++) {
    // The two steps after the rounds do the rest for a large scan's last births.
    if (spare === 0 && round === ROUNDS && sample.count > LEAST_SAMPLE) break;
    await em.refine({ splitting: true });
    if (spare > 0) await em.refine();
    const { explained } = em;
    idle = explained > PROGRESS * most ? 0 : idle + 1;
    most = Math.max(most, explained);
    // Annealing may miss every plane in one round, and find them all in the next.
    const isBlind = sample.dim > MOST_DRAWN_DIM && explained < BLIND_SHARE;
    if (round === rounds || (idle >= patience && !isBlind)) break;
    await checkpoint('search', 0.3 + (0.5 * (round - 0.3)) / rounds);
    await em.giveBirth(spare, idle > 0);
    await checkpoint('refine', 0.3 + (0.5 * round) / rounds);
    await em.refine();
  }

  await checkpoint('refine', 0.8);
  await em.refine({ last: true });
  await em.regroup();
  await checkpoint('label', 0.9);
  return hardPhase(hierarchy, mixture);
}

export async function hardPhase(
  { problem, sorted }: Hierarchy,
  mixture: Mixture,
): Promise<MixtureSolution> {
  const { kernels, options } = problem;
  const { table, starts, touching, doubts } = hardTable(mixture);
  const all = await kernels.pick(sorted, { from: starts, starts });
  // A pile of repeats far beyond the usual marks missed returns.
  const mostCopies = Math.max(PILE, Math.ceil((PILE_OVER_USUAL * sorted.valid) / sorted.count));
  const { sums, labels } = await kernels
    .label(sorted, all, table, mostCopies)
    .finally(() => all.release());
  const { planes, moments } = finishHardPhase(mixture, sums, touching);
  return {
    planes,
    moments,
    labels,
    warnings: warningsOf(doubts, sorted),
    touching,
    table,
    starts,
    ...(planes.length === 0 && { reason: SHAPELESS + (options.window ? WINDOW_HINT : '') }),
  };
}
