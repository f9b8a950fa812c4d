// In a thin strip or a few clumps every vertex faces a void, and the void passes for the spacing, as between scan lines.
// Scan lines repeat, though. A wide spacing counts only where the pattern goes on for several spacings both ways.
import type { Int } from '../portable.js';
import { next, type Triangulation } from './delaunay.js';
import { forGroupsAbove, type Edges } from './mesh-edges.js';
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
  /** The vertices that wait in `reach`, with their squared distances, and the last walk that met each vertex. */
  private readonly seen: Int32Array;
  private readonly squares: Float64Array;
  private readonly seenFrom: Int32Array;
  private walks = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly mesh: Triangulation,
  ) {
    this.edgeFrom = new Int32Array(mesh.vertexOf.length + 3);
    this.seen = new Int32Array(mesh.vertexOf.length);
    this.squares = new Float64Array(mesh.vertexOf.length);
    this.seenFrom = new Int32Array(mesh.vertexOf.length);
    for (let edge = 0; edge < mesh.corners.length; edge++) this.edgeFrom[mesh.corners[edge]] = edge;
  }

  /** The vertex's share of the area, in squared spacings. A sliver across a void adds next to nothing. */
  cells(vertex: Int, spacing: number): number {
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
  reach(vertex: Int): number {
    const {
      points,
      mesh: { corners, twins, vertexOf },
    } = this;
    const { seenFrom, seen, squares } = this;
    const x = points[2 * vertex],
      y = points[2 * vertex + 1];
    const walk = ++this.walks;
    seen[0] = vertex;
    squares[0] = 0;
    seenFrom[vertex] = walk;
    let square = 0;
    for (let rank = 0, size = 1; size > 0; rank++) {
      let best = 0;
      for (let i = 1; i < size; i++) if (squares[i] < squares[best]) best = i;
      square = squares[best];
      if (rank === NEIGHBOUR) break;
      const first = this.edgeFrom[seen[best]];
      size--;
      seen[best] = seen[size];
      squares[best] = squares[size];
      let edge = first;
      do {
        const other = corners[next(edge)];
        if (other < vertexOf.length && seenFrom[other] !== walk) {
          const dx = points[2 * other] - x,
            dy = points[2 * other + 1] - y;
          seenFrom[other] = walk;
          seen[size] = other;
          squares[size++] = dx * dx + dy * dy;
        }
        edge = next(twins[edge]);
      } while (edge !== first);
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
  let left = Infinity,
    bottom = Infinity,
    right = -Infinity,
    top = -Infinity;
  for (const vertex of members) {
    const x = points[2 * vertex],
      y = points[2 * vertex + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  const least = LEAST_WIDTH ** 2 * ((right - left) ** 2 + (top - bottom) ** 2);
  let cells = 0,
    area = 0;
  for (const vertex of members) {
    const own = fans.cells(vertex, spacing[vertex]);
    cells += own;
    area += own * spacing[vertex] * spacing[vertex];
    if (cells >= FEWEST_CELLS && cells * area >= least) return true;
  }
  return false;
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
  const first = typical * (cells > EVEN_CELLS ? EVEN_LEVEL : UNEVEN_LEVEL);
  forGroupsAbove(edges, spacing, first, ({ members }, level) => {
    if (settled[members[0]] || isProven(points, fans, spacing, members)) return;
    const reaches = members.map((vertex) => Math.min(spacing[vertex], SLACK * fans.reach(vertex)));
    const most = MOST_SPREAD * quantile(members.length, (i) => reaches[i], 0.5);
    members.forEach((vertex, i) => {
      spacing[vertex] = Math.max(level, Math.min(most, reaches[i]));
      settled[vertex] = 1;
    });
  });
}
