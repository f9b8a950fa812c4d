// The hard phase: every point goes to its likeliest plane, and each plane is fitted to its own points by least squares.
import type { SortedCloud } from '../../kernels/curve.js';
import { PEAK, SIDEBAND, Sum, sumWords, type MixtureTable } from '../../kernels/mixture.js';
import { flattestDirection } from '../../math/inverse-iteration.js';
import type { Contamination, Problem, Solution } from '../problem.js';
import { LAST_CLUTTER, PILE } from './constants.js';
import { neighboursOf } from './contacts.js';
import { findFacets, Sags } from './curvature.js';
import { doubtsOf } from './doubts.js';
import { FrameSums } from './frame-sums.js';
import type { Mixture } from './mixture.js';
import { markSides } from './sides.js';
import type { Surface } from './surface.js';
import { packTable, rowsOf } from './table.js';

const SHAPELESS = 'No slab holds more points than its surroundings would give it by chance.';
const WINDOW_HINT = ' The window may be too narrow or too wide: try without it.';

/** With no clutter on both sides, the points just off a plane are its own: real noise has heavy tails. */
function boostOf({ below, above, count }: Surface): number {
  return 1 / Math.min(1, LAST_CLUTTER + (10 * Math.min(below, above)) / count);
}

/** The sidebands' clutter, carried on through the slab in which the plane is the likelier. */
function contaminationOf(surface: Surface, cut: number): Contamination {
  const { count, scale } = surface;
  const density = surface.strays / (2 * SIDEBAND * count);
  const reach = Math.min(
    cut / scale,
    5,
    Math.sqrt(5 * Math.max(0, Math.cbrt((PEAK * boostOf(surface)) / density) - 1)),
  );
  const strays = 2 * reach * density;
  return { share: Math.min(0.5, strays / (1 + strays)), meanSquare: (reach * scale) ** 2 / 3 };
}

/** With the hard pass's table, whose row r has the sorted points from `starts[r]` on. */
export interface Report extends Solution {
  table: MixtureTable;
  starts: Uint32Array;
}

export async function report(
  { kernels, options }: Problem,
  sorted: SortedCloud,
  mixture: Mixture,
): Promise<Report> {
  const { tiles, cut, support } = mixture;
  const { dim } = tiles;
  const warnings = doubtsOf(mixture, sorted.keys);
  const touched = neighboursOf(support.surfaces, mixture.contacts);
  const touching = support.living.map(({ index }) =>
    touched[index].filter((other) => other.owner === other),
  );
  const pairs = mixture.list();
  const { surfaces, listed } = pairs;
  const rows = rowsOf(tiles.starts);
  const all = await kernels.pick(sorted, { from: rows.starts, starts: rows.starts });
  // A pile of repeats far beyond the usual marks missed returns.
  const mostCopies = Math.max(PILE, Math.ceil(((PILE / 4) * sorted.valid) / sorted.count));
  const table = packTable(tiles, pairs, rows, cut, surfaces.map(boostOf));
  markSides(table, surfaces, dim);
  const { sums, labels } = await kernels
    .label(sorted, all, table, mostCopies)
    .finally(() => all.release());

  const frames = new FrameSums(dim, surfaces.length);
  const sags = new Sags(dim, frames, surfaces.length);
  for (let row = 0, at = 0; row < rows.tileOf.length; row++) {
    const tile = rows.tileOf[row];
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
    }
  }
  const moments = listed.map((plane, j) => frames.moments(j, plane));
  const curved = dim > 3 ? [] : findFacets(surfaces, touching, sags);
  return {
    labels,
    moments,
    planes: surfaces.map((surface, j) => ({
      normal:
        moments[j].weight > dim
          ? flattestDirection(moments[j].covariance, surface.normal)
          : surface.normal,
      origin: moments[j].mean,
      contamination: contaminationOf(surface, cut),
      curved: curved[j] ?? false,
      noise: Math.sqrt(surface.count / surface.moments.weight),
      thickness: surface.thickness,
    })),
    warnings,
    table,
    starts: rows.starts,
    ...(surfaces.length === 0 && { reason: SHAPELESS + (options.window ? WINDOW_HINT : '') }),
  };
}
