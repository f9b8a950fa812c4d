// Scenes in 2D.
import type { Random } from '../math/random.js';
import { blob, clutterBox, segment, type Part } from './parts.js';
import type { Layout } from './sampler.js';

/** Five crossing lines, with 30% of the points in clutter. */
export function lines(random: Random): Layout {
  const count = 5;
  const parts: Part[] = [];
  for (let i = 0; i < count; i++) {
    const angle = (Math.PI * (i + random.between(0.25, 0.75))) / count;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const side = (i % 2 ? -1 : 1) * random.between(1, 4);
    const at = (along: number): number[] => [along * cos - side * sin, along * sin + side * cos];
    parts.push(segment(at(-random.between(7, 9)), at(random.between(7, 9))));
  }
  const length = parts.reduce((sum, part) => sum + part.weight, 0);
  return {
    dim: 2,
    parts: [...parts, clutterBox([-10, -10], [10, 10], (length * 3) / 7)],
    noise: 0.05,
  };
}

/** A level slice through a flat, in metres: walls on 9 lines, broken by doorways. */
export function floorplan(): Layout {
  const walls = [
    [0, 0, 4.9, 0],
    [5.9, 0, 12, 0],
    [12, 0, 12, 5.5],
    [12, 5.5, 9.5, 8],
    [9.5, 8, 0, 8],
    [0, 8, 0, 0],
    [4, 0, 4, 2],
    [4, 2.9, 4, 5.2],
    [4, 6.1, 4, 8],
    [0, 4.2, 4, 4.2],
    [7, 0, 7, 1.2],
    [7, 2.1, 7, 3.2],
    [7, 3.2, 9.2, 3.2],
    [10.1, 3.2, 12, 3.2],
  ];
  const parts = [
    ...walls.map(([x0, y0, x1, y1]) => segment([x0, y0], [x1, y1])),
    blob([7.5, 5.8], [0.55, 0.55], 1.6, 0.9),
    blob([1, 7], [0.4, 0.4], 1.2),
    blob([11, 1], [0.35, 0.35], 1),
    clutterBox([0, 0], [12, 8], 2.5),
  ];
  return { dim: 2, parts, noise: 0.012 };
}
