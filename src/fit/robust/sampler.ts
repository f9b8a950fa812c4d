// Draws the bounded samples, cleared of what would pass for a plane without being one.
import { stratifiedIndices } from '../../math/random.js';
import type { Problem } from '../problem.js';
import { NoiseLimits } from './noise-limits.js';
import { findPiles } from './piles.js';
import { dither, findSteps } from './quantisation.js';
import { distinctPoints, type WorkingSet } from './working-set.js';

const SAMPLE_SIZE = 24_000;
/** Where most of a sample is invalid or repeated, up to this many times more points are drawn. */
const MOST_OVERDRAW = 16;

export interface Draw {
  sample: WorkingSet;
  /** The chance that a point was drawn. */
  rate: number;
}

/** `sift` keeps the indices of the `count` points that are wanted. */
async function draw(
  problem: Problem,
  count: number,
  sift: (indices: Uint32Array) => Uint32Array,
): Promise<Draw & { copies: Uint32Array }> {
  const { cloud, random } = problem;
  for (let size = SAMPLE_SIZE; ;) {
    const rate = Math.min(1, size / count);
    const indices = sift(stratifiedIndices(cloud.count, Math.round(rate * cloud.count), random));
    const { copies, ...sample } = distinctPoints(await problem.take(indices), cloud.dim);
    if (size > SAMPLE_SIZE || rate === 1 || 2 * sample.count >= indices.length)
      return { sample, copies, rate };
    size *= Math.min(MOST_OVERDRAW, indices.length / sample.count);
  }
}

/** A sample of the whole cloud, and what it shows about the cloud. */
export async function drawFirst(
  problem: Problem,
): Promise<Draw & { limits: NoiseLimits; piles: number[][] }> {
  const { sample, rate, copies } = await draw(problem, problem.cloud.count, (indices) => indices);
  const piles = findPiles(sample, copies);
  const limits = new NoiseLimits(problem, findSteps(sample));
  dither(sample, limits.steps, problem.random);
  return { sample, rate, limits, piles };
}

/** A sample of the `count` points that have no label, or one that is `freed`. */
export async function drawLeftover(
  problem: Problem,
  limits: NoiseLimits,
  labels: Int32Array,
  freed: boolean[],
  count: number,
): Promise<Draw> {
  const isLeft = Uint8Array.from([true, ...freed], Number);
  // Drawing from the whole cloud and keeping the leftovers spares a pass over all the labels.
  const drawn = await draw(problem, count, (indices) => {
    let kept = 0;
    for (let i = 0; i < indices.length; i++) {
      indices[kept] = indices[i];
      kept += isLeft[labels[indices[i]] + 1];
    }
    return indices.slice(0, kept);
  });
  dither(drawn.sample, limits.steps, problem.random);
  return drawn;
}
