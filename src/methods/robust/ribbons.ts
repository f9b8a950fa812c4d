// A scanner's range noise spreads each scan line into a ribbon, which is far thinner than the surface that it crosses. Where
// points crowd along the lines, as in a few frames of a lidar at rest, small cells see only ribbons. Fewer points show the surface.
import { dimOf, dot, quadraticForm } from '../../manifold/vector.js';
import { factorise, inverseIteration } from '../../math/inverse-iteration.js';
import { quantile } from '../../math/order-statistic.js';
import {
  BELL_CHANCE,
  BELL_SHARE,
  FEW_POINTS,
  FEWEST_PURE,
  LOCAL_RIBBON_SHARE,
  OWN_BELL,
  RAY_SCATTER,
  RIBBON_SHARE,
  RIBBON_SPAN,
  SILENT_LEAF,
  SLAB_BELL,
  SLAB_NOISE,
  STRETCH_RIBBON_SHARE,
  THINNED_POINTS,
} from './constants.js';
import { heightOver, type Proposal } from './propose.js';
import { isPure } from './sensor.js';
import { findResolved, sumOf, sumsByStretch } from './stretches.js';
import { isThinned, pooledAround, type Strides } from './strides.js';
import { holds, isLeaf, rightOf, type Tree } from './tree.js';

/** A plane that fills its node. */
interface Slab {
  plane: Proposal;
  /** The nearest one around it. */
  outer: Slab | undefined;
  /** How many far thinner planes lie in it, and the sum of their normals' outer products. */
  thin: number;
  scatter: Float64Array;
}

/** A thin plane, and a slab that it spans. */
export interface Ribbon {
  strip: Proposal;
  slab: Proposal;
  /** The points of the least slab around it that is about as thick. That may have too few ribbons to show their rays. */
  least: number;
}

/** For each node, the ribbon of the largest node around it that has one. */
export type Ribbons = (Ribbon | undefined)[];

const riseOf = (strip: Proposal, slab: Proposal): number =>
  Math.sqrt(quadraticForm(strip.covariance, slab.normal));

/** Whether a slab's thin planes share a direction that leads out of it: the rays. The slopes of a relief would cancel. */
function hasRays({ plane: { normal }, thin, scatter }: Slab): boolean {
  const dim = dimOf(normal);
  const ray = new Float64Array(normal);
  const factor = scatter.slice();
  factorise(factor, dim, 1e-4 * thin);
  inverseIteration(factor, ray, dim);
  // Any few planes share one.
  return quadraticForm(scatter, ray) < RAY_SCATTER * (thin - dim) * dot(ray, normal) ** 2;
}

/** Whether a plane runs through a slab's whole thickness, and no further. */
const spans = (strip: Proposal, slab: Proposal): boolean =>
  Math.max(
    Math.abs(heightOver(slab, slab.normal, strip.mean)),
    Math.abs(riseOf(strip, slab) - slab.measured),
  ) <
  RIBBON_SPAN * slab.measured;

export function findRibbons({ parent, dim }: Tree, proposals: Proposal[]): Ribbons {
  const nearest = new Array<Slab | undefined>(parent.length).fill(undefined);
  for (const plane of proposals)
    if (isPure(plane))
      nearest[plane.node] = { plane, outer: undefined, thin: 0, scatter: new Float64Array(0) };
  for (let node = 1; node < parent.length; node++) {
    const slab = nearest[node];
    if (slab) slab.outer = nearest[parent[node]];
    else nearest[node] = nearest[parent[node]];
  }
  const forEachThin = (visit: (strip: Proposal, slab: Slab) => void): void => {
    for (const strip of proposals)
      for (let slab = nearest[strip.node]; slab; slab = slab.outer)
        if (SLAB_NOISE * strip.spread < slab.plane.measured) visit(strip, slab);
  };
  forEachThin(({ normal }, slab) => {
    if (slab.thin++ === 0) slab.scatter = new Float64Array(dim * dim);
    for (let k = 0; k < dim * dim; k++) slab.scatter[k] += normal[k % dim] * normal[(k / dim) | 0];
  });
  const leastAround = (strip: Proposal, { plane }: Slab): number => {
    let slab = nearest[strip.node] as Slab;
    while (2 * slab.plane.measured < plane.measured) slab = slab.outer as Slab;
    return slab.plane.count;
  };
  const ribbons: Ribbons = new Array<Ribbon | undefined>(parent.length).fill(undefined);
  forEachThin((strip, slab) => {
    if (!ribbons[strip.node] && spans(strip, slab.plane) && hasRays(slab))
      ribbons[strip.node] = { strip, slab: slab.plane, least: leastAround(strip, slab) };
  });
  for (let node = 1; node < parent.length; node++)
    ribbons[node] = ribbons[parent[node]] ?? ribbons[node];
  return ribbons;
}

/** By stretch: the points of the `probed` leaves, those in ribbons, and for the latter the logs of their least slabs' points. */
function takeCensus(
  tree: Tree,
  ribbons: Ribbons,
  proposals: Proposal[],
  probed: Uint8Array,
): Float64Array[] {
  const [heard, ribboned, logs] = [0, 1, 2].map(() => new Float32Array(probed.length));
  for (const { node } of proposals) heard[node] = probed[node];
  for (let node = 0; node < probed.length; node++) {
    if (!probed[node]) continue;
    const ribbon = ribbons[node];
    // A leaf that lies within a slab finds no plane, and that hardly speaks against ribbons.
    heard[node] = ribbon ? 1 : Math.max(heard[node], SILENT_LEAF);
    if (!ribbon) continue;
    ribboned[node] = 1;
    logs[node] = Math.log(ribbon.least);
  }
  return [heard, ribboned, logs].map((values) => sumsByStretch(tree, values));
}

/**
 * Wider strides, with which the leaves would show the slabs, or none where few of the `probed` ones lie in ribbons. Those that
 * have outlasted one thinning are the worst, and would ask for too much.
 */
export function stridesOverRibbons(
  tree: Tree,
  ribbons: Ribbons,
  proposals: Proposal[],
  probed: Uint8Array,
): Strides {
  const census = takeCensus(tree, ribbons, proposals, probed);
  const [allHeard, allRibboned, allLogs] = census.map((sums) => sumOf(sums));
  const [heard, ribboned, logs] = census.map((sums) => pooledAround(sums));
  const isWidespread = allRibboned > RIBBON_SHARE * allHeard;
  if (!isWidespread && !ribboned.some((count, k) => count > LOCAL_RIBBON_SHARE * heard[k]))
    return new Float32Array(0);
  const resolved = findResolved(
    tree,
    proposals.filter((plane) => isPure(plane) && !ribbons[plane.node]),
    probed,
  );
  const outlasted = isThinned(tree.strides);
  const usualLog = allLogs / allRibboned;
  const share = isWidespread ? STRETCH_RIBBON_SHARE : RIBBON_SHARE;
  return tree.strides.map((stride, k) => {
    const hasRibbons = ribboned[k] > share * heard[k];
    // Leaves that lie deep within a slab show neither it nor ribbons.
    if (!hasRibbons && (!isWidespread || resolved[k])) return stride;
    if (outlasted) return 2 * stride;
    // In a few stretches, only a very large slab may have shown.
    const least = Math.exp(hasRibbons ? Math.min(logs[k] / ribboned[k], usualLog) : usualLog);
    return Math.max(2, Math.ceil(least / THINNED_POINTS));
  });
}

const hasTails = (heights: number[], least: number): boolean =>
  heights.length > 0 &&
  quantile(heights, BELL_SHARE) >
    (least + BELL_CHANCE / Math.sqrt(heights.length)) * quantile(heights, 0.5);

/** Whether the ribbons tail off to both sides, as noise does. Treads and louvres span their slab too, but have edges. */
export function tailOff(tree: Tree, ribbons: Ribbons, sample: Float64Array): boolean {
  const counts: number[] = [];
  for (const ribbon of ribbons) if (ribbon) counts.push(ribbon.strip.count);
  // As the rays of a 2D scanner after a few turns, which are too short to show their tails. A few may be chance, unless it was oversampled already.
  if (quantile(counts, 0.5) < FEW_POINTS)
    return counts.length >= FEWEST_PURE || isThinned(tree.strides);
  // Over each ribbon's middle, and over its slab's. A cell's faces blur the first, and strips at uneven heights the second.
  const [own, inSlab]: number[][] = [[], []];
  for (let at = 0; at < sample.length; at += tree.dim) {
    const point = sample.subarray(at, at + tree.dim);
    let node = 0;
    while (!ribbons[node] && !isLeaf(tree, node))
      node = holds(tree, node + 1, point) ? node + 1 : rightOf(tree, node);
    const ribbon = ribbons[node];
    if (!ribbon) continue;
    const { strip, slab } = ribbon;
    const height = Math.abs(heightOver(strip, slab.normal, point)) / riseOf(strip, slab);
    if (!(height < 4 && Math.abs(heightOver(strip, strip.normal, point)) < 3 * strip.noise))
      continue;
    own.push(height);
    inSlab.push(Math.abs(heightOver(slab, slab.normal, point)) / slab.measured);
  }
  return hasTails(own, OWN_BELL) && hasTails(inSlab, SLAB_BELL);
}
