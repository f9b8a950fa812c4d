import { Random, stratifiedIndices } from '../math/random.js';

/** Shared among the planes by the square root of their counts, which evens out the errors of large and small. */
const SHARED_POINTS = 30_000;
const [FEWEST, MOST] = [200, 10_000];
/** With very many planes, `FEWEST` gives way so that it costs no more than this in all. */
const FLOOR_POINTS = 200_000;

export interface PlaneSample {
  /** Rising indices of the chosen points. */
  indices: Uint32Array;
  /** For each plane, its points' places in `indices`. */
  members: Uint32Array[];
}

/** A bounded, evenly spread sample of each plane's points, from one pass over the labels. */
export function samplePlanes(labels: Int32Array, counts: number[], seed: number): PlaneSample {
  const random = new Random(seed);
  const roots = counts.reduce((sum, count) => sum + Math.sqrt(count), 0) || 1;
  const fewest = Math.max(16, Math.min(FEWEST, FLOOR_POINTS / counts.length));
  // Each entry first says which of the plane's points to take, and is then overwritten with where that point went.
  const members = counts.map((count) =>
    stratifiedIndices(count, Math.floor(Math.max(fewest, Math.min(MOST, (SHARED_POINTS * Math.sqrt(count)) / roots))), random));
  const indices = new Uint32Array(members.reduce((sum, { length }) => sum + length, 0));
  const taken = new Int32Array(counts.length);
  // Indexed by label + 1, so that clutter needs no branch: its wait starts below zero and never ends.
  const waits = new Int32Array(counts.length + 1);
  members.forEach((ranks, plane) => (waits[plane + 1] = ranks.length > 0 ? ranks[0] + 1 : 0));
  let size = 0;
  for (let i = nextDue(labels, waits, 0); i < labels.length; i = nextDue(labels, waits, i + 1)) {
    const plane = labels[i], ranks = members[plane], k = taken[plane]++;
    if (k + 1 < ranks.length) waits[plane + 1] = ranks[k + 1] - ranks[k];
    ranks[k] = size;
    indices[size++] = i;
  }
  return { indices: indices.subarray(0, size), members: members.map((places, plane) => places.subarray(0, taken[plane])) };
}

function nextDue(labels: Int32Array, waits: Int32Array, from: number): number {
  let i = from;
  while (i < labels.length && --waits[labels[i] + 1] !== 0) i++;
  return i;
}
