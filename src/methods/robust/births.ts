// Births after the first: the search goes over the points that no surface explains, and over those of doubtful surfaces.
import { Sum, sumWords, type TilePick } from '../../kernels/mixture.js';
import type { Int } from '../../portable.js';
import {
  DOUBTFUL_FLATNESS,
  DOUBTFUL_NOISE,
  STALLED_WINDOW,
  LEAST_EFFORT,
  MOST_EFFORT,
  ONE_TILE_FLATNESS,
} from './constants.js';
import type { Mixture } from './mixture.js';
import { NoiseMap } from './noise-map.js';
import { fewestSearched, levelsOf, type Batch, type Runs } from './search-plan.js';
import type { Searcher } from './searcher.js';
import type { Surface } from './surface.js';
import { rightOf } from './tree.js';

/** Some of the sample's points, by the surface that had them in the last step, or none. */
interface SearchedPoints {
  /** As in `TilePick`. */
  starts: Uint32Array;
  open: Uint32Array;
  runs: Runs & { isLast: Uint8Array };
  /** The noise of the surfaces whose points were not selected. */
  known: NoiseMap;
}

/** What the kernels are to do for one of a mixture's `searches`. */
export interface BirthSearch {
  pick: TilePick;
  batch: Batch;
}

/**
 * `widest` has, for each surface of the last step, the half-width that its points are to be searched within, or 0 to leave
 * them. Without it, the leftovers are selected.
 */
function select(
  { tiles, searcher: { tree }, step: { pairs, sums } }: Mixture,
  widest?: number[],
): SearchedPoints {
  const { count, dim, nodes, before, sampleStarts } = tiles;
  const owners = pairs.surfaces.map(({ owner }) => owner);
  const [known, limits] = [new NoiseMap(tree), new NoiseMap(tree)];
  const open = new Uint32Array(pairs.starts[count] + 1);
  const starts = new Uint32Array(count + 1);
  open[0] = Number(!widest);
  for (let tile = 0; tile < count; tile++) {
    let selected = widest ? 0 : sampleStarts[tile + 1] - sampleStarts[tile];
    for (let pair = pairs.starts[tile]; pair < pairs.starts[tile + 1]; pair++) {
      const owner = owners[pairs.surface[pair]];
      const width = widest ? widest[pairs.surface[pair]] : 0;
      const won = sums[pair * sumWords(dim) + Sum.Won];
      open[pair + 1] = Number(widest ? width > 0 : !owner);
      selected += (open[pair + 1] - open[0]) * won;
      if (width > 0) limits.add(nodes[tile], won, width);
      else if (owner && won > 0) known.add(nodes[tile], won, owner.firstNoise);
    }
    starts[tile + 1] = starts[tile] + selected;
  }
  const [first, end] = [new Int32Array(tree.after.length), new Int32Array(tree.after.length)];
  const [isLast, within] = [new Uint8Array(first.length), new Float64Array(first.length)];
  for (let node = first.length - 1; node >= 0; node--) {
    first[node] = starts[before[node]];
    end[node] = starts[before[tree.after[node]]];
    isLast[node] = Number(before[node] < count && nodes[before[node]] === node);
    if (!widest) continue;
    within[node] = limits.within(node);
    limits.passUp(node);
  }
  return { starts, open, runs: { first, end, isLast, widest: within }, known };
}

/**
 * Selected points lie in clusters, so a node with few of them can be huge. A few strays then span a slab that holds a whole cluster,
 * and stands out more than the faces in it. This gives the smallest nodes within `nodes` that are still worth a search.
 */
function clustersIn(searcher: Searcher, runs: SearchedPoints['runs'], nodes: number[]): number[] {
  const { tree } = searcher;
  const isWorthy = (node: number): boolean =>
    runs.end[node] - runs.first[node] >= fewestSearched(tree.dim);
  const clusters: number[] = [];
  for (const top of nodes) {
    for (let node = top; node < tree.after[top];) {
      const opens =
        !runs.isLast[node] &&
        searcher.isSparse(node) &&
        (isWorthy(node + 1) || isWorthy(rightOf(tree, node)));
      if (!opens && node !== top && isWorthy(node)) clusters.push(node);
      node = opens ? node + 1 : tree.after[node];
    }
  }
  return clusters;
}

/** A search that is the `only` one looks at clusters too. Among many it would add more false planes than true ones. */
function planAmong(
  mixture: Mixture,
  { starts, open, runs, known }: SearchedPoints,
  effort: number,
  only = false,
): BirthSearch {
  const { searcher } = mixture;
  const levels = levelsOf(searcher.tree, runs);
  const clusters = only && levels.length > 0 ? clustersIn(searcher, runs, levels[0]) : [];
  const plan = searcher.plan(runs, effort, [clusters, ...levels]);
  mixture.searches.push({ plan, starts, known });
  return { pick: { from: mixture.tiles.sampleStarts, starts, open }, batch: plan };
}

/** A surface that is thick within its tiles, beside its breadth or the noise around it, may be two that meet or cross. */
function isDoubtful(
  { breadth, scale, floor, placeNoise, roughness, thickness }: Surface,
  flatness: number,
): boolean {
  return (
    (breadth < flatness * scale || scale > DOUBTFUL_NOISE * placeNoise) &&
    scale > 3 * floor &&
    roughness > thickness / 2
  );
}

/** A cloud that can afford `spare` rounds can afford a longer search. Where the search has `stalled`, the thicker half of the surfaces is doubted too. */
export function planBirths(mixture: Mixture, spare: number, stalled: boolean): BirthSearch[] {
  const { tiles, searcher, pairs } = mixture;
  const { living } = mixture.support;
  const effort = Math.min(
    MOST_EFFORT,
    (1 + spare) * Math.min(1, LEAST_EFFORT + 2 * (1 - mixture.explained)),
  );
  const scales = living.map(({ scale }) => scale).sort((a, b) => a - b);
  const middle = stalled && living.length > 0 ? scales[scales.length >> 1] : Infinity;
  const flatness = tiles.count === 1 ? ONE_TILE_FLATNESS : DOUBTFUL_FLATNESS;
  const widest = (surface: Surface): number =>
    surface.scale >= middle
      ? 2.5 * scales[scales.length >> 2]
      : isDoubtful(surface, flatness)
        ? surface.scale
        : 0;
  const doubted = living.filter(widest);
  for (const surface of doubted) surface.contested = true;
  const searches: BirthSearch[] = [];
  const add = (points: SearchedPoints, share: number): void => {
    if (points.starts[tiles.count] > tiles.dim + 1)
      searches.push(planAmong(mixture, points, share * effort * searcher.effort, spare === 0));
  };
  mixture.searches = [];
  const leftovers = select(mixture);
  // Two planes side by side stand out more as one slab, so a stalled search tries windows like those of the known planes.
  if (middle < Infinity) (leftovers.runs.widest as Float64Array).fill(STALLED_WINDOW * middle);
  add(leftovers, 1);
  if (doubted.length > 0)
    add(
      select(
        mixture,
        pairs.surfaces.map(({ owner }) => (owner ? widest(owner) : 0)),
      ),
      0.5,
    );
  return searches;
}

/** With what one of the searches of `planBirths` has found. */
export function seedBirths(mixture: Mixture, search: Int, found: Float32Array, bar: number): void {
  const { searcher, searches } = mixture;
  const { plan, starts, known } = searches[search];
  mixture.seed(searcher.newAmong(searcher.read(plan, found, bar), known), starts);
}

export function planForcedBirth(mixture: Mixture): BirthSearch {
  mixture.searches = [];
  return planAmong(mixture, select(mixture), 1);
}
