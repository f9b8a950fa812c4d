// A face's shape while it is joined to its neighbours'.
import type { OutlinedFace } from './near-faces.js';
import type { PlaneFrame } from './plane-frame.js';
import { crosses, type Ring } from './ring.js';
import { ringOf, untangle } from './untangle.js';

/** An outline and then its holes: in the face's frame, and in space. */
export interface Polygon {
  rings: Ring[];
  vertices: number[][][];
}

export interface Vertex {
  x: number;
  y: number;
  point: number[];
}

/** In squared spacings: a smaller loop is a kink, and no part or hole. */
export const LEAST_LOOP = 2;

export const placed = (frame: PlaneFrame, point: number[]): Vertex => ({
  x: frame.x(point),
  y: frame.y(point),
  point,
});

export const lifted = (frame: PlaneFrame, x: number, y: number): Vertex => ({
  x,
  y,
  point: frame.lift(x, y),
});

/** What some rings enclose, though they may cross. The vertices are copies, so that a caller who moves every vertex moves none twice. */
export function polygonsWithin({ frame, spacing }: OutlinedFace, rings: Vertex[][]): Polygon[] {
  return untangle(rings, LEAST_LOOP * spacing ** 2, (_, x, y) => lifted(frame, x, y)).map(
    (polygon) => ({
      rings: polygon.map(ringOf),
      vertices: polygon.map((ring) => ring.map(({ point }) => point.slice())),
    }),
  );
}

export const isSimple = ({ rings }: Polygon): boolean =>
  rings.every((ring, i) => rings.every((other, k) => k > i || !crosses(ring, other)));
