// The hard phase: every point goes to its likeliest plane, and each plane is fitted to its own points by least squares.
import {
  CUT,
  FREEDOM,
  PEAK,
  SIDEBAND,
  Sum,
  sumWords,
  type MixtureTable,
} from '../../kernels/mixture.js';
import { flattestDirection, leastVariance } from '../../math/least-variance.js';
import type { Moments } from '../../math/moments.js';
import type { Contamination, FittedPlane } from '../problem.js';
import { GAUSSIAN_SCALE, LAST_CLUTTER, PRESENT, TAIL_CLUTTER, WHITE } from './constants.js';
import { neighboursOf } from './contacts.js';
import { findFacets, Sags } from './curvature.js';
import { doubtsOf, type Doubts } from './doubts.js';
import { FrameSums } from './frame-sums.js';
import type { Mixture } from './mixture.js';
import type { Pairs } from './pairs.js';
import type { Sensor } from './sensor.js';
import { markSides } from './sides.js';
import type { Surface } from './surface.js';
import { packTable, rowsOf } from './table.js';
import { countedShare } from './tree.js';

/** With no clutter on both sides, the points just off a plane are its own: real noise has heavy tails. */
function boostOf({ below, above, count }: Surface, { growth }: Sensor): number {
  const clutter = LAST_CLUTTER + (TAIL_CLUTTER * Math.min(below, above)) / count;
  // Much of what lies beside a rippled plane is its own ripples.
  return 1 / Math.min(1, clutter / Math.max(1, growth / WHITE) ** 4);
}

/** In a tile where a surface has had few points, it has no tails, and the strays that it took would lever it. */
function boostsOf({ surfaces, surface, held, starts }: Pairs, sensor: Sensor): Float32Array {
  const boosts = surfaces.map((each) => boostOf(each, sensor));
  return held.slice(0, starts[starts.length - 1]).map((count, pair) => {
    const presence = Math.min(1, count / PRESENT);
    return 1 + (boosts[surface[pair]] - 1) * presence * presence;
  });
}

/**
 * The clutter among a plane's points. The sidebands' density, carried on through the slab in which the plane is the likelier, says
 * how much to expect. The excess of their `variance` over EM's robust one shows about half of what there is.
 */
function contaminationOf(
  surface: Surface,
  sensor: Sensor,
  variance: number,
  cut: number,
): Contamination {
  const { below, above, count } = surface;
  const scale = Math.max(surface.scale, surface.floor);
  const density = (below + above) / (2 * SIDEBAND * count);
  const reach = Math.min(
    cut / scale,
    CUT,
    Math.sqrt(FREEDOM * Math.max(0, Math.cbrt((PEAK * boostOf(surface, sensor)) / density) - 1)),
  );
  const expected = 1 - 1 / (1 + 2 * reach * density);
  const meanSquare = (reach * scale) ** 2 / 3;
  const own = (surface.scale / GAUSSIAN_SCALE) ** 2;
  if (!(meanSquare > own)) return { share: Math.min(0.5, expected), meanSquare };
  const excessOver = (base: number): number => Math.max(0, variance - base) / (meanSquare - base);
  // It cannot be so much that the plane's own noise would be far under the robust one.
  const most = Math.min(0.5, 2.5 * expected, excessOver(0.85 * own));
  return { share: Math.min(most, expected / 2 + excessOver(own)), meanSquare };
}

/** The hard pass's table, whose row r has the sorted points from `starts[r]` on. */
export interface HardTable {
  table: MixtureTable;
  starts: Uint32Array;
  /** For each plane, those that it touches. */
  touching: number[][];
  doubts: Doubts;
}

export function hardTable(mixture: Mixture): HardTable {
  const { tiles, cut, support, searcher } = mixture;
  const doubts = doubtsOf(mixture);
  const touched = neighboursOf(support.surfaces, mixture.contacts);
  const touching = support.living.map(({ index }) =>
    touched[index].filter((other) => other.owner === other),
  );
  const pairs = mixture.list();
  const rows = rowsOf(tiles.starts);
  const table = packTable(tiles, pairs, rows, cut, boostsOf(pairs, searcher.sensor));
  markSides(table, pairs.surfaces, tiles.dim);
  return {
    table,
    starts: rows.starts,
    touching: touching.map((others) => others.map(({ index }) => index)),
    doubts,
  };
}

export type HardPlane = Required<Omit<FittedPlane, 'tangents'>>;

/** From the hard pass's `sums`. */
export function finishHardPhase(
  { tiles, cut, pairs, searcher: { sensor, tree } }: Mixture,
  sums: Float32Array,
  touching: number[][],
): { planes: HardPlane[]; moments: Moments[] } {
  const { dim } = tiles;
  const { surfaces, listed } = pairs;
  const rows = rowsOf(tiles.starts);
  const frames = new FrameSums(dim, surfaces.length);
  const sags = new Sags(dim, frames, surfaces.length);
  const [won, counted] = [new Float64Array(surfaces.length), new Float64Array(surfaces.length)];
  for (let row = 0, at = 0; row < rows.tileOf.length; row++) {
    const tile = rows.tileOf[row];
    const share = countedShare(tree, tiles.nodes[tile]);
    for (
      let pair = pairs.starts[tile];
      pair < pairs.starts[tile + 1];
      pair++, at += sumWords(dim)
    ) {
      if (sums[at + Sum.Won] === 0) continue;
      const j = pairs.surface[pair];
      frames.locate(listed[j], tiles.pivots, tile);
      frames.add(j, sums, at, 1);
      sags.add(j, sums, at);
      won[j] += sums[at + Sum.Won];
      counted[j] += share * sums[at + Sum.Won];
    }
  }
  const moments = listed.map((plane, j) => frames.moments(j, plane));
  const touched = touching.map((others) => others.map((j) => surfaces[j]));
  const curved = dim > 3 ? [] : findFacets(surfaces, touched, sags);
  return {
    moments,
    planes: surfaces.map((surface, j) => ({
      normal:
        moments[j].weight > dim
          ? flattestDirection(moments[j].covariance, surface.normal)
          : surface.normal,
      origin: moments[j].mean,
      contamination: contaminationOf(
        surface,
        sensor,
        leastVariance(moments[j].covariance, dim),
        cut,
      ),
      curved: dim <= 3 && curved[j],
      noise: Math.sqrt(surface.count / surface.moments.weight),
      thickness: surface.thickness,
      copies: won[j] / counted[j] || 1,
    })),
  };
}
