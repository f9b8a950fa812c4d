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

/** `locate` turns rising ranks among `count` points into their indices in the cloud. */
async function draw(problem: Problem, count: number, locate: (ranks: Uint32Array) => Uint32Array): Promise<Draw & { copies: Uint32Array }> {
  for (let size = SAMPLE_SIZE; ; ) {
    const indices = locate(stratifiedIndices(count, size, problem.random));
    const { copies, ...sample } = distinctPoints(await problem.take(indices), problem.cloud.dim);
    if (size > SAMPLE_SIZE || size >= count || 2 * sample.count >= size) return { sample, copies, rate: count > 0 ? indices.length / count : 1 };
    size = Math.round(size * Math.min(MOST_OVERDRAW, size / sample.count));
  }
}

/** A sample of the whole cloud, and what it shows about the cloud. */
export async function drawFirst(problem: Problem): Promise<Draw & { limits: NoiseLimits; piles: number[][] }> {
  const { sample, rate, copies } = await draw(problem, problem.cloud.count, (ranks) => ranks);
  const piles = findPiles(sample, copies);
  const limits = new NoiseLimits(problem, findSteps(sample));
  dither(sample, limits.steps, problem.random);
  return { sample, rate, limits, piles };
}

/** A sample of the `count` points that have no label, or one that is `freed`. */
export async function drawLeftover(problem: Problem, limits: NoiseLimits, labels: Int32Array, freed: boolean[], count: number): Promise<Draw> {
  const isLeft = Uint8Array.from([true, ...freed], Number);
  const drawn = await draw(problem, count, (ranks) => {
    for (let i = 0, rank = -1, next = 0; next < ranks.length && i < labels.length; i++) {
      rank += isLeft[labels[i] + 1];
      if (rank === ranks[next]) ranks[next++] = i;
    }
    return ranks;
  });
  dither(drawn.sample, limits.steps, problem.random);
  return drawn;
}
