// Points on the wrong side of a plane's label: clutter that lies in its slab, and its own points beyond its support.
import { KERNEL_WIDTH, TAIL, type MixturePlane, type Support } from '../../kernels/mixture.js';
import type { Contamination } from '../problem.js';
import type { Component } from './component.js';

/** A skirt runs this many times a plane's own size beyond it. */
const SKIRT = 2;

/** How much of what a plane labels is clutter, from the two densities in each cell. */
export function contaminationOf({
  scale,
  cut,
  seen,
  support: { peak, clutter },
}: Component): Contamination {
  let own = 0,
    strays = 0,
    squares = 0;
  for (let cell = 0; cell < peak.length; cell++) {
    if (!(peak[cell] > clutter[cell])) continue;
    const reach = Math.min(
      cut,
      scale * Math.sqrt(TAIL * (Math.cbrt(peak[cell] / clutter[cell]) - 1)),
    );
    const count = 2 * reach * clutter[cell] * seen;
    own += KERNEL_WIDTH * scale * peak[cell];
    strays += count;
    squares += (count * reach * reach) / 3;
  }
  return strays > 0
    ? { share: strays / (own + strays), meanSquare: squares / strays }
    : { share: 0, meanSquare: 0 };
}

/** The plane, even and far wider than its support. Where a cloud has next to no clutter, what lies in this is the plane's. */
export function skirtOf(plane: Component): MixturePlane {
  const { left, right, bottom, top } = plane.bounds;
  const cell = (1 + 2 * SKIRT) * Math.max(right - left, top - bottom);
  const grid = {
    left: (left + right - cell) / 2,
    bottom: (bottom + top - cell) / 2,
    cell,
    columns: 1,
    rows: 1,
  };
  const support: Support = {
    ...grid,
    peak: Float32Array.of(1 / plane.scale),
    clutter: Float32Array.of(0),
    bulk: 1,
  };
  return { ...plane, support };
}
