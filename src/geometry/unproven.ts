// In a thin strip or a few clumps every vertex faces a void, and the void passes for the spacing, as between scan lines.
// Scan lines repeat, though. A wide spacing counts only where the pattern goes on for several spacings both ways.
import { next, type Triangulation } from './delaunay.js';
import { groupsAbove, type Edges } from './mesh-edges.js';
import { quantile } from './quantile.js';

/** A pattern is proven if it covers this many squared spacings, and is on average this many spacings wide. */
export const FEWEST_CELLS = 40;
const LEAST_WIDTH = 2.5;
/** Among random points, the distance to this neighbour is about one spacing, and seldom less by more than the slack. */
const [NEIGHBOUR, SLACK] = [6, 1.15];
/** In its group's median: the widest unproven spacing, so that a few lone points do not stretch a clump. */
const MOST_SPREAD = 1.5;
/** In typical spacings: where doubt begins on an evenly sampled plane, and on any other. */
const [EVEN_LEVEL, UNEVEN_LEVEL] = [2, 1 / 16];
/** Random points cover about half a squared spacing each, and points in lines or clumps less than this. */
const EVEN_CELLS = 0.3;
const PROBES = 100;

/** Walks the triangles about a vertex. */
class Fans {
  private readonly edgeFrom: Int32Array;

  constructor(
    private readonly points: Float64Array,
    private readonly mesh: Triangulation,
  ) {
    this.edgeFrom = new Int32Array(mesh.vertexOf.length + 3);
    for (let edge = 0; edge < mesh.corners.length; edge++) this.edgeFrom[mesh.corners[edge]] = edge;
  }

  /** The vertex's share of the area, in squared spacings. A sliver across a void adds next to nothing. */
  cells(vertex: number, spacing: number): number {
    const {
      points,
      mesh: { corners, twins, vertexOf },
    } = this;
    let sum = 0,
      edge = this.edgeFrom[vertex];
    do {
      const a = corners[next(edge)],
        b = corners[next(next(edge))];
      if (a < vertexOf.length && b < vertexOf.length) {
        const ax = points[2 * a] - points[2 * vertex],
          ay = points[2 * a + 1] - points[2 * vertex + 1];
        const bx = points[2 * b] - points[2 * vertex],
          by = points[2 * b + 1] - points[2 * vertex + 1];
        sum +=
          (ax * by - ay * bx) / Math.max(spacing * spacing, ax * ax + ay * ay, bx * bx + by * by);
      }
      edge = next(twins[edge]);
    } while (edge !== this.edgeFrom[vertex]);
    return sum / 6;
  }

  /** The distance to the `NEIGHBOUR`-th nearest vertex. Each of the nearest is joined by an edge to a nearer one. */
  reach(vertex: number): number {
    const {
      points,
      mesh: { corners, twins, vertexOf },
    } = this;
    const seen = [vertex],
      squares = [0];
    let square = 0;
    for (let rank = 0; rank <= NEIGHBOUR && rank < seen.length; rank++) {
      let best = 0;
      for (let i = 1; i < seen.length; i++) if (squares[i] < squares[best]) best = i;
      square = squares[best];
      squares[best] = Infinity;
      let edge = this.edgeFrom[seen[best]];
      do {
        const other = corners[next(edge)];
        if (other < vertexOf.length && !seen.includes(other)) {
          seen.push(other);
          squares.push(
            (points[2 * other] - points[2 * vertex]) ** 2 +
              (points[2 * other + 1] - points[2 * vertex + 1]) ** 2,
          );
        }
        edge = next(twins[edge]);
      } while (edge !== this.edgeFrom[seen[best]]);
    }
    return Math.sqrt(square);
  }
}

function isProven(
  points: Float64Array,
  fans: Fans,
  spacing: Float64Array,
  members: number[],
): boolean {
  if (members.length < FEWEST_CELLS) return false;
  let cells = 0,
    area = 0,
    left = Infinity,
    bottom = Infinity,
    right = -Infinity,
    top = -Infinity;
  for (const vertex of members) {
    const own = fans.cells(vertex, spacing[vertex]),
      x = points[2 * vertex],
      y = points[2 * vertex + 1];
    cells += own;
    area += own * spacing[vertex] ** 2;
    [left, bottom, right, top] = [
      Math.min(left, x),
      Math.min(bottom, y),
      Math.max(right, x),
      Math.max(top, y),
    ];
  }
  return (
    cells >= FEWEST_CELLS &&
    Math.sqrt(cells * area) >= LEAST_WIDTH * Math.hypot(right - left, top - bottom)
  );
}

/** Lowers each unproven spacing to the distance of the vertex's near neighbours, or to the level that is proven around it. */
export function narrowUnproven(
  points: Float64Array,
  mesh: Triangulation,
  edges: Edges,
  spacing: Float64Array,
  typical: number,
): void {
  const fans = new Fans(points, mesh);
  let cells = 0;
  for (let i = 0; i < PROBES; i++) {
    const vertex = mesh.vertexOf[Math.floor((i * spacing.length) / PROBES)];
    cells += fans.cells(vertex, spacing[vertex]) / PROBES;
  }
  const settled = new Uint8Array(spacing.length);
  for (const { level, groups } of groupsAbove(
    edges,
    spacing,
    typical * (cells > EVEN_CELLS ? EVEN_LEVEL : UNEVEN_LEVEL),
  )) {
    for (const { members } of groups) {
      if (settled[members[0]] || isProven(points, fans, spacing, members)) continue;
      const reaches = members.map((vertex) =>
        Math.min(spacing[vertex], SLACK * fans.reach(vertex)),
      );
      const most = MOST_SPREAD * quantile(members.length, (i) => reaches[i], 0.5);
      for (const [i, vertex] of members.entries()) {
        spacing[vertex] = Math.max(level, Math.min(most, reaches[i]));
        settled[vertex] = 1;
      }
    }
  }
}
