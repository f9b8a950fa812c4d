import { Random, stratifiedIndices } from '../math/random.js';

/** Shared among the planes by the square root of their counts, which evens out the errors of large and small. */
const SHARED_POINTS = 20_000;
const [FEWEST, MOST] = [200, 10_000];
/** With very many planes, `FEWEST` gives way so that it costs no more than this in all. */
const FLOOR_POINTS = 200_000;

/** Skipping labels pays from this stride on, and leaves each plane this many times the points that it needs. */
const [LEAST_STRIDE, SURPLUS] = [6, 1.25];

export interface PlaneSample {
  /** Rising indices of the chosen points. */
  indices: Uint32Array;
  /** For each plane, its points' places in `indices`. */
  members: Uint32Array[];
}

/** How many points to take of each plane: about `shared` in all. */
export function shareOut(counts: number[], shared = SHARED_POINTS): number[] {
  const roots = counts.reduce((sum, count) => sum + Math.sqrt(count), 0) || 1;
  const fewest = Math.max(16, Math.min(FEWEST, FLOOR_POINTS / counts.length));
  return counts.map((count) =>
    Math.floor(Math.max(fewest, Math.min(MOST, (shared * Math.sqrt(count)) / roots))),
  );
}

/** A bounded, evenly spread sample of each plane's points, from at most one pass over the labels. */
export function samplePlanes(
  labels: Int32Array,
  counts: number[],
  seed: number,
  wanted: number[],
): PlaneSample {
  const random = new Random(seed);
  const stride = counts.reduce(
    (least, count, plane) =>
      wanted[plane] ? Math.min(least, count / (SURPLUS * wanted[plane])) : least,
    labels.length,
  );
  if (stride < LEAST_STRIDE) return pick(labels, counts, wanted, random);
  // A random place in each stride, since a fixed one could fall in step with a scanner's rows.
  const rows = stratifiedIndices(labels.length, Math.ceil(labels.length / stride), random);
  const some = gatherLabels(labels, rows, counts.length);
  const { indices, members } = pick(some.labels, Array.from(some.counts), wanted, random);
  return { indices: indices.map((i) => rows[i]), members };
}

/** The labels of `rows`, and how many of them each plane has. */
export function gatherLabels(
  labels: Int32Array,
  rows: Uint32Array,
  planes: number,
): { labels: Int32Array; counts: Uint32Array } {
  const some = new Int32Array(rows.length);
  const counts = new Uint32Array(planes + 1);
  for (let i = 0; i < rows.length; i++) {
    some[i] = labels[rows[i]];
    counts[some[i] + 1]++;
  }
  return { labels: some, counts: counts.subarray(1) };
}

function pick(labels: Int32Array, counts: number[], wanted: number[], random: Random): PlaneSample {
  // Each entry first says which of the plane's points to take, and is then overwritten with where that point went.
  const none = new Uint32Array(0);
  const members = counts.map((count, plane) =>
    wanted[plane] ? stratifiedIndices(count, wanted[plane], random) : none,
  );
  const indices = new Uint32Array(members.reduce((sum, { length }) => sum + length, 0));
  const taken = new Int32Array(counts.length);
  // Indexed by label + 1, so that clutter needs no branch: its wait starts below zero and never ends.
  const waits = new Int32Array(counts.length + 1);
  members.forEach((ranks, plane) => (waits[plane + 1] = ranks.length > 0 ? ranks[0] + 1 : 0));
  let size = 0;
  for (let i = nextDue(labels, waits, 0); i < labels.length; i = nextDue(labels, waits, i + 1)) {
    const plane = labels[i],
      ranks = members[plane],
      k = taken[plane]++;
    if (k + 1 < ranks.length) waits[plane + 1] = ranks[k + 1] - ranks[k];
    ranks[k] = size;
    indices[size++] = i;
  }
  return {
    indices: indices.subarray(0, size),
    members: members.map((places, plane) =>
      taken[plane] ? places.subarray(0, taken[plane]) : none,
    ),
  };
}

function nextDue(labels: Int32Array, waits: Int32Array, from: number): number {
  let i = from;
  while (i < labels.length && --waits[labels[i] + 1] !== 0) i++;
  return i;
}
