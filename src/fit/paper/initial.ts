// Initial values: the paper's Algorithm 3. Take the fullest window over all candidate normals, remove its points, repeat.
import type { Cloud, Plane, WindowPeak, WindowSearch } from '../../kernels/kernels.js';
import { addScaled, norm, normalized, scaled } from '../../manifold/vector.js';
import { stratifiedIndices } from '../../math/random.js';
import { nearestAllowed } from '../axis.js';
import type { Problem } from '../problem.js';
import { hemisphereLattice } from './lattice.js';

/** The default number of candidate normals in 2D, 3D, 4D and above. */
const CANDIDATES = [180, 4000, 20_000, 60_000];
/** The search runs on a sample, of as many points as make this many votes a round, within these bounds. */
const VOTES = 2 ** 26;
const SAMPLE = { least: 2048, most: 16_384 };
/** The paper's `thres`: the search ends when this share of the points is left... */
const LEFT_OVER = 0.05;
/** ...or when the fullest window holds less than this share of what the planes so far hold on average. */
const FAINT = 0.2;
/** Where the lattice is too coarse for the window, this many of its best normals are each tried again in this many nearby places. */
const ZOOM = { leaders: 32, neighbours: 64 };
/** In units. Points further out are strays, and get no windows. */
const FURTHEST = 16;

interface Candidate extends WindowPeak {
  normal: number[];
}

/** The fullest window of each of the `keep` best normals, fullest first. */
async function fullest({ kernels }: Problem, cloud: Cloud, search: WindowSearch, keep: number): Promise<{ leaders: Candidate[]; voters: number }> {
  const { peaks, voters } = await kernels.windowPeaks(cloud, search);
  const bar = Uint32Array.from(peaks, ({ count }) => count).sort()[Math.max(0, peaks.length - keep)];
  const order = peaks.map((_, c) => c).filter((c) => peaks[c].count >= bar).sort((a, b) => peaks[b].count - peaks[a].count).slice(0, keep);
  const { dim } = cloud;
  return { leaders: order.map((c) => ({ ...peaks[c], normal: Array.from(search.normals.subarray(c * dim, (c + 1) * dim)) })), voters };
}

/** Searches about each leader in ever smaller steps, until a step moves the furthest points by under half a window. */
async function zoom(problem: Problem, cloud: Cloud, search: WindowSearch, leaders: Candidate[], spacing: number): Promise<Candidate> {
  const { random, options } = problem;
  const { dim } = cloud;
  for (let step = spacing; step * search.reach > search.window / 2; step /= Math.SQRT2) {
    const normals = new Float64Array(leaders.length * ZOOM.neighbours * dim);
    for (let c = 0; c < normals.length / dim; c++) {
      const { normal } = leaders[c % leaders.length];
      const moved = c < leaders.length ? normal : normalized(normal.map((value) => value + (random.gaussian() * step) / 2));
      normals.set(nearestAllowed(moved, options.axis), c * dim);
    }
    ({ leaders } = await fullest(problem, cloud, { ...search, normals }, Math.max(4, leaders.length >> 1)));
  }
  return leaders[0];
}

async function extract(problem: Problem, cloud: Cloud, candidates: number, reach: number): Promise<Plane[]> {
  const { axis, planeCount, minPoints, maxPoints = Infinity } = problem.options;
  const window = problem.options.window as number;
  const { dim } = cloud;
  const share = cloud.count / problem.cloud.count;
  const { normals, spacing } = hemisphereLattice(dim, candidates);
  for (let at = 0; axis && at < normals.length; at += dim) normals.set(nearestAllowed(Array.from(normals.subarray(at, at + dim)), axis), at);

  const planes: Plane[] = [];
  const taken: Plane[] = [];
  const search = { normals, window, reach, taken, maxPoints: Math.min(cloud.count, Math.ceil(maxPoints * share)) };
  let [total, held] = [0, 0];
  while (planes.length < (planeCount ?? Infinity)) {
    const { leaders, voters } = await fullest(problem, cloud, search, ZOOM.leaders);
    total ||= voters;
    const byDefault = !planeCount && !minPoints && planes.length > 0;
    if (byDefault && voters <= LEFT_OVER * total) break;
    await problem.checkpoint('search', 0.6 * (1 - voters / total));
    const { normal, offset, count } = await zoom(problem, cloud, search, leaders, spacing);
    // Any `dim` points lie on a hyperplane, so only the first may have so few.
    if (count < Math.max(byDefault ? Math.max(dim + 1, (FAINT * held) / planes.length) : 1, (minPoints ?? 0) * share)) break;
    const origin = scaled(normal, offset);
    planes.push({ normal, origin });
    held += count;
    // A window seldom sits squarely on its plane, so the two that overlap it go too, or their fringe would be found again.
    taken.push({ normal, origin }, ...[-1, 1].map((side) => ({ normal, origin: addScaled(origin, normal, (side * window) / 2) })));
  }
  return planes;
}

export async function windowPlanes(problem: Problem): Promise<Plane[]> {
  const { kernels, cloud, random, options } = problem;
  const { dim } = cloud;
  const candidates = options.candidates ?? CANDIDATES[Math.min(dim - 2, CANDIDATES.length - 1)];
  const size = Math.min(SAMPLE.most, Math.max(SAMPLE.least, Math.floor(VOTES / candidates)));
  const { positions } = await problem.take(stratifiedIndices(cloud.count, size, random));
  let reach = 0;
  for (let at = 0; at < positions.length; at += dim) {
    const radius = norm(positions.subarray(at, at + dim));
    if (radius < FURTHEST) reach = Math.max(reach, radius);
  }
  reach += options.window as number;
  if (cloud.count <= size) return extract(problem, cloud, candidates, reach);
  const sample = await kernels.load(size, dim, (out, first) => out.set(positions.subarray(first * dim, first * dim + out.length)));
  return extract(problem, sample, candidates, reach).finally(() => sample.release());
}
