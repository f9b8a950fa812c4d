// The patches of a plane in 3D, from its occupancy grid.
import type { GridPlane, PlaneGrid } from './grids.js';
import { outlineRims, roughRing, straightRing } from './outline.js';
import { FEWEST_POINTS, type FlatPatch } from './patches.js';
import { cellRing, coarsened, traceGrid, type RasterPart, type Raster } from './raster.js';
import { perimeter, signedArea } from './ring.js';

/** Even sampling leaves fewer than this share of the cells empty by chance, and fewer loose scraps than this. */
const [MOST_MENDED, MOST_SCRAPS] = [0.07, 3];
/** A part with under this share of the cells is a scrap. */
const SCRAP_SHARE = 0.03;
/** Points that fill under this share of their expected cells, in parts that are mostly rim, lie in lines or clumps. */
const [LEAST_FILL, MOST_RIM] = [0.55, 0.5];
/** Cells are doubled at most this often, and a shape needs this many. */
const [MOST_DOUBLINGS, FEWEST_CELLS] = [2, 60];
/** Below this dispersion, points lie as a scanner lays them. */
const REGULAR = 0.55;
/** In cells: the distance between points that a grid can tell, as `localSpacing` gives it. */
const SPACING = 0.7;
/** In the depth of a cell that holds one point: how far the surface reaches beyond the outermost point. By simulation. */
const [LATTICE_INSET, RANDOM_INSET] = [0.62, 0.92];

function isShattered({ parts, filled, mended }: Raster): boolean {
  let scraps = 0;
  for (const { cells } of parts) if (cells < SCRAP_SHARE * filled) scraps++;
  return mended > MOST_MENDED * filled + 2 || scraps > MOST_SCRAPS;
}

/** Whether one size of cell suits the whole plane. It does not where density varies widely, or among scan lines. */
export function isEven(raster: Raster): boolean {
  const { grid, filled, edges } = raster;
  const thin = filled < LEAST_FILL * grid.expected && edges > MOST_RIM * filled;
  return !thin && !isShattered(raster);
}

/** Whether the points show more than the cells do: they lie more evenly than at random, or a hole spans few cells. */
export function hidesDetail({ parts }: Raster): boolean {
  return parts.some(
    ({ dispersion, loops }) =>
      dispersion < REGULAR || loops.some(({ area }) => area < 0 && -area < FEWEST_CELLS),
  );
}

function patchOf(
  grid: PlaneGrid,
  { loops, cells, count, x, y, dispersion }: RasterPart,
  { curved = false, copies }: GridPlane,
): FlatPatch {
  const { side: size } = grid;
  let inner = 0,
    length = 0;
  for (const { rim } of loops) {
    inner += signedArea(rim);
    length += perimeter(rim);
  }
  // The margin follows from the density, and the density from the area with its margin.
  const area = Math.max(inner, (cells * size * size) / 16);
  const depth = LATTICE_INSET + (RANDOM_INSET - LATTICE_INSET) * Math.min(1, dispersion / copies);
  const clumps = count / copies;
  const inset = (depth * area) / Math.max(clumps / 2, clumps - (depth * length) / size) / size;
  const margin = Math.min(size / 2, inset);
  const spacing = SPACING * size;
  const rims = loops.map((loop) => ({
    ring: loop.rim,
    spacing: new Array<number>(loop.rim.length / 2).fill(spacing),
    margin: margin / spacing,
    hole: loop.area < 0,
  }));
  const rings = outlineRims(
    rims,
    (rim, tolerance) => (curved ? roughRing(rim, tolerance) : straightRing(rim, tolerance)),
    (i) => cellRing(grid, loops[i]),
  );
  return { rings, count, x: x / count, y: y / count, spacing };
}

export function gridPatches(raster: Raster, plane: GridPlane): FlatPatch[] {
  for (let k = 0; k < MOST_DOUBLINGS && raster.filled > FEWEST_CELLS && isShattered(raster); k++)
    raster = traceGrid(coarsened(raster.grid));
  const { grid, parts } = raster;
  let most = 0;
  for (const { count } of parts) most = Math.max(most, count);
  // As many points as two cells hold: fewer show no shape.
  const fewest = Math.min(most, Math.max(FEWEST_POINTS * plane.copies, (2 * most) / raster.filled));
  return parts
    .filter(({ count, loops }) => count >= fewest && loops[0].rim.length >= 6)
    .map((part) => patchOf(grid, part, plane));
}
