import type { Random } from '../math/random.js';
import { blob, polygon, rectangle, type Part } from './parts.js';
import type { Layout } from './sampler.js';

const [COLUMNS, ROWS, PLOT] = [5, 4, 26];
/** Easting, northing and height, too large for f32 to hold to the centimetre. */
const ORIGIN = [512_300, 5_403_700, 240];
/** One letter a plot: gabled, hipped, flat, or a park. */
const PLOTS = 'ghgfh' + 'hgpgg' + 'gfhph' + 'hgghg';

const groundHeight = (x: number, y: number): number => 0.02 * x + 0.012 * y;

function house(
  kind: string,
  x: number,
  y: number,
  random: Random,
): { roofs: Part[]; footprint: number[][] } {
  const turn = random.between(-0.45, 0.45) + (random.below(2) * Math.PI) / 2;
  const [long, wide] = [random.between(6, 8), random.between(4, 5)];
  const eaves = groundHeight(x, y) + random.between(4, 8);
  const ridge = eaves + wide * Math.tan(random.between(0.45, 0.8));
  const at = (along: number, across: number, z: number): number[] => [
    x + along * Math.cos(turn) - across * Math.sin(turn),
    y + along * Math.sin(turn) + across * Math.cos(turn),
    z,
  ];
  const rim = [
    at(-long, -wide, eaves),
    at(long, -wide, eaves),
    at(long, wide, eaves),
    at(-long, wide, eaves),
  ];
  const reach = kind === 'h' ? long - wide : long;
  const [west, east] = [at(-reach, 0, ridge), at(reach, 0, ridge)];
  const faces =
    kind === 'f'
      ? [rim]
      : [
          [rim[0], rim[1], east, west],
          [rim[2], rim[3], west, east],
        ];
  if (kind === 'h') faces.push([rim[1], rim[2], east], [rim[3], rim[0], west]);
  return {
    roofs: faces.map((face) => polygon(face)),
    footprint: rim.map(([a, b]) => [a, b, groundHeight(a, b)]),
  };
}

function tree(x: number, y: number, random: Random): Part {
  const radius = random.between(1.8, 3.2);
  const height = radius * random.between(1, 1.5);
  return blob(
    [x, y, groundHeight(x, y) + 2 + height],
    [radius, radius, height],
    6 * radius * radius,
    0.5,
  );
}

/** An airborne scan of 18 houses on a gentle slope: ground, roofs and trees, but no walls. 49 planes. */
export function town(random: Random): Layout {
  const parts: Part[] = [];
  const holes: number[][][] = [];
  [...PLOTS].forEach((kind, plot) => {
    const [column, row] = [plot % COLUMNS, Math.floor(plot / COLUMNS)];
    const near = (share: number, spread: number): number =>
      share * PLOT + random.between(-spread, spread);
    if (kind === 'p') {
      for (let i = 0; i < 6; i++)
        parts.push(tree(near(column + 0.5, 9), near(row + 0.5, 9), random));
    } else {
      const { roofs, footprint } = house(
        kind,
        near(column + 0.5, 1.5),
        near(row + 0.5, 1.5),
        random,
      );
      parts.push(...roofs);
      holes.push(footprint);
    }
    if (column > 0 && row > 0) parts.push(tree(near(column, 2), near(row, 2), random));
  });
  const [width, depth] = [COLUMNS * PLOT, ROWS * PLOT];
  parts.push(
    rectangle([0, 0, 0], [width, 0, groundHeight(width, 0)], [0, depth, groundHeight(0, depth)], {
      holes,
      density: 0.5,
    }),
  );
  return { dim: 3, parts, noise: 0.03, origin: ORIGIN };
}
