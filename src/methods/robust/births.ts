// Births after the first: the search goes over the points that no surface explains, and over those of doubtful surfaces.
import { Sum, sumWords } from '../../kernels/mixture.js';
import {
  DOUBTFUL_FLATNESS,
  DOUBTFUL_NOISE,
  STALLED_WINDOW,
  LEAST_EFFORT,
  MOST_EFFORT,
  ONE_TILE_FLATNESS,
} from './constants.js';
import type { Mixture, Step } from './mixture.js';
import { NoiseMap } from './noise-map.js';
import type { Runs } from './search-plan.js';
import type { Surface } from './surface.js';

/** Some of the sample's points, by the surface that had them in the last step, or none. */
export interface SearchedPoints {
  /** As in `TilePick`. */
  starts: Uint32Array;
  open: Uint32Array;
  runs: Runs;
  /** The noise of the surfaces whose points were not selected. */
  known: NoiseMap;
}

/** `widest` gives the half-width that a surface's points are to be searched within, or 0 to leave them. Without it, the leftovers are selected. */
export function select(
  { tiles, searcher: { tree } }: Mixture,
  { pairs, sums }: Step,
  widest?: (surface: Surface) => number,
): SearchedPoints {
  const { count, dim, nodes, before, sampleStarts } = tiles;
  const owners = Array.from(pairs.surfaces, ({ owner }) => owner);
  const widths = Float64Array.from(owners, (owner) => (owner && widest ? widest(owner) : 0));
  const [known, limits] = [new NoiseMap(tree), new NoiseMap(tree)];
  const open = new Uint32Array(pairs.starts[count] + 1);
  const starts = new Uint32Array(count + 1);
  open[0] = Number(!widest);
  for (let tile = 0; tile < count; tile++) {
    let selected = widest ? 0 : sampleStarts[tile + 1] - sampleStarts[tile];
    for (let pair = pairs.starts[tile]; pair < pairs.starts[tile + 1]; pair++) {
      const owner = owners[pairs.surface[pair]];
      const width = widths[pairs.surface[pair]];
      const won = sums[pair * sumWords(dim) + Sum.Won];
      open[pair + 1] = Number(widest ? width > 0 : !owner);
      selected += (open[pair + 1] - open[0]) * won;
      if (width > 0) limits.add(nodes[tile], won, width);
      else if (owner && won > 0) known.add(nodes[tile], won, owner.firstNoise);
    }
    starts[tile + 1] = starts[tile] + selected;
  }
  const [first, end] = [new Int32Array(tree.after.length), new Int32Array(tree.after.length)];
  for (let node = first.length - 1; node >= 0; node--) {
    first[node] = starts[before[node]];
    end[node] = starts[before[tree.after[node]]];
    if (widest) limits.passUp(node);
  }
  const runs: Runs = {
    first,
    end,
    isLast: (node) => nodes[before[node]] === node,
    widest: (node) => limits.within(node),
  };
  return { starts, open, runs, known };
}

async function searchAmong(
  mixture: Mixture,
  { starts, open, runs, known }: SearchedPoints,
  effort: number,
): Promise<void> {
  const { kernels, searcher, sample, tiles } = mixture;
  if (starts[tiles.count] <= tiles.dim + 1) return;
  const cloud = await kernels.pick(sample, { from: tiles.sampleStarts, starts, open });
  mixture.seed(
    await searcher.search(cloud, runs, known, effort).finally(() => cloud.release()),
    starts,
  );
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

/** `step` is the last one. A cloud that can afford `spare` rounds can afford a longer search. Where the search has `stalled`, the thicker half of the surfaces is doubted too. */
export async function giveBirth(
  mixture: Mixture,
  step: Step,
  spare: number,
  stalled: boolean,
): Promise<void> {
  const { living } = mixture.support;
  const effort = Math.min(
    MOST_EFFORT,
    (1 + spare) * Math.min(1, LEAST_EFFORT + 2 * (1 - mixture.explained)),
  );
  const scales = living.map(({ scale }) => scale).sort((a, b) => a - b);
  const middle = stalled ? scales[scales.length >> 1] : Infinity;
  const flatness = mixture.tiles.count === 1 ? ONE_TILE_FLATNESS : DOUBTFUL_FLATNESS;
  const widest = (surface: Surface): number =>
    surface.scale >= middle
      ? 2.5 * scales[scales.length >> 2]
      : isDoubtful(surface, flatness)
        ? surface.scale
        : 0;
  const doubted = living.filter(widest);
  for (const surface of doubted) surface.contested = true;
  const leftovers = select(mixture, step);
  // Two planes side by side stand out more as one slab, so a stalled search tries windows like those of the known planes.
  if (stalled && living.length > 0) leftovers.runs.widest = () => STALLED_WINDOW * middle;
  await searchAmong(mixture, leftovers, effort);
  if (doubted.length > 0) await searchAmong(mixture, select(mixture, step, widest), effort / 2);
}
