// The default method: discover planes in a bounded sample, survey all points, and look again in what is left over.
import { momentsOf } from '../../math/moments.js';
import { stratifiedIndices, type Random } from '../../math/random.js';
import type { Problem, Solution } from '../problem.js';
import { createComponent, maximise, resampled, type Component } from './component.js';
import { discover } from './discover.js';
import { merged } from './model-order.js';
import { NoiseLimits } from './noise-limits.js';
import { report } from './report.js';
import { distinctPoints, dither, findSteps, type WorkingSet } from './working-set.js';

const SAMPLE_SIZE = 24_000;
const MAX_STAGES = 6;
/** A cloud this many noise scales broad is itself a plane, however few its points. */
const FLAT_CLOUD = 10;

export async function fitRobust(problem: Problem): Promise<Solution> {
  const { kernels, cloud, random } = problem;
  const { dim } = cloud;
  let indices = stratifiedIndices(cloud.count, SAMPLE_SIZE, random);
  let left = cloud.count;
  let limits: NoiseLimits | undefined;
  let planes: Component[] = [];
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    const [from, to] = [0.9 * (1 - 0.5 ** stage), 0.9 * (1 - 0.5 ** (stage + 1))];
    const sample = distinctPoints(await problem.take(indices), dim);
    limits ??= new NoiseLimits(problem, findSteps(sample));
    const noise = limits;
    dither(sample, noise.steps, random);
    const checkpoint = (fraction: number): Promise<void> => problem.checkpoint('search', from + 0.7 * fraction * (to - from));
    let found = sample.count < dim ? [] : await discover({ kernels, limits, random, checkpoint }, sample, left / cloud.count);
    if (stage === 0 && found.length === 0) found = wholeCloud(sample, limits);
    if (found.length === 0 && (stage > 0 || sample.count > indices.length / 2)) break;
    const rate = indices.length / left;
    planes = [...planes, ...found.map((plane) => resampled(plane, 1 / rate))];
    if (stage === 0 && rate === 1) break;

    await problem.checkpoint('refine', from + 0.7 * (to - from));
    const { labels, tallies } = await kernels.expect(cloud, merged(planes, limits).map((plane, j, all) => (planes = all)[j]), 'survey');
    planes = planes.flatMap((plane, j) => maximise(plane, tallies[j], noise, cloud.count) ?? []);
    if (rate === 1) break;
    ({ indices, left } = sampleLeftover(labels, random));
  }
  await problem.checkpoint('label', 0.9);
  if (planes.length > 0) return report(problem, planes);
  const nothing = (count: number): Pick<Solution, 'labels' | 'moments'> => ({ labels: new Int32Array(count).fill(-1), moments: [] });
  return {
    ...nothing(cloud.count), planes: [], leastSquares: true, assign: async ({ count }) => nothing(count),
    reason: 'No slab holds more points than its surroundings would give it by chance.',
  };
}

function wholeCloud({ positions, dim, count }: WorkingSet, limits: NoiseLimits): Component[] {
  if (count < dim) return [];
  const plane = createComponent(momentsOf(positions, dim), limits);
  return plane.breadth >= FLAT_CLOUD * plane.scale ? [plane] : [];
}

function sampleLeftover(labels: Int32Array, random: Random): { indices: Uint32Array; left: number } {
  let left = 0;
  for (let i = 0; i < labels.length; i++) left += labels[i] >>> 31;
  const indices = stratifiedIndices(left, SAMPLE_SIZE, random);
  for (let i = 0, rank = -1, next = 0; next < indices.length; i++) {
    rank += labels[i] >>> 31;
    if (rank === indices[next]) indices[next++] = i;
  }
  return { indices, left };
}
