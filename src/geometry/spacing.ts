// How far apart the points lie around each vertex: the measure for telling a gap from sparse sampling.
import type { Triangulation } from './delaunay.js';
import { edgesOf, forGroupsAbove, type Edges } from './mesh-edges.js';
import { quantile } from './quantile.js';
import { narrowUnproven } from './unproven.js';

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

/**
 * A vertex's longest edge spans the gap between scan lines, but at a rim it spans the void. Only a rim has a neighbour
 * whose edges are all short, so the least of the neighbours' longest edges is right for both.
 */
function rawSpacing({ ends, lengths }: Edges, vertexOf: Int32Array): Float64Array {
  const longest = new Float64Array(vertexOf.length);
  for (let i = 0; i < ends.length; i++)
    if (lengths[i >> 1] > longest[ends[i]]) longest[ends[i]] = lengths[i >> 1];
  const spacing = longest.slice();
  for (let i = 0; i < ends.length; i++)
    if (longest[ends[i ^ 1]] < spacing[ends[i]]) spacing[ends[i]] = longest[ends[i ^ 1]];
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
function clearStrays(edges: Edges, spacing: Float64Array, typical: number): void {
  const { ends, lengths } = edges;
  const most = Math.max(STRAY_SHARE * spacing.length, Math.min(ISLAND_POINTS, spacing.length / 3));
  const before = spacing.slice();
  let cleared = 0;
  forGroupsAbove(edges, spacing, STRAY_CONTRAST * typical, ({ members, exits }) => {
    let border = 0,
      contrast = 0,
      clearance = 0;
    for (const i of exits) {
      const own = spacing[ends[i]],
        other = spacing[ends[i ^ 1]];
      if (other === 0) continue;
      border++;
      contrast += Math.log(own / other);
      clearance += Math.log(lengths[i >> 1] / own);
    }
    const island =
      members.length >= ISLAND_POINTS && clearance > border * Math.log(ISLAND_CLEARANCE);
    if (island || members.length > most || contrast < border * Math.log(STRAY_CONTRAST)) return;
    for (const vertex of members) spacing[vertex] = 0;
    cleared += members.length;
  });
  // So many are no strays but the pattern of sampling itself, as around tight clusters.
  if (cleared > 2 * most) spacing.set(before);
}

function smooth({ ends }: Edges, spacing: Float64Array): void {
  const count = spacing.length;
  const logs = new Float64Array(count),
    pull = new Float64Array(count),
    degree = new Int32Array(count);
  for (let v = 0; v < count; v++) logs[v] = Math.log(spacing[v]);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (let i = 0; i < ends.length; i += 2) {
      const a = ends[i],
        b = ends[i + 1],
        difference = logs[b] - logs[a];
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
export function localSpacing(points: Float64Array, mesh: Triangulation): Float64Array {
  const edges = edgesOf(points, mesh);
  const spacing = rawSpacing(edges, mesh.vertexOf);
  const typical = (): number => quantile(spacing.length, (i) => spacing[mesh.vertexOf[i]], 0.5);
  if (typical() > 0) {
    narrowUnproven(points, mesh, edges, spacing, typical());
    clearStrays(edges, spacing, typical());
  }
  smooth(edges, spacing);
  return spacing;
}
