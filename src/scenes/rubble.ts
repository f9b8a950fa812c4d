// Heaps of convex blocks, whose number grows with the number of points.
import { tangentBasis } from '../manifold/sphere.js';
import { addScaled, dot, normalized, scaled } from '../manifold/vector.js';
import type { Random } from '../math/random.js';
import type { PlaneEquation } from '../types.js';
import { plotCorners, polygon, rectangle, type Part } from './parts.js';
import type { Layout } from './sampler.js';

/** Each plot, of this side in metres, has one heap and about this many points. */
const [PLOT, PLOT_POINTS] = [4, 25_000];
const HEAP_BLOCKS = 16;

/** A box, a wedge and a pyramid: corners of the cube from -1 to 1, and faces as their indices. */
const SHAPES = [
  ['--- +-- ++- -+- --+ +-+ +++ -++', '0123 4567 0154 1265 2376 3047'],
  ['--- +-- ++- -+- -0+ +0+', '0123 0154 3254 034 125'],
  ['--- +-- ++- -+- 00+', '0123 014 124 234 304'],
].map(([corners, faces]) => ({
  corners: corners.split(' ').map((signs) => [...signs].map((sign) => '-0+'.indexOf(sign) - 1)),
  faces: faces.split(' ').map((face) => [...face].map(Number)),
}));

interface Stone {
  centre: number[];
  /** Of the ball that stands for it when blocks come to rest. Its corners reach further. */
  radius: number;
  faces: Part[];
  /** Its faces' planes, with normals that point out. */
  walls: PlaneEquation[];
}

/** Three perpendicular directions, with every attitude as likely as any other. */
function attitude(random: Random): number[][] {
  const first = normalized([random.gaussian(), random.gaussian(), random.gaussian()]);
  const [u, v] = tangentBasis(first);
  const turn = random.between(0, 2 * Math.PI);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return [first, addScaled(scaled(u, cos), v, sin), addScaled(scaled(v, cos), u, -sin)];
}

/** A block that falls at `x`, `y` until it meets the ground or the heap. */
function drop(x: number, y: number, heap: readonly Stone[], random: Random): Stone {
  const radius = random.between(0.18, 0.36);
  let z = 0.7 * radius;
  for (const { centre, radius: other } of heap) {
    const square = (radius + other) ** 2 - (x - centre[0]) ** 2 - (y - centre[1]) ** 2;
    if (square > 0) z = Math.max(z, centre[2] + Math.sqrt(square));
  }
  const centre = [x, y, z];
  const axes = attitude(random).map((axis) => scaled(axis, radius * random.between(0.7, 1.2)));
  const shape = SHAPES[random.below(SHAPES.length)];
  const corners = shape.corners.map((corner) =>
    axes.reduce((sum, axis, k) => addScaled(sum, axis, corner[k]), centre),
  );
  const faces = shape.faces.map((face) => polygon(face.map((corner) => corners[corner])));
  const walls = faces.map(({ plane: { normal, offset } }) => {
    const sign = Math.sign(offset - dot(normal, centre));
    return { normal: scaled(normal, sign), offset: sign * offset };
  });
  return { centre, radius, faces, walls };
}

/** The test for lying underground or inside one of some blocks. */
function buriedIn(blocks: readonly Stone[]): (points: Float64Array, at: number) => boolean {
  // Packed, as every point is tested.
  const solids = blocks.map(({ walls }) =>
    Float64Array.from(walls.flatMap(({ normal, offset }) => [...normal, offset])),
  );
  return (points, at) => {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    for (const walls of solids) {
      let k = 0;
      while (k < walls.length && walls[k] * x + walls[k + 1] * y + walls[k + 2] * z < walls[k + 3])
        k += 4;
      if (k === walls.length) return true;
    }
    return z < 0;
  };
}

/** The faces of a block, less those that are mostly buried: a sliver is no fair plane to ask for. */
function exposedFaces(block: Stone, heap: readonly Stone[], random: Random): Part[] {
  const mayTouch = (other: Stone): boolean =>
    other !== block &&
    Math.hypot(...addScaled(other.centre, block.centre, -1)) < 2.1 * (other.radius + block.radius);
  const covered = buriedIn(heap.filter(mayTouch));
  const point = new Float64Array(3);
  const shows = (face: Part): boolean => {
    let seen = 0;
    for (let k = 0; k < 16; k++) {
      face.place(random, point, 0);
      if (!covered(point, 0)) seen++;
    }
    return seen >= 8;
  };
  return block.faces.filter(shows).map((face) => Object.assign(face, { surface: {}, covered }));
}

/**
 * Blocks scattered and piled on level ground, seen from all sides: about 3,000 faces for each
 * million points. Each face is a true plane of its own, and the ground is one.
 */
export function rubble(random: Random, count: number): Layout {
  const parts = plotCorners(count / PLOT_POINTS, PLOT).flatMap(([left, bottom]) => {
    const heap: Stone[] = [];
    // Blocks stay clear of the plot's edge, so no heap reaches into another.
    const near = (edge: number): number => edge + random.between(0.8, PLOT - 0.8);
    while (heap.length < HEAP_BLOCKS) heap.push(drop(near(left), near(bottom), heap, random));
    const ground = rectangle([left, bottom, 0], [PLOT, 0, 0], [0, PLOT, 0], { density: 0.25 });
    return [
      Object.assign(ground, { covered: buriedIn(heap) }),
      ...heap.flatMap((block) => exposedFaces(block, heap, random)),
    ];
  });
  return { dim: 3, parts, noise: 0.003 };
}
