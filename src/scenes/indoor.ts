// Indoor scenes, in metres with z up.
import { blob, boxFaces, clutterBox, corners, polygon, rectangle, type Part } from './parts.js';
import type { Layout } from './sampler.js';

const footprint = (x: number, y: number, width: number, depth: number): number[][] =>
  corners([x, y, 0], [width, 0, 0], [0, depth, 0]);

/** An attic study, open above and at the front so that a viewer can look in: 14 planes and about 7% clutter. */
export function room(): Layout {
  const opening = (x: number): number[][] => corners([x, 5, 1], [1.2, 0, 0], [0, 0, 1.3]);
  const legs = [
    [2.85, 1.65],
    [4.45, 1.65],
    [2.85, 2.55],
    [4.45, 2.55],
  ];
  const furniture = { density: 1.6 };
  const parts = [
    polygon(
      [
        [0, 0, 0],
        [7, 0, 0],
        [7, 5, 0],
        [3.2, 5, 0],
        [3.2, 4.05, 0],
        [1, 4.05, 0],
        [1, 5, 0],
        [0, 5, 0],
      ],
      {
        holes: [footprint(6.35, 2.6, 0.6, 1.8)],
      },
    ),
    polygon(
      [
        [0, 5, 0],
        [7, 5, 0],
        [7, 5, 2.9],
        [1.2, 5, 2.9],
        [0, 5, 1.7],
      ],
      { holes: [opening(1.6), opening(4.2)] },
    ),
    polygon([
      [7, 0, 0],
      [7, 0.7, 0],
      [7, 0.7, 2.1],
      [7, 1.6, 2.1],
      [7, 1.6, 0],
      [7, 2.6, 0],
      [7, 2.6, 2],
      [7, 4.4, 2],
      [7, 4.4, 0],
      [7, 5, 0],
      [7, 5, 2.9],
      [7, 0, 2.9],
    ]),
    // The knee wall, the roof slope with its skylight, and the door ajar.
    rectangle([0, 0, 0], [0, 5, 0], [0, 0, 1.7]),
    rectangle([0, 0, 1.7], [0, 5, 0], [1.2, 0, 1.2], {
      holes: [corners([0.3, 1.9, 2], [0, 1.2, 0], [0.6, 0, 0.6])],
    }),
    rectangle([7, 0.7, 0], [-0.64, 0.64, 0], [0, 0, 2.1], furniture),
    // A wardrobe, a sofa and a table.
    ...boxFaces([6.35, 2.6, 0], [7, 4.4, 2], '-x -y +y +z', furniture),
    ...boxFaces([1, 4.05, 0], [3.2, 4.7, 0.44], '-y +z', furniture),
    rectangle([1, 4.7, 0.44], [2.2, 0, 0], [0, 0.22, 0.52], furniture),
    rectangle([2.75, 1.55, 0.76], [1.8, 0, 0], [0, 1.1, 0], furniture),
    ...legs.map(([x, y]) => blob([x, y, 0.38], [0.03, 0.03, 0.38], 0.1)),
    // A plant, a lamp, a beanbag and stray returns.
    blob([5.6, 4.35, 1], [0.42, 0.42, 0.6], 2.2),
    blob([5.6, 4.35, 0.22], [0.2, 0.2, 0.22], 0.5, 0.8),
    blob([3.65, 2.1, 2.1], [0.24, 0.24, 0.2], 0.7, 0.9),
    blob([1.1, 1.1, 0.32], [0.5, 0.5, 0.32], 2, 0.85),
    clutterBox([0, 0, 0], [7, 5, 2.9], 1.5),
  ];
  return { dim: 3, parts, noise: 0.004 };
}

/** A flight of ten steps from a floor to a landing, beside a wall: 22 planes. */
export function stairs(): Layout {
  const [steps, going, rise, width, start] = [10, 0.29, 0.175, 1.4, 1.3];
  const end = start + (steps - 1) * going + 1.2;
  const parts: Part[] = [rectangle([0, 0, 0], [start, 0, 0], [0, width, 0])];
  const wall = [
    [0, width, 3],
    [0, width, 0],
  ];
  for (let step = 0; step < steps; step++) {
    const [x, z] = [start + step * going, step * rise];
    parts.push(
      ...boxFaces([x, 0, z], [step === steps - 1 ? end : x + going, width, z + rise], '-x +z'),
    );
    // A baluster, and a bead of the handrail above it.
    parts.push(blob([x + going / 2, 0.06, z + rise + 0.42], [0.015, 0.015, 0.42], 0.025));
    parts.push(blob([x + going / 2, 0.06, z + rise + 0.87], [0.045, 0.045, 0.045], 0.015));
    wall.push([x, width, z], [x, width, z + rise]);
  }
  wall.push([end, width, steps * rise], [end, width, 3]);
  parts.push(polygon(wall, { density: 0.5 }), clutterBox([0, 0, 0], [end, width, 3], 0.25));
  return { dim: 3, parts, noise: 0.002 };
}

/** A unit cube with a little noise and no clutter. */
export function cube(): Layout {
  return { dim: 3, parts: boxFaces([0, 0, 0], [1, 1, 1]), noise: 0.002 };
}
