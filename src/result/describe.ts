// From labelled points to the planes as the caller gets them.
import { joinSegments } from '../geometry/corners.js';
import { fillsGrid, type GridPlan, type GridPlane } from '../geometry/grids.js';
import { Gauge, type Setting } from '../geometry/orientation.js';
import { gatherLabels } from '../geometry/sample.js';
import { describeShapes } from '../geometry/shape.js';
import { UNMAPPED, type Mapping } from '../points/chunk.js';
import type { Source } from '../input/source.js';
import type { Resident } from '../input/resident.js';
import type { Kernels } from '../kernels/kernels.js';
import { tallier, type Sweep } from '../kernels/tally.js';
import type { FitOptions, Hyperplane } from '../types.js';
import { toHyperplanes } from './compiled.js';
import { facingHints } from './facing.js';
import type { Labelled } from './labelled.js';
import { heldTallier } from './survey.js';

/** The points that were fitted. */
export interface PointsAtHand {
  kernels: Kernels;
  mapping: Mapping;
  source: Source;
  /** The source's points, where the kernels run. */
  resident: Resident;
  /** The input index of each of the source's points, unless it has them all. */
  rows?: Uint32Array;
  /** Where the source is only a sample: one more pass over the whole input. It is made only if some outline would gain. */
  sweep?: Sweep;
  /** Hears of progress from 0 to 1, and lets the event loop turn. */
  pause?(fraction: number): Promise<void>;
}

export interface Described {
  hyperplanes: Hyperplane[];
  /** For each, whether it is only a row of points along a gutter or a parapet. */
  threads: boolean[];
}

/** A sample has fewer points of each clump, but at least one. */
const asSampled = (plane: GridPlane, count: number): GridPlane => ({
  ...plane,
  count,
  copies: 1 + ((plane.copies - 1) * count) / plane.count,
});

export async function describePlanes(
  labelled: Labelled,
  { kernels, mapping, source, resident, rows, sweep, pause }: PointsAtHand,
  options: FitOptions,
  setting: Setting,
): Promise<Described> {
  if (!labelled.planes.length) return { hyperplanes: [], threads: [] };
  const { labels, counts } = rows
    ? gatherLabels(labelled.labels, rows, labelled.planes.length)
    : { labels: labelled.labels, counts: labelled.moments.map(({ weight }) => Math.round(weight)) };
  const gauge = new Gauge(setting);
  const hints = await facingHints(labelled, { source, mapping, labels, counts }, options);
  const planes: Hyperplane[] = toHyperplanes(
    { ...labelled, dim: source.dim },
    mapping,
    hints,
    setting.up && gauge.axes,
  );

  const held = await heldTallier(kernels, source, resident, labels, mapping);
  const all = planes.map((plane, j) => ({ ...plane, copies: labelled.planes[j].copies ?? 1 }));
  const whole = sweep && source.dim === 3 && all.some((plane, j) => !fillsGrid(plane, counts[j]));
  const survey: GridPlan = {
    ...mapping,
    covariances: labelled.moments.map(({ covariance }) => covariance),
    ...(whole
      ? { tally: tallier(kernels, sweep), sample: { counts, tally: held } }
      : { tally: held }),
  };
  const tallied = whole || !sweep ? all : all.map((plane, j) => asSampled(plane, counts[j]));
  const shapes = await describeShapes({
    dim: source.dim,
    planes: tallied,
    survey,
    labels,
    take: async (indices) => (await source.take(indices, UNMAPPED)).positions,
    seed: options.seed ?? 0,
    pause,
  });

  planes.forEach((plane, j) => {
    const { flatness, patches, segments, area = 0 } = shapes[j];
    plane.flatness = flatness;
    for (const part of patches ?? segments ?? [])
      part.count = Math.round((part.count * plane.count) / tallied[j].count);
    if (segments) plane.segments = segments;
    if (!patches) return;
    const factor = gauge.areaFactor(plane.normal);
    const { slope, dipDirection } = gauge.attitude(plane.normal);
    for (const patch of patches) patch.area *= factor;
    plane.patches = patches;
    plane.area = area * factor;
    plane.slope = slope;
    plane.dipDirection = dipDirection;
  });
  if (source.dim === 2) joinSegments(planes);
  return { hyperplanes: planes, threads: shapes.map(({ isThread = false }) => isThread) };
}
