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

/** At each doubling of `level`, the connected groups of vertices with a wider spacing. The caller may lower spacings as it goes. */
export function* groupsAbove(
  { ends }: Edges,
  spacing: Float64Array,
  level: number,
): Generator<{ level: number; groups: TriangleGroup[] }> {
  const parent = new Int32Array(spacing.length);
  const root = (vertex: number): number => {
    while (parent[vertex] !== vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  let vertices: number[] = [],
    places: number[] = [];
  for (let vertex = 0; vertex < spacing.length; vertex++)
    if (spacing[vertex] > level) vertices.push(vertex);
  if (vertices.length > 0)
    for (let i = 0; i < ends.length; i++) if (spacing[ends[i]] > level) places.push(i);
  while (vertices.length > 0) {
    for (const vertex of vertices) parent[vertex] = vertex;
    for (const i of places)
      if (spacing[ends[i ^ 1]] > level) parent[root(ends[i])] = root(ends[i ^ 1]);
    const groups = new Map<number, TriangleGroup>();
    for (const vertex of vertices)
      if (parent[vertex] === vertex) groups.set(vertex, { members: [], exits: [] });
    for (const vertex of vertices) groups.get(root(vertex))?.members.push(vertex);
    for (const i of places)
      if (spacing[ends[i ^ 1]] <= level) groups.get(root(ends[i]))?.exits.push(i);
    yield { level, groups: [...groups.values()] };
    level *= 2;
    vertices = vertices.filter((vertex) => spacing[vertex] > level);
    places = places.filter((i) => spacing[ends[i]] > level);
  }
}
