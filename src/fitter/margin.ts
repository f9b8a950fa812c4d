// A region's margin helps to find its planes, but its points belong to other regions.
import { momentsOf, pooled, type Moments } from '../math/moments.js';
import type { Dim } from '../portable.js';

/** The planes' `moments` without the margin's points, which are at `positions` and have these `labels`. */
export function withoutMargin(
  moments: Moments[],
  labels: Int32Array,
  positions: Float32Array,
  dim: Dim,
): Moments[] {
  const members = moments.map((): number[] => []);
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) members[labels[i]].push(i);
  return members.map((indices, j) =>
    indices.length > 0
      ? pooled(moments[j], { ...momentsOf(positions, dim, indices), weight: -indices.length })
      : moments[j],
  );
}

/** For each labelled point of a margin, its row in the input and its plane, counted from `first`. */
export function guestsOf(labels: Int32Array, rows: Uint32Array, first: number): Uint32Array {
  const guests = new Uint32Array(2 * labels.length);
  let size = 0;
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] < 0) continue;
    guests[size++] = rows[i];
    guests[size++] = first + labels[i];
  }
  return guests.slice(0, size);
}
