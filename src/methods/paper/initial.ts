// Initial values: the paper's Algorithm 3. Take the fullest window over all candidate normals, remove its points, repeat.
import type { Cloud, Plane } from '../../kernels/kernels.js';
import { loadPacked } from '../../kernels/packed.js';
import { norm } from '../../manifold/vector.js';
import { stratifiedIndices } from '../../math/random.js';
import { nearestAllowed } from '../axis.js';
import type { Problem } from '../problem.js';
import { hemisphereLattice } from './lattice.js';
import { beside, WindowFinder } from './windows.js';

/** The default number of candidate normals in 2D, 3D, 4D and above. */
const CANDIDATES = [180, 4000, 20_000, 60_000];
/** The search runs on a sample, of as many points as make this many votes a round, within these bounds. */
const VOTES = 2 ** 26;
const SAMPLE = { least: 2048, most: 16_384 };
/** The paper's `thres`: the search ends when this share of the points is left... */
const LEFT_OVER = 0.05;
/** ...or when the fullest window holds less than this share of what the planes so far hold on average. */
const FAINT = 0.2;
/** In units. Points further out are strays, and get no windows. */
const FURTHEST = 16;

async function extract(
  problem: Problem,
  cloud: Cloud,
  candidates: number,
  reach: number,
): Promise<Plane[]> {
  const { axis, planeCount, minPoints, maxPoints = Infinity } = problem.options;
  const window = problem.options.window as number;
  const { dim } = cloud;
  const share = cloud.count / problem.cloud.count;
  const { normals, spacing } = hemisphereLattice(dim, candidates);
  for (let at = 0; axis && at < normals.length; at += dim)
    normals.set(nearestAllowed(Array.from(normals.subarray(at, at + dim)), axis), at);

  const planes: Plane[] = [];
  const taken: Plane[] = [];
  const search = {
    normals,
    window,
    reach,
    taken,
    maxPoints: Math.min(cloud.count, Math.ceil(maxPoints * share)),
  };
  const finder = new WindowFinder(problem, cloud, search, spacing);
  const total = await finder.outside([]);
  for (let left = total, held = 0; left > 0 && planes.length < (planeCount ?? Infinity);) {
    const byDefault = !planeCount && !minPoints && planes.length > 0;
    if (byDefault && left <= LEFT_OVER * total) break;
    await problem.checkpoint('search', 0.6 * (1 - left / total));
    const { count, ...plane } = await finder.best();
    // Any `dim` points lie on a hyperplane, so only the first may have so few.
    if (
      count <
      Math.max(
        byDefault ? Math.max(dim + 1, (FAINT * held) / planes.length) : 1,
        (minPoints ?? 0) * share,
      )
    )
      break;
    if (!planes.length || !(await finder.isFringe({ ...plane, count }, planes))) {
      planes.push(plane);
      held += count;
    }
    taken.push(plane);
    const before = left;
    left = await finder.outside(taken);
    // Noise-free points on a window's very edge can round into its count but out of its slab, and would be found for ever.
    if (before - left > count / 2) continue;
    taken.push(...beside(plane, window / 4));
    left = await finder.outside(taken);
    if (left === before) break;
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
  const sample = await loadPacked(kernels, { positions, dim });
  return extract(problem, sample, candidates, reach).finally(() => sample.release());
}
