// Lays an occupancy grid over each plane, and has the tally kernel fill it.
import { PIXELS, type Tallies, type TallyLayout } from '../kernels/tally.js';
import { tangentBasis } from '../manifold/sphere.js';
import { addScaled, dot, multiply, quadraticForm, scaled } from '../manifold/vector.js';
import type { Int } from '../portable.js';
import { PlaneFrame } from './plane-frame.js';

/** A plane and its labelled points, in the caller's coordinates. */
export interface GridPlane {
  normal: number[];
  centroid: number[];
  /** How many of its points the grid will count. */
  count: number;
  /** How many of them lie in one clump, and tell no more of its shape than one point. */
  copies: number;
  noise: number;
  curved?: boolean;
}

export interface PlaneGrid {
  frame: PlaneFrame;
  /** The frame's coordinates of the first cell's outer corner. */
  left: number;
  bottom: number;
  /** The side of a cell. */
  side: number;
  columns: Int;
  rows: Int;
  /** As in `Tallies`, from cell `first`. */
  cells: Uint32Array;
  first: Int;
  /** How many cells the points would fill if they lay evenly on a rectangle. */
  expected: number;
}

/** Labelled points, whose coordinates `x` stand for `centre + unit * x`. */
export interface Spread {
  centre: readonly number[];
  unit: number;
  /** Of each plane's points, in those coordinates. */
  covariances: number[][];
}

/** Passes over those points. */
export interface GridPlan extends Spread {
  tally(layout: TallyLayout): Promise<Tallies>;
  /** Where `tally` is dear: a pass over a sample, which has `counts` of each plane's points. */
  sample?: { counts: ArrayLike<number>; tally(layout: TallyLayout): Promise<Tallies> };
}

/** Among random points, one cell in fifty is then empty. A facet's outline matters less, and its cells are larger. */
const [CELL_POINTS, FACET_CELL_POINTS] = [4, 12];
/** A large plane has this many cells for the square root of its count, up to a limit. */
const [CELLS_PER_ROOT, FACET_CELLS_PER_ROOT, MOST_CELLS] = [10, 2, 10_000];
/** A plane's grid has at most this many times the cells that its points should fill. */
const MOST_SPREAD = 6;
/** 64 MB of tallies. Beyond it, every plane's cells grow alike. */
const MOST_IN_ALL = 2 ** 23;
/** In noise deviations: smaller cells would show gaps that the noise blurs. */
const LEAST_SIZE = 2;
/** In deviations: a grid reaches at least this far, so that only the few points beyond need to be compared. */
const LEAST_REACH = 1.5;
/** In the distances between a sample's points: how much further the rest may reach. */
const SAMPLE_PAD = 2;

/** So many points give an area to about one per cent. */
const ENOUGH_POINTS = 1000;

/** How many cells a plane's points should fill. */
function cellsFor({ count, copies, curved }: GridPlane): number {
  const few = count / copies / (curved ? FACET_CELL_POINTS : CELL_POINTS);
  const many = (curved ? FACET_CELLS_PER_ROOT : CELLS_PER_ROOT) * Math.sqrt(count);
  return Math.max(1, Math.min(few, many, MOST_CELLS));
}

/** Whether `sampled` of a plane's points are enough for its outline. */
export function fillsGrid(plane: GridPlane, sampled: number): boolean {
  return sampled >= Math.min(plane.count, ENOUGH_POINTS, 2 * CELL_POINTS * cellsFor(plane));
}

/** The frame along a plane's principal axes, and its points' deviations along those. */
export interface Axes {
  frame: PlaneFrame;
  wide: number;
  narrow: number;
}

function principalAxes({ normal, centroid }: GridPlane, covariance: number[], unit: number): Axes {
  const [u, v] = tangentBasis(normal);
  const image = multiply(covariance, u);
  const uu = dot(u, image),
    uv = dot(v, image),
    vv = quadraticForm(covariance, v);
  const angle = Math.atan2(2 * uv, uu - vv) / 2,
    half = Math.sqrt((uu - vv) ** 2 / 4 + uv * uv);
  const major = addScaled(scaled(u, Math.cos(angle)), v, Math.sin(angle));
  return {
    frame: new PlaneFrame(normal, centroid, major),
    wide: unit * Math.sqrt(Math.max(0, (uu + vv) / 2 + half)),
    narrow: unit * Math.sqrt(Math.max(0, (uu + vv) / 2 - half)),
  };
}

/** Writes the row that gives `scale * direction · (point - origin) + shift` for a point of the survey. */
function setAxis(
  { dim, axes }: TallyLayout,
  row: number,
  { centre, unit }: Spread,
  direction: ArrayLike<number>,
  origin: ArrayLike<number>,
  scale: number,
  shift: number,
): void {
  for (let k = 0; k < dim; k++) {
    axes[row * (dim + 1) + k] = scale * unit * direction[k];
    shift += scale * direction[k] * (centre[k] - origin[k]);
  }
  axes[row * (dim + 1) + dim] = shift;
}

/** A layout with no grids, whose heights are in the survey's units. */
export function heightLayout(planes: GridPlane[], survey: Spread): TallyLayout {
  const dim = planes[0].normal.length;
  const layout = {
    dim,
    axes: new Float64Array(3 * (dim + 1) * planes.length),
    floors: new Float32Array(3 * planes.length),
    grids: new Uint32Array(4 * planes.length),
    cells: 0,
  };
  planes.forEach(({ normal, centroid }, j) =>
    setAxis(layout, 3 * j + 2, survey, normal, centroid, 1 / survey.unit, 0),
  );
  return layout;
}

/** Each plane's range of signed distances. */
export const spansOf = (planes: GridPlane[], extents: Float32Array, unit: number): number[] =>
  planes.map((_, j) => unit * (extents[6 * j + 2] + extents[6 * j + 5]));

/** In 3D, makes a `heightLayout` measure the planes' extents along their axes too. */
export function layAxes(layout: TallyLayout, planes: GridPlane[], survey: Spread): Axes[] {
  const { unit } = survey;
  const axes = planes.map((plane, j) => principalAxes(plane, survey.covariances[j], unit));
  axes.forEach(({ frame: { u, v, origin }, wide, narrow }, j) => {
    layout.floors[3 * j] = (LEAST_REACH * wide) / unit;
    layout.floors[3 * j + 1] = (LEAST_REACH * narrow) / unit;
    layout.floors[3 * j + 2] = (LEAST_REACH * planes[j].noise) / unit;
    setAxis(layout, 3 * j, survey, u, origin, 1 / unit, 0);
    setAxis(layout, 3 * j + 1, survey, v, origin, 1 / unit, 0);
  });
  return axes;
}

/** Makes that layout fill grids, which have no cells yet. `extents` are what it measured: on a sample, if that has `sampled` of each plane's points. */
export function layGrids(
  layout: TallyLayout,
  planes: GridPlane[],
  survey: Spread,
  axes: Axes[],
  extents: Float32Array,
  sampled?: ArrayLike<number>,
): PlaneGrid[] {
  const { unit } = survey;
  let total = 0;
  const boxes = axes.map(({ wide, narrow }, j) => {
    const expectedArea = 12 * wide * narrow;
    const pad = sampled ? SAMPLE_PAD * Math.sqrt(expectedArea / (sampled[j] || 1)) : 0;
    const reach = (k: number, deviation: number): number =>
      Math.max(unit * extents[6 * j + k], LEAST_REACH * deviation) + pad;
    const left = -reach(3, wide),
      bottom = -reach(4, narrow);
    const width = reach(0, wide) - left,
      height = reach(1, narrow) - bottom;
    const wanted = cellsFor(planes[j]);
    const side =
      Math.max(
        Math.sqrt(Math.max(expectedArea, (width * height) / MOST_SPREAD) / wanted),
        Math.max(width, height) / (MOST_SPREAD * wanted),
        Math.min(LEAST_SIZE * planes[j].noise, height / 2),
      ) || unit;
    total += (width / side + 1) * (height / side + 1);
    const expected = Math.min(wanted, expectedArea / (LEAST_SIZE * planes[j].noise) ** 2 || 1);
    return { left, bottom, width, height, side, expected };
  });
  const growth = Math.sqrt(Math.max(1, total / MOST_IN_ALL));
  return boxes.map(({ left, bottom, width, height, side, expected }, j): PlaneGrid => {
    const { frame } = axes[j];
    side *= growth;
    // The grid is centred on the points, so that neither side is favoured. Where an area overflows, it has one cell.
    const columns = ((width / side) | 0) + 1,
      rows = ((height / side) | 0) + 1,
      first = layout.cells;
    left -= (columns * side - width) / 2;
    bottom -= (rows * side - height) / 2;
    const scale = PIXELS / side;
    setAxis(layout, 3 * j, survey, frame.u, frame.origin, scale, -scale * left);
    setAxis(layout, 3 * j + 1, survey, frame.v, frame.origin, scale, -scale * bottom);
    // Heights that some point has reached both ways, less a little for rounding.
    layout.floors[3 * j + 2] = 0.99 * Math.min(extents[6 * j + 2], extents[6 * j + 5]);
    layout.grids[4 * j] = columns;
    layout.grids[4 * j + 1] = rows;
    layout.grids[4 * j + 2] = first;
    layout.cells += columns * rows;
    return {
      frame,
      left,
      bottom,
      side,
      columns,
      rows,
      cells: layout.grids,
      first,
      expected: expected / growth ** 2,
    };
  });
}
