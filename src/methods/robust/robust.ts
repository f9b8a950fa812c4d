// The default method. docs/method.md describes it.
import type { Problem, Solution } from '../problem.js';
import {
  WINDOW_TILE,
  LEAF_POINTS_PER_DIM,
  MOST_ROUNDS,
  ROUNDS,
  CROWDED_WORK,
  LEAST_WORK,
  SCAN_PURITY,
  SPLIT_MARGIN,
} from './constants.js';
import { giveBirth } from './births.js';
import { neighboursOf } from './contacts.js';
import { joinCoplanar } from './coplanar.js';
import { findCuts, findWaists } from './cuts.js';
import { curveFor, glanceAt } from './glance.js';
import { fitHandful } from './handful.js';
import { findLayers } from './layers.js';
import { merge } from './merge.js';
import { Mixture, type Step } from './mixture.js';
import { makeUpCount } from './plane-count.js';
import { prune } from './prune.js';
import { report } from './report.js';
import { Searcher } from './searcher.js';
import type { Sensor } from './sensor.js';
import { applySplits, type Split } from './split.js';
import { survey } from './survey.js';
import { cutTiles } from './tiles.js';
import { buildTree } from './tree.js';

const isWorthwhile = ({ ratio }: Split): boolean => ratio > SPLIT_MARGIN;

/** Where planes cross or lie in clutter, each round uncovers some of them. Only a small cloud can afford many rounds. */
function roundsFor({ purity }: Sensor, sampled: number): number {
  const work = Math.max(LEAST_WORK, CROWDED_WORK * (1 - purity / SCAN_PURITY));
  return Math.min(MOST_ROUNDS, ROUNDS + Math.floor(work / sampled));
}

/** A step of EM, and then the merges and deaths that the score asks for. */
async function refine(mixture: Mixture, { last = false, splitting = false } = {}): Promise<Step> {
  const step = await mixture.step(splitting);
  const { support } = mixture;
  mixture.contacts = merge(support, mixture.contacts);
  prune(support.surfaces, mixture.contacts, mixture.searcher.sensor, last);
  if (splitting)
    applySplits(support, [...findLayers(step), ...findCuts(mixture, step)].filter(isWorthwhile));
  return step;
}

/** Parts that only a waist joins come apart, and coplanar parts that are apart join. */
async function regroup(mixture: Mixture, step: Step): Promise<void> {
  const touching = (): ReturnType<typeof neighboursOf> =>
    neighboursOf(mixture.support.surfaces, mixture.contacts);
  const hasWindow = mixture.cut < Infinity;
  if (!hasWindow)
    applySplits(mixture.support, findWaists(mixture, step, touching()).filter(isWorthwhile));
  await mixture.step();
  prune(mixture.support.surfaces, mixture.contacts, mixture.searcher.sensor, true);
  joinCoplanar(mixture.support.living, hasWindow ? undefined : touching());
}

export async function fitRobust(problem: Problem): Promise<Solution> {
  const { kernels, cloud, random, options, checkpoint } = problem;
  await checkpoint('search', 0);
  const glance = await glanceAt(problem);
  const handful = await fitHandful(problem, glance);
  if (handful) return handful;

  const sorted = await kernels.sort(cloud, curveFor(glance, random));
  const held = [sorted as { release(): void }];
  try {
    await checkpoint('search', 0.15);
    const tree = await buildTree(kernels, sorted, LEAF_POINTS_PER_DIM * cloud.dim);
    const searcher = new Searcher(problem, tree, glance);
    const { births, plain } = await survey(searcher, sorted);
    const tiles = cutTiles(
      tree,
      searcher.noise,
      options.window ? WINDOW_TILE : searcher.sensor.growth,
      plain,
    );
    const sample = await kernels.pick(sorted, { from: tiles.starts, starts: tiles.sampleStarts });
    held.unshift(sample);
    const mixture = new Mixture(kernels, searcher, tiles, sample);
    mixture.seed(births);

    const rounds = roundsFor(searcher.sensor, sample.count);
    for (let round = 1, most = 0, idle = 0; ; round++) {
      await checkpoint('refine', 0.3 + (0.5 * (round - 1)) / rounds);
      await refine(mixture);
      let step = await refine(mixture, { splitting: true });
      if (rounds > ROUNDS) step = await refine(mixture);
      const { living } = mixture.support;
      const found = living.reduce((sum, { count }) => sum + count, 0);
      idle = found > 1.02 * most ? 0 : idle + 1;
      most = Math.max(most, found);
      if (round === rounds || idle === 2) break;
      await checkpoint('search', 0.3 + (0.5 * (round - 0.3)) / rounds);
      await giveBirth(
        mixture,
        step,
        Math.min(4, (rounds - ROUNDS + 1) * Math.min(1, 2.2 - (2 * found) / sample.count)),
        idle > 0,
      );
    }

    await checkpoint('refine', 0.8);
    await regroup(mixture, await refine(mixture, { last: true }));
    if (options.planeCount)
      await makeUpCount(mixture, options.planeCount, () => checkpoint('refine', 0.85));
    await checkpoint('label', 0.9);
    return await report(problem, sorted, mixture);
  } finally {
    for (const each of held) each.release();
  }
}
