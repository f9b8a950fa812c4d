// The default method: discover planes in a bounded sample, survey all points, and look again in what is left over.
import { momentsOf } from '../../math/moments.js';
import { stratifiedIndices, type Random } from '../../math/random.js';
import type { Problem, Solution } from '../problem.js';
import { createComponent, maximise, resampled, type Component } from './component.js';
import { discover } from './discover.js';
import { isBlur, isFlat, merged } from './model-order.js';
import { NoiseLimits } from './noise-limits.js';
import { report } from './report.js';
import { usualScale } from './scan-pattern.js';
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
    const rate = indices.length / left;
    let found = sample.count < dim ? [] : await discover({ kernels, limits, random, checkpoint, known: planes }, sample, left / cloud.count, rate);
    if (stage === 0 && found.length === 0) found = wholeCloud(sample, limits);
    if (found.length === 0 && (stage > 0 || sample.count > indices.length / 2)) break;
    planes = [...planes, ...found.map((plane) => resampled(plane, 1 / rate))];
    if (stage === 0 && rate === 1) break;

    await problem.checkpoint('refine', from + 0.7 * (to - from));
    const surveyed = merged(planes, limits);
    const { labels, tallies } = await kernels.expect(cloud, surveyed, 'survey');
    const updated = surveyed.map((plane, j) => maximise(plane, tallies[j], noise, cloud.count)).map((plane) => (plane && isFlat(plane) ? plane : undefined));
    planes = updated.filter((plane) => plane !== undefined);
    if (rate === 1) break;
    if (stage < MAX_STAGES - 1) planes = withoutBlurs(planes, left / 2 - planes.reduce((rest, plane) => rest - plane.mass, cloud.count));
    ({ indices, left } = sampleLeftover(labels, updated.map((plane) => !plane || !planes.includes(plane)), random));
  }
  if ((globalThis as any).process?.env.P) for (const p of [...planes].sort((a,b)=>b.mass-a.mass)) console.log(p.normal.map((v) => v.toFixed(2)).join(','), 'c', p.moments.mean.map((v) => (v*problem.unit).toFixed(2)).join(','), 'm', p.mass.toFixed(0), 's', (p.scale*problem.unit).toPrecision(2), 'b/s', (p.breadth/p.scale).toFixed(1), 'g/m', (p.gain/p.mass).toFixed(1), 'warp', p.warp.toFixed(2));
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

/** Gives up to `room` points of blurred planes back, so that a denser sample can resolve them or find them again. */
function withoutBlurs(planes: Component[], room: number): Component[] {
  const usual = usualScale(planes);
  return planes.toSorted((a, b) => a.mass - b.mass).filter((plane) => !isBlur(plane, usual) || (room -= plane.mass) < 0);
}

/** A sample of the points that have no plane, or one that is `freed`, and how many there are. */
function sampleLeftover(labels: Int32Array, freed: boolean[], random: Random): { indices: Uint32Array; left: number } {
  const isLeft = Uint8Array.from([true, ...freed], Number);
  let left = 0;
  for (let i = 0; i < labels.length; i++) left += isLeft[labels[i] + 1];
  const indices = stratifiedIndices(left, SAMPLE_SIZE, random);
  for (let i = 0, rank = -1, next = 0; next < indices.length; i++) {
    rank += isLeft[labels[i] + 1];
    if (rank === indices[next]) indices[next++] = i;
  }
  return { indices, left };
}
