// One round of search: candidate planes in every neighbourhood of a pool of points, all scored in one kernel call.
import type { Kernels } from '../../kernels/kernels.js';
import { loadPacked } from '../../kernels/packed.js';
import { MAX_PROBE_POINTS, type Neighbourhood, type ProbeBatch } from '../../kernels/probe.js';
import { symmetricEigen } from '../../math/eigen.js';
import type { Random } from '../../math/random.js';
import { buildTree, type TreeNode } from './neighbourhoods.js';
import type { NoiseLimits } from './noise-limits.js';
import { MINIMAL_SAMPLE_DIMS, Starts } from './starts.js';
import { gather, thinned, type WorkingSet } from './working-set.js';

export interface Candidate {
  node: TreeNode;
  home: Neighbourhood;
  normal: Float64Array;
  /** `normal · x` on the plane. */
  offset: number;
  halfWidth: number;
  score: number;
}

export interface Findings {
  /** The points searched, in tree order. */
  pool: WorkingSet;
  /** Where each of them is in the sample. */
  order: Uint32Array;
  candidates: Candidate[];
  /** The least score worth a try in the mixture. */
  threshold: number;
}

export interface SearchContext {
  kernels: Kernels;
  limits: NoiseLimits;
  random: Random;
}

/**
 * A quick search looks for planes with a quarter of a neighbourhood's points; a thorough one for much sparser planes.
 * A candidate is scored on `points` of them, or on `pointsPerSquare * dim²` where that is more.
 */
const EFFORTS = {
  quick: { points: 64, pointsPerSquare: 2, share: 1 / 4, startsPerLevel: 400 },
  thorough: { points: 384, pointsPerSquare: 8, share: 1 / 16, startsPerLevel: 1200 },
};
export type Effort = keyof typeof EFFORTS;

const CANDIDATES_PER_NODE = 6;
/** A node with a round cross-section and this many times its length holds a line, and no plane. */
const ROD = 30;
/** Points further from the middle than this many times the bulk's radius would spoil every sum that they are in. */
const STRAY = 20;

/** Searches the sample's points that `indices` names, at every window width or only at `halfWindow`. */
export async function search(
  context: SearchContext,
  sample: WorkingSet,
  indices: Uint32Array,
  effort: Effort,
  halfWindow = context.limits.halfWindow,
  leastScore?: number,
): Promise<Findings> {
  const { kernels, limits, random } = context;
  const { dim } = sample;
  const order = withoutStrays(sample, indices);
  const nodes = buildTree(sample.positions, dim, order, Math.max(24, 4 * dim * (dim - 1)));
  const pool = gather(sample, order);
  const { points: least, pointsPerSquare } = EFFORTS[effort];
  const points = Math.min(
    MAX_PROBE_POINTS,
    Math.max(least, pointsPerSquare * dim * dim, dim > 3 || nodes.length < 8 ? 128 : 0),
  );
  const neighbourhoods = nodes.map((node) => neighbourhoodOf(node, points, limits, random));
  const counts = nodes.map((node, n) =>
    neighbourhoods[n].reach > 0 ? startCount(node, dim, effort) : 0,
  );

  const homes = new Uint32Array(counts.reduce((sum, count) => sum + count, 0));
  const planes = new Float64Array(homes.length * (dim + 1));
  const starts = new Starts(pool, random);
  for (let n = 0, c = 0; n < nodes.length; n++) {
    for (let turn = 0; turn < counts[n]; turn++, c++) {
      homes[c] = n;
      starts.write(neighbourhoods[n], turn, planes, c * (dim + 1));
    }
  }
  const batch: ProbeBatch = {
    neighbourhoods,
    homes,
    planes,
    ...(dim > MINIMAL_SAMPLE_DIMS ? { steps: 24, patience: 8 } : { steps: 2 + dim, patience: 1 }),
    finest: halfWindow ?? 2 * limits.floor,
    fixed: halfWindow !== undefined,
  };
  const threshold = leastScore ?? 2 * dim + Math.log(nodes.length);
  const candidates: Candidate[] = [];
  if (homes.length === 0) return { pool, order, candidates, threshold };

  const cloud = await loadPacked(kernels, pool);
  const result = await kernels.probe(cloud, batch).finally(() => cloud.release());

  for (let n = 0, c = 0; n < nodes.length; c += counts[n++]) {
    const good: number[] = [];
    for (let k = c; k < c + counts[n]; k++) if (result.scores[k] >= threshold) good.push(k);
    const kept: Candidate[] = [];
    for (const k of good.sort((a, b) => result.scores[b] - result.scores[a])) {
      const normal = result.planes.subarray(k * (dim + 1), k * (dim + 1) + dim);
      const home = neighbourhoods[n];
      const offset = normal.reduce(
        (sum, value, axis) => sum + value * home.centre[axis],
        result.planes[k * (dim + 1) + dim],
      );
      const candidate = {
        node: nodes[n],
        home,
        normal,
        offset,
        halfWidth: result.halfWidths[k],
        score: result.scores[k],
      };
      if (
        !kept.some((other) => alike(other, candidate)) &&
        kept.push(candidate) === CANDIDATES_PER_NODE
      )
        break;
    }
    candidates.push(...kept);
  }
  return { pool, order, candidates, threshold };
}

function neighbourhoodOf(
  { first, size, moments }: TreeNode,
  points: number,
  limits: NoiseLimits,
  random: Random,
): Neighbourhood {
  const stride = Math.ceil(size / (1.2 * points));
  const count = Math.min(MAX_PROBE_POINTS, Math.floor(size / stride));
  // A plane through the node is at most as broad as the node's second narrowest way.
  const spreads = symmetricEigen(moments.covariance, moments.mean.length).values.map((variance) =>
    Math.sqrt(Math.max(0, variance)),
  );
  const breadth = spreads[1];
  const tooSmall = breadth < (limits.halfWindow ?? 8 * limits.floor);
  // Rounding makes exact planes inside a line of points.
  const rod = spreads[spreads.length - 1] > ROD * breadth && breadth < 3 * spreads[0];
  const reach = tooSmall || rod ? 0 : limits.sides(breadth);
  return { first: first + random.below(stride), stride, count, centre: moments.mean, reach };
}

/** Enough minimal samples to hit a plane with the effort's share of the node, within a budget that each level of the tree shares. */
function startCount({ depth, size }: TreeNode, dim: number, effort: Effort): number {
  const { share, startsPerLevel } = EFFORTS[effort];
  if (dim > MINIMAL_SAMPLE_DIMS) return Math.ceil(startsPerLevel / 8 / 2 ** depth);
  const needed = 2.5 / Math.max(share, (4 * dim) / size) ** dim;
  // In a small pool, the planes that the lower levels see are large in the root too.
  const perLevel = Math.min(
    startsPerLevel * 2 ** Math.max(0, dim - 3),
    Math.max(2.5 / share ** dim, (size * 2 ** depth) / 4),
  );
  const budget = perLevel / 2 ** depth;
  return Math.max(3, Math.ceil(Math.min(needed, budget)));
}

function alike(a: Candidate, b: Candidate): boolean {
  const { centre, reach } = a.home;
  const cosine = a.normal.reduce((sum, value, k) => sum + value * b.normal[k], 0);
  const height = ({ normal, offset }: Candidate): number =>
    normal.reduce((sum, value, k) => sum - value * centre[k], offset);
  const gap =
    Math.abs(height(a) - Math.sign(cosine) * height(b)) +
    (reach * Math.sqrt(Math.max(0, 1 - cosine * cosine))) / 2;
  return gap < Math.min(a.halfWidth, b.halfWidth) * 1.5;
}

function withoutStrays({ positions, dim }: WorkingSet, indices: Uint32Array): Uint32Array {
  const some = thinned(indices, 256);
  const middle = Array.from(
    { length: dim },
    (_, k) =>
      Float64Array.from(some, (index) => positions[index * dim + k]).sort()[some.length >> 1],
  );
  const distance = (index: number): number => {
    let most = 0;
    for (let k = 0; k < dim; k++)
      most = Math.max(most, Math.abs(positions[index * dim + k] - middle[k]));
    return most;
  };
  // Only the few furthest count as strays; a sparse outer region is searched once the dense middle is explained.
  const limit =
    STRAY * Float64Array.from(some, distance).sort()[Math.floor(0.9 * (some.length - 1))];
  const kept = new Uint32Array(indices.length);
  let count = 0;
  for (let i = 0; i < indices.length; i++)
    if (distance(indices[i]) <= limit) kept[count++] = indices[i];
  return kept.subarray(0, count);
}
