// How far apart the points lie around each vertex: the measure for telling a gap from sparse sampling.
import { next, type Mesh } from './delaunay.js';
import { quantile } from './quantile.js';

interface Edges {
  /** Two vertices an edge. */
  ends: Int32Array;
  lengths: Float64Array;
}

/** A spacing this many times below the usual longest edge is suspect, and an edge within this factor of it is usual. */
const [HIDDEN_CONTRAST, USUAL_RANGE] = [3, 1.3];
const SMOOTHING_ROUNDS = 3;
/** Neighbours whose log spacing differs by more than this do not mix, so a step in density stays a step. */
const MOST_DIFFERENCE = 1;
/** Strays lie this many times further apart than the surface beside them, and hold at most this share of the points. */
const STRAY_CONTRAST = 3;
export const STRAY_SHARE = 0.1;
/** A sparse group of this many points, standing this many of its own spacings clear of the rest, is a patch. */
const [ISLAND_POINTS, ISLAND_CLEARANCE] = [20, 3];

function edgesOf(points: Float64Array, { corners, twins }: Mesh): Edges {
  const count = points.length / 2;
  const ends = new Int32Array(corners.length + 1);
  const lengths = new Float64Array(ends.length >> 1);
  let size = 0;
  for (let edge = 0; edge < corners.length; edge++) {
    if (twins[edge] < edge) continue;
    const a = corners[edge], b = corners[next(edge)];
    if (a >= count || b >= count) continue;
    const dx = points[2 * a] - points[2 * b], dy = points[2 * a + 1] - points[2 * b + 1];
    ends[2 * size] = a;
    ends[2 * size + 1] = b;
    lengths[size++] = Math.sqrt(dx * dx + dy * dy);
  }
  return { ends: ends.subarray(0, 2 * size), lengths: lengths.subarray(0, size) };
}

/**
 * A vertex's longest edge spans the gap between scan lines, but at a rim it spans the void. Only a rim has a neighbour
 * whose edges are all short, so the least of the neighbours' longest edges is right for both.
 */
function rawSpacing({ ends, lengths }: Edges, vertexOf: Int32Array): Float64Array {
  const longest = new Float64Array(vertexOf.length);
  for (let i = 0; i < ends.length; i++) longest[ends[i]] = Math.max(longest[ends[i]], lengths[i >> 1]);
  const spacing = longest.slice();
  for (let i = 0; i < ends.length; i++) spacing[ends[i]] = Math.min(spacing[ends[i]], longest[ends[i ^ 1]]);
  // A shaky scan line also hides a few vertices inside it. Beside an edge as long as most vertices have, that length counts.
  const usual = quantile(longest.length, (i) => longest[vertexOf[i]], 0.5);
  for (let i = 0; i < ends.length; i++) {
    if (HIDDEN_CONTRAST * spacing[ends[i]] >= usual) continue;
    const beside = longest[ends[i ^ 1]];
    if (beside > usual / USUAL_RANGE && beside < usual * USUAL_RANGE) spacing[ends[i]] = beside;
  }
  return spacing;
}

/** Zeroes the spacing of small connected groups that are abruptly sparser than what they border. A gradual fall is kept. */
function clearStrays({ ends, lengths }: Edges, spacing: Float64Array, typical: number): void {
  const count = spacing.length;
  const most = Math.max(STRAY_SHARE * count, Math.min(5, count / 4));
  const parent = new Int32Array(count);
  const root = (vertex: number): number => {
    while (parent[vertex] !== vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  const before = spacing.slice();
  let cleared = 0, level = STRAY_CONTRAST * typical;
  // Places in `ends` whose vertex is sparser than the level.
  let sparse: number[] = [];
  for (let i = 0; i < ends.length; i++) if (spacing[ends[i]] > level) sparse.push(i);
  for (; sparse.length > 0; level *= 2, sparse = sparse.filter((i) => spacing[ends[i]] > level)) {
    for (const i of sparse) parent[ends[i]] = ends[i];
    for (const i of sparse) if (spacing[ends[i ^ 1]] > level) parent[root(ends[i])] = root(ends[i ^ 1]);
    const groups = new Map<number, { members: Set<number>; border: number; contrast: number; clearance: number }>();
    for (const i of sparse) {
      const own = spacing[ends[i]], other = spacing[ends[i ^ 1]];
      let group = groups.get(root(ends[i]));
      if (!group) groups.set(root(ends[i]), (group = { members: new Set(), border: 0, contrast: 0, clearance: 0 }));
      group.members.add(ends[i]);
      if (other > level || other === 0) continue;
      group.border++;
      group.contrast += Math.log(own / other);
      group.clearance += Math.log(lengths[i >> 1] / own);
    }
    for (const { members, border, contrast, clearance } of groups.values()) {
      const island = members.size >= ISLAND_POINTS && clearance > border * Math.log(ISLAND_CLEARANCE);
      if (island || members.size > most || contrast < border * Math.log(STRAY_CONTRAST)) continue;
      for (const vertex of members) spacing[vertex] = 0;
      cleared += members.size;
    }
  }
  // So many are no strays but the pattern of sampling itself, as around tight clusters.
  if (cleared > 2 * most) spacing.set(before);
}

function smooth({ ends }: Edges, spacing: Float64Array): void {
  const count = spacing.length;
  const logs = new Float64Array(count), pull = new Float64Array(count), degree = new Int32Array(count);
  for (let v = 0; v < count; v++) logs[v] = Math.log(spacing[v]);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (let i = 0; i < ends.length; i += 2) {
      const a = ends[i], b = ends[i + 1], difference = logs[b] - logs[a];
      if (!(Math.abs(difference) < MOST_DIFFERENCE)) continue;
      pull[a] += difference;
      pull[b] -= difference;
      degree[a]++;
      degree[b]++;
    }
    for (let v = 0; v < count; v++) {
      logs[v] += pull[v] / (degree[v] + 1);
      pull[v] = degree[v] = 0;
    }
  }
  for (let v = 0; v < count; v++) spacing[v] = Math.exp(logs[v]);
}

/** For each vertex, about 1.4 / √density, or the gap between scan lines. It is 0 for a stray or a repeated point. */
export function localSpacing(points: Float64Array, mesh: Mesh): Float64Array {
  const edges = edgesOf(points, mesh);
  const spacing = rawSpacing(edges, mesh.vertexOf);
  const typical = quantile(spacing.length, (i) => spacing[mesh.vertexOf[i]], 0.5);
  if (typical > 0) clearStrays(edges, spacing, typical);
  smooth(edges, spacing);
  return spacing;
}
