// The edges of a triangulation, and the groups of sparse vertices that they connect.
import { next, type Triangulation } from './delaunay.js';

export interface Edges {
  /** Two vertices an edge. */
  ends: Int32Array;
  lengths: Float64Array;
}

export interface TriangleGroup {
  members: number[];
  /** Places in `ends` of the members' edges that leave the group. */
  exits: number[];
}

export function edgesOf(points: Float64Array, { corners, twins }: Triangulation): Edges {
  const count = points.length / 2;
  const ends = new Int32Array(corners.length + 1);
  const lengths = new Float64Array(ends.length >> 1);
  let size = 0;
  for (let edge = 0; edge < corners.length; edge++) {
    if (twins[edge] < edge) continue;
    const a = corners[edge],
      b = corners[next(edge)];
    if (a >= count || b >= count) continue;
    const dx = points[2 * a] - points[2 * b],
      dy = points[2 * a + 1] - points[2 * b + 1];
    ends[2 * size] = a;
    ends[2 * size + 1] = b;
    lengths[size++] = Math.sqrt(dx * dx + dy * dy);
  }
  return { ends: ends.subarray(0, 2 * size), lengths: lengths.subarray(0, size) };
}

function rootOf(parent: Int32Array, vertex: number): number {
  while (parent[vertex] !== vertex) vertex = parent[vertex] = parent[parent[vertex]];
  return vertex;
}

/** Joins the ends of the first `count` edges that lie above `level`. It keeps only the edges with an end above it, and returns how many. */
function joinAbove(
  ends: Int32Array,
  live: Int32Array,
  count: number,
  spacing: Float64Array,
  level: number,
  parent: Int32Array,
): number {
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const a = ends[live[k]],
      b = ends[live[k] + 1];
    if (!(spacing[a] > level || spacing[b] > level)) continue;
    live[kept++] = live[k];
    if (!(spacing[a] > level && spacing[b] > level)) continue;
    const p = rootOf(parent, a),
      q = rootOf(parent, b);
    if (p < q) parent[q] = p;
    else parent[p] = q;
  }
  return kept;
}

/** Makes each vertex its own root, and returns how many lie above `level`. */
function separate(parent: Int32Array, spacing: Float64Array, level: number): number {
  let above = 0;
  for (let vertex = 0; vertex < spacing.length; vertex++) {
    parent[vertex] = vertex;
    if (spacing[vertex] > level) above++;
  }
  return above;
}

/** A group's root is its first vertex. `parent` ends as each vertex's group. */
function groupsOf(
  ends: Int32Array,
  live: Int32Array,
  spacing: Float64Array,
  level: number,
  parent: Int32Array,
): TriangleGroup[] {
  const groups: TriangleGroup[] = [];
  for (let vertex = 0; vertex < spacing.length; vertex++) {
    if (!(spacing[vertex] > level)) continue;
    if (parent[vertex] === vertex) parent[vertex] = groups.push({ members: [], exits: [] }) - 1;
    else parent[vertex] = parent[parent[vertex]];
    groups[parent[vertex]].members.push(vertex);
  }
  for (let k = 0; k < live.length; k++) {
    const inner = spacing[ends[live[k]]] > level ? live[k] : live[k] + 1;
    if (spacing[ends[inner ^ 1]] <= level) groups[parent[ends[inner]]].exits.push(inner);
  }
  return groups;
}

/** At each doubling of `level` that changes them, the connected groups of vertices with a wider spacing. `visit` may lower spacings as it goes. */
export function forGroupsAbove(
  { ends }: Edges,
  spacing: Float64Array,
  level: number,
  visit: (group: TriangleGroup, level: number) => void,
): void {
  const parent = new Int32Array(spacing.length);
  const live = new Int32Array(ends.length >> 1);
  for (let k = 0; k < live.length; k++) live[k] = 2 * k;
  for (let edges = live.length, before = Infinity; before > 0; level *= 2) {
    const above = separate(parent, spacing, level);
    if (above === before) continue;
    before = above;
    if (above === 0) return;
    edges = joinAbove(ends, live, edges, spacing, level, parent);
    for (const group of groupsOf(ends, live.subarray(0, edges), spacing, level, parent))
      visit(group, level);
  }
}
