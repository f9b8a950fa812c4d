// What the first search says of the sensor, from the cells that one plane fills.
import { quantile } from '../../math/order-statistic.js';
import { dimOf } from '../../manifold/vector.js';
import {
  LEAF_POINTS_PER_DIM,
  ONE_TILE_LEAVES,
  PLACE_COST,
  PLACES,
  FEWEST_PURE,
  PLACE_SHARE,
  GROWTH_LEVELS,
  GROWTH_PRIOR,
  LEAST_FLATNESS,
  PURE,
  SCAN_PURITY,
  STEEPEST_GROWTH,
  SWEEP_NOISE,
  SWEEP_SHARE,
  EXACT_NOISE,
  CLEAR_FLATNESS,
} from './constants.js';
import { liesAlongAxis, type Glance } from './glance.js';
import { densityWithin, type Proposal } from './propose.js';
import { isLeaf, type Tree } from './tree.js';

export interface Sensor {
  /** The median and the lower quartile of the noise, or 0 where few cells are pure. */
  usual: number;
  quiet: number;
  /** The noise that sweeps are told by: the usual one, or 0 where that may be the relief of faces smaller than a cell. */
  ranging: number;
  /** By how much small cells understate the noise: 1 where it is white, and about 4 for a depth camera's ripples. */
  growth: number;
  /** 0 on a scan, where one plane fills many of the cells, and up to 1 where planes cross or lie in clutter. */
  crowding: number;
  /** What it takes to say where in the cloud a plane is. */
  placeCost: number;
}

/** Whether one flat plane fills its cell. */
export const isPure = ({ share, breadth, noise }: Proposal): boolean =>
  share > PURE && breadth > LEAST_FLATNESS * noise;

/** A terrace of rounding is no plane, but it tells the noise. */
export const isTerrace = ({ share, spread, measured }: Proposal): boolean =>
  share > 0.5 && spread > measured;

/** The noise's growth from a cell to one with four times the points, carried on for `GROWTH_LEVELS`. */
function growthOf({ parent, first, end, dim }: Tree, pure: Proposal[], probed: Uint8Array): number {
  const byNode = new Int32Array(parent.length).fill(-1);
  pure.forEach(({ node }, k) => (byNode[node] = k));
  const coarse = new Uint8Array(parent.length);
  const slopes: number[] = [];
  let doubled = 0;
  for (const narrow of pure) {
    const { node, count, noise } = narrow;
    if (!probed[node]) continue;
    let up = parent[node];
    while (up >= 0 && byNode[up] < 0 && end[up] - first[up] < 16 * count) up = parent[up];
    if (up < 0 || byNode[up] < 0) continue;
    const wider = pure[byNode[up]];
    coarse[up] = 1;
    if (!coarse[node] && wider.count > 2 * count) {
      const slope = Math.log(wider.noise / noise) / Math.log(wider.count / count);
      slopes.push(slope < STEEPEST_GROWTH ? slope : 0);
      doubled += Number(densityWithin(wider, dim) > Math.SQRT2 * densityWithin(narrow, dim));
    }
  }
  // Ripples lie side by side. Where most of the wider slabs are nearer twice as dense, they hold both faces of thin walls.
  if (2 * doubled > slopes.length) return 1;
  // Cells that straddle an edge only ever add to it, hence a little under the median.
  const slope = (quantile(slopes, 0.45) * slopes.length) / (slopes.length + GROWTH_PRIOR);
  return 4 ** (GROWTH_LEVELS * Math.max(0, Math.min(0.6, slope)));
}

function crowdingOf(tree: Tree, pure: Proposal[], probed: Uint8Array): number {
  const { first, end, parent } = tree;
  const shares = new Float32Array(probed.length);
  for (const { node, share } of pure) shares[node] = share;
  let [held, all] = [0, 0];
  for (let node = 0; node < probed.length; node++) {
    if (node > 0) shares[node] = Math.max(shares[node], shares[parent[node]]);
    if (!probed[node] || !isLeaf(tree, node)) continue;
    held += shares[node] * (end[node] - first[node]);
    all += end[node] - first[node];
  }
  return Math.max(0, 1 - held / all / SCAN_PURITY) ** 2;
}

/** Only the `probed` nodes count, as all their leaves were searched. */
export function measureSensor(tree: Tree, proposals: Proposal[], probed: Uint8Array): Sensor {
  const pure = proposals.filter(isPure);
  // A large cell may be a slab of several layers.
  const small = pure.filter(
    ({ node, count }) => probed[node] && count <= 4 * LEAF_POINTS_PER_DIM * tree.dim,
  );
  const spreads = small.length < FEWEST_PURE ? [] : small.map(({ spread }) => spread);
  return {
    usual: quantile(spreads, 0.5),
    quiet: quantile(spreads, 0.25),
    ranging:
      quantile(
        small.map(({ breadth, noise }) => breadth / noise),
        0.5,
      ) > CLEAR_FLATNESS
        ? quantile(spreads, 0.5)
        : 0,
    growth: growthOf(tree, pure, probed),
    crowding: crowdingOf(tree, pure, probed),
    // The nodes of a cloud's only tile are no separate places.
    placeCost:
      PLACE_COST * Math.log(Math.max(1, Math.min(PLACES, tree.size.length - ONE_TILE_LEAVES))),
  };
}

/** No plane is thinner than this times the noise that the survey found around it. White noise sets no such floor. */
export const rippleFactor = ({ growth }: Sensor): number =>
  PLACE_SHARE * (growth - 1 / growth ** 3);

/**
 * One sweep of a scanner, or one column of a camera, is a plane that range noise does not leave. It has others close beside
 * it or, among noisy surfaces, is simply too exact. Level water that was flattened is as exact, but lies along the axes.
 */
export function isSweep(
  glance: Glance,
  usual: number,
  { spread, normal }: Proposal,
  share: number,
): boolean {
  if (dimOf(normal) !== 3 || spread >= SWEEP_NOISE * usual) return false;
  return share < SWEEP_SHARE || (spread < EXACT_NOISE * usual && !liesAlongAxis(glance, normal));
}
