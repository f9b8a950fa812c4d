// Splits side by side: a surface is tried as two, across each of its axes.
import { Sum, sumWords } from '../../kernels/mixture.js';
import { blank, dimOf, dot, multiply, normalized } from '../../manifold/vector.js';
import type { Dim } from '../../portable.js';
import { FEWEST_PER_DIM, SPLIT_SLOTS, WAIST, WAIST_CHANCE, WHITE } from './constants.js';
import { isParted } from './coplanar.js';
import { FrameSums } from './frame-sums.js';
import type { Mixture, Step } from './mixture.js';
import { detachedRatio, mergeRatio } from './score.js';
import type { Split } from './split.js';
import { Entry } from './support.js';
import type { Surface } from './surface.js';

/** Sums of 1, x and x² for places x along an axis: by points, and then by area, which does not depend on their density. */
const SUMS = 6;

/** The longest direction within a surface, by power iteration, and in 3D the one across it. */
export function axesWithin(normal: number[], covariance: number[]): number[][] {
  const dim = dimOf(normal);
  let axis = blank(dim);
  for (let k = 0; k < dim; k++) axis[k] = Math.sqrt(covariance[k * dim + k]) * (1 + 0.1 * k);
  for (let turn = 0; turn < 6; turn++) axis = normalized(multiply(covariance, axis));
  if (dim !== 3) return [axis];
  const across = blank(3);
  for (let k = 0; k < 3; k++)
    across[k] = normal[(k + 1) % 3] * axis[(k + 2) % 3] - normal[(k + 2) % 3] * axis[(k + 1) % 3];
  return [axis, across];
}

/**
 * How far apart the two sides of a cut are: 1 for the halves of an even strip, and 1.63 for two triangles tip to tip. `sums`
 * has those of 1, x and x²: from `before` for one side, and from `all` for both.
 */
export function separationOf(sums: Float64Array, before: number, all: number): number {
  const [count, rest] = [sums[before], sums[all] - sums[before]];
  const low = sums[before + 1] / count;
  const high = (sums[all + 1] - sums[before + 1]) / rest;
  const deviations =
    Math.sqrt(Math.max(0, sums[before + 2] / count - low * low)) +
    Math.sqrt(Math.max(0, (sums[all + 2] - sums[before + 2]) / rest - high * high));
  return (high - low) / Math.sqrt(3) / deviations;
}

/** For each axis of each surface: its direction, the surface's middle along it, and the span of the slots. */
function rulersOf(surfaces: Surface[], ways: number, dim: Dim): Float64Array {
  const rulers = new Float64Array(surfaces.length * ways * (dim + 2));
  surfaces.forEach(({ normal, moments, breadth, length }, j) =>
    axesWithin(normal, moments.covariance).forEach((axis, way) => {
      const at = (j * ways + way) * (dim + 2);
      rulers.set(axis, at);
      rulers[at + dim] = dot(axis, moments.mean);
      rulers[at + dim + 1] = 4 * (way ? breadth : length);
    }),
  );
  return rulers;
}

/** The entries of some surfaces, sorted into slots along their axes. A row is one surface's slots along one axis. */
class Slots {
  readonly ways: number;
  private readonly frames: FrameSums;
  /** Running totals along each row, once it is filled. */
  private readonly along: Float64Array;
  private readonly slotOf: Uint8Array;

  constructor(
    private readonly mixture: Mixture,
    private readonly step: Step,
    readonly parents: Surface[],
  ) {
    const { tiles, support } = mixture;
    this.ways = tiles.dim === 3 ? 2 : 1;
    const slots = parents.length * this.ways * SPLIT_SLOTS;
    this.frames = new FrameSums(tiles.dim, slots);
    this.along = new Float64Array(SUMS * slots);
    this.slotOf = new Uint8Array(support.size * this.ways);
    if (slots > 0) this.fill();
    for (let slot = 0; slot < slots; slot++) {
      if (slot % SPLIT_SLOTS === 0) continue;
      for (let at = SUMS * slot; at < SUMS * (slot + 1); at++)
        this.along[at] += this.along[at - SUMS];
    }
  }

  /** The fewer points on either side of a cut before slot `k`, or 0 where an earlier cut parts them alike. */
  fewer(row: number, k: number): number {
    const before = this.sum(row, k, 0, 0);
    return k > 1 && before === this.sum(row, k - 1, 0, 0)
      ? 0
      : Math.min(before, this.sum(row, k, 1, 0));
  }

  separation(row: number, k: number, byArea: boolean): number {
    const at = SUMS * (row * SPLIT_SLOTS - 1) + (byArea ? 3 : 0);
    return separationOf(this.along, at + SUMS * k, at + SUMS * SPLIT_SLOTS);
  }

  /** The split at that cut, with the ratio that `judge` gives its parts. */
  split(row: number, k: number, judge: (a: Surface, b: Surface) => number): Split {
    const { ways, slotOf } = this;
    const parent = this.parents[Math.floor(row / ways)];
    const first = row * SPLIT_SLOTS;
    const listed = this.step.pairs.listed[parent.index];
    const a = parent.part(this.frames.moments(first, listed, k), this.sum(row, k, 0, 0));
    const b = parent.part(
      this.frames.moments(first + k, listed, SPLIT_SLOTS - k),
      this.sum(row, k, 1, 0),
    );
    return {
      parent,
      parts: [a, b],
      ratio: judge(a, b),
      border: { slots: slotOf, ways, way: row % ways, slot: k },
    };
  }

  private sum(row: number, k: number, side: number, word: number): number {
    const before = this.along[SUMS * (row * SPLIT_SLOTS + k - 1) + word];
    return side ? this.along[SUMS * ((row + 1) * SPLIT_SLOTS - 1) + word] - before : before;
  }

  private fill(): void {
    const { parents, ways, frames, along, slotOf } = this;
    const { tiles, support } = this.mixture;
    const { pairs, sums } = this.step;
    const { dim } = tiles;
    const { values } = support;
    const rulers = rulersOf(parents, ways, dim);
    const placeOf = new Int32Array(support.surfaces.length).fill(-1);
    parents.forEach(({ index }, place) => (placeOf[index] = place));
    for (let tile = 0; tile < tiles.count; tile++) {
      const pointArea =
        tiles.width[tile] ** 2 / (tiles.sampleStarts[tile + 1] - tiles.sampleStarts[tile]);
      for (let entry = support.head[tile]; entry >= 0; entry = support.next[entry]) {
        const j = placeOf[support.surface[entry]];
        if (j < 0) continue;
        const pair = support.pair[entry];
        const at = pair * sumWords(dim);
        const from = entry * support.words;
        const count = values[from + Entry.Count];
        frames.locate(pairs.listed[support.surface[entry]], tiles.pivots, tile);
        for (let way = 0; way < ways; way++) {
          const ruler = (j * ways + way) * (dim + 2);
          let place = -rulers[ruler + dim];
          for (let k = 0; k < dim; k++) place += rulers[ruler + k] * values[from + Entry.Mean + k];
          const step = Math.floor(SPLIT_SLOTS * (place / rulers[ruler + dim + 1] + 0.5));
          slotOf[entry * ways + way] = Math.max(0, Math.min(SPLIT_SLOTS - 1, step));
          const slot = (j * ways + way) * SPLIT_SLOTS + slotOf[entry * ways + way];
          frames.add(slot, sums, at, count / sums[at + Sum.Moments] / pairs.noise[pair] ** 2);
          for (
            let k = SUMS * slot, weight = count;
            k < SUMS * (slot + 1);
            k += 3, weight *= pointArea
          ) {
            along[k] += weight;
            along[k + 1] += weight * place;
            along[k + 2] += weight * (place * place + values[from + Entry.Variance]);
          }
        }
      }
    }
  }
}

/** The best of each chosen surface's cuts that `tryCut` makes. `step` is the last one, so a surface that has merged since is left alone. */
function bestCuts(
  mixture: Mixture,
  step: Step,
  chosen: (surface: Surface) => boolean,
  tryCut: (slots: Slots, row: number, k: number) => Split | undefined,
): Split[] {
  const fewest = FEWEST_PER_DIM * mixture.tiles.dim;
  const slots = new Slots(
    mixture,
    step,
    mixture.support.living.filter(
      (surface) => surface.age > 0 && surface.count > 2 * fewest && chosen(surface),
    ),
  );
  return slots.parents.flatMap((_, j) => {
    let best: Split | undefined;
    for (let row = j * slots.ways; row < (j + 1) * slots.ways; row++) {
      for (let k = 1; k < SPLIT_SLOTS; k++) {
        const split = slots.fewer(row, k) >= fewest ? tryCut(slots, row, k) : undefined;
        if (split && split.ratio > (best ? best.ratio : -Infinity)) best = split;
      }
    }
    return best ? [best] : [];
  });
}

/** Cuts along a bend or a step. Unless `all` are wanted, only of surfaces that are thicker than their noise. */
export function findCuts(mixture: Mixture, step: Step, all = false): Split[] {
  return bestCuts(
    mixture,
    step,
    ({ thickness, roughness }) => all || thickness > WHITE ** 2 * Math.min(1, roughness),
    (slots, row, k) => slots.split(row, k, (a, b) => mergeRatio(a, b, 0)),
  );
}

/** Cuts through a waist. The parts count as detached, and stay apart where a surface that they are `touching` stands between them. */
export function findWaists(mixture: Mixture, step: Step, touching: Surface[][]): Split[] {
  return bestCuts(
    mixture,
    step,
    () => true,
    (slots, row, k) => {
      // A density that falls off makes a false waist by points, and tiles' sizes make the one by area coarse.
      const apart = Math.min(slots.separation(row, k, false), slots.separation(row, k, true) + 0.1);
      if (!(apart > WAIST + WAIST_CHANCE / Math.sqrt(slots.fewer(row, k)))) return undefined;
      const others = touching[slots.parents[Math.floor(row / slots.ways)].index];
      return slots.split(row, k, (a, b) =>
        isParted(a, b, others) ? 1e6 * apart : detachedRatio(a, b),
      );
    },
  );
}
