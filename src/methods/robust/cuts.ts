// Splits side by side: each surface is tried as two, across each of its axes.
import { Sum, sumWords } from '../../kernels/mixture.js';
import { multiply, normalized } from '../../manifold/vector.js';
import { pooled, type Moments } from '../../math/moments.js';
import { WAIST_CHANCE, SPLIT_SLOTS, WAIST } from './constants.js';
import { isParted } from './coplanar.js';
import { FrameSums } from './frame-sums.js';
import type { Mixture, Step } from './mixture.js';
import { detachedRatio, mergeRatio } from './score.js';
import type { Split } from './split.js';
import { Entry } from './support.js';
import type { Surface } from './surface.js';

/** Sums of 1, x and x² for places x along an axis: by points, and then by area, which does not depend on their density. */
const SUMS = 6;

/** A run of slots along one of a surface's axes. */
interface Run {
  moments: Moments;
  along: number[];
}

const joined = (a: Run, b: Run): Run => ({
  moments: pooled(a.moments, b.moments),
  along: a.along.map((sum, k) => sum + b.along[k]),
});

/** How far apart two runs are: 1 for the halves of an even strip, and 1.63 for two triangles tip to tip. */
function separation({ along: a }: Run, { along: b }: Run, at: number): number {
  const mean = (sums: number[]): number => sums[at + 1] / sums[at];
  const deviation = (sums: number[]): number =>
    Math.sqrt(Math.max(0, sums[at + 2] / sums[at] - mean(sums) ** 2));
  return (mean(b) - mean(a)) / (Math.sqrt(3) * (deviation(a) + deviation(b)));
}

/** The longest direction within a surface, by power iteration, and in 3D the one across it. */
function axesWithin({ normal, moments: { covariance } }: Surface): number[][] {
  const dim = normal.length;
  let axis = normal.map((_, k) => Math.sqrt(covariance[k * dim + k]) * (1 + 0.1 * k));
  for (let turn = 0; turn < 6; turn++) axis = normalized(multiply(covariance, axis));
  const across = (k: number): number =>
    normal[(k + 1) % 3] * axis[(k + 2) % 3] - normal[(k + 2) % 3] * axis[(k + 1) % 3];
  return dim === 3 ? [axis, [across(0), across(1), across(2)]] : [axis];
}

/** Sorts the entries of each surface that has `axes` into slots along each of them. */
function fillSlots(
  { tiles, support }: Mixture,
  { pairs, sums }: Step,
  axes: number[][][],
  ways: number,
): { frames: FrameSums; along: Float64Array; slotOf: Uint8Array } {
  const { dim } = tiles;
  const { surfaces, values } = support;
  const frames = new FrameSums(dim, surfaces.length * ways * SPLIT_SLOTS);
  const along = new Float64Array(SUMS * surfaces.length * ways * SPLIT_SLOTS);
  const slotOf = new Uint8Array(support.size * ways);
  for (let tile = 0; tile < tiles.count; tile++) {
    const pointArea =
      tiles.width[tile] ** 2 / (tiles.sampleStarts[tile + 1] - tiles.sampleStarts[tile]);
    for (let entry = support.head[tile]; entry >= 0; entry = support.next[entry]) {
      const j = support.surface[entry];
      if (axes[j].length === 0) continue;
      const pair = support.pair[entry];
      const at = pair * sumWords(dim);
      const from = entry * support.words;
      const count = values[from + Entry.Count];
      const { moments, breadth, length } = surfaces[j];
      frames.locate(pairs.listed[j], tiles.pivots, tile);
      for (let way = 0; way < ways; way++) {
        let place = 0;
        for (let k = 0; k < dim; k++)
          place += axes[j][way][k] * (values[from + Entry.Mean + k] - moments.mean[k]);
        const step = Math.floor(SPLIT_SLOTS * (place / (4 * (way ? breadth : length)) + 0.5));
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
  return { frames, along, slotOf };
}

/**
 * Each surface's best cut, after `step`. Given what each surface is `touching`, parts with a waist between them count as
 * detached, and stay apart where another surface stands between them.
 */
export function findCuts(mixture: Mixture, step: Step, touching?: Surface[][]): Split[] {
  const { dim } = mixture.tiles;
  const { surfaces } = mixture.support;
  const ways = dim === 3 ? 2 : 1;
  const fewest = 4 * dim;
  const axes = surfaces.map((surface) =>
    surface.owner === surface && surface.age > 0 && surface.count > 2 * fewest
      ? axesWithin(surface)
      : [],
  );
  const { frames, along, slotOf } = fillSlots(mixture, step, axes, ways);
  return surfaces.flatMap((parent, j) => {
    let best: Split | undefined;
    for (let way = 0; way < axes[j].length; way++) {
      const filled: number[] = [];
      const runs: Run[] = [];
      for (let k = 0, slot = (j * ways + way) * SPLIT_SLOTS; k < SPLIT_SLOTS; k++, slot++) {
        if (!(along[SUMS * slot] > 0)) continue;
        const sums: number[] = [];
        for (let at = SUMS * slot; sums.length < SUMS; at++) sums.push(along[at]);
        filled.push(k);
        runs.push({ moments: frames.moments(slot, step.pairs.listed[j]), along: sums });
      }
      const after = [...runs];
      for (let k = runs.length - 2; k > 0; k--) after[k] = joined(runs[k], after[k + 1]);
      for (let k = 1, before = runs[0]; k < runs.length; before = joined(before, runs[k++])) {
        if (Math.min(before.along[0], after[k].along[0]) < fewest) continue;
        const a = parent.part(before.moments, before.along[0]);
        const b = parent.part(after[k].moments, after[k].along[0]);
        const apart = touching
          ? Math.min(separation(before, after[k], 0), separation(before, after[k], 3) + 0.1)
          : 0;
        const ratio = !(
          touching && apart > WAIST + WAIST_CHANCE / Math.sqrt(Math.min(a.count, b.count))
        )
          ? mergeRatio(a, b, 0)
          : isParted(a, b, touching[j])
            ? 1e6 * apart
            : detachedRatio(a, b);
        if (!(ratio > (best?.ratio ?? -Infinity))) continue;
        best = {
          parent,
          parts: [a, b],
          ratio,
          share: (entry, part) => Number(Number(slotOf[entry * ways + way] >= filled[k]) === part),
        };
      }
    }
    return best ?? [];
  });
}
