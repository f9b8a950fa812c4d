// A made-up village at map coordinates, sorted into an octree as Potree's converters would.
import { house } from '../house.js';

export const SIZE = 64;
export const ORIGIN = [512_300, 5_403_700, 240];
/** The middle house's place, from `ORIGIN`. */
export const MIDDLE = [30, 24, 1];
/** The step of stored coordinates. */
export const SCALE = 0.001;
/** A node keeps one point in each cell of a grid with so many a side, and passes the rest to its children. */
export const GRID = 32;

function* villagePoints(density) {
  const { positions } = house(density);
  for (const east of [-18, 0, 18]) {
    for (const north of [-14, 0, 14]) {
      const shift = [MIDDLE[0] + east, MIDDLE[1] + north, MIDDLE[2]];
      for (let at = 0; at < positions.length; at += 3)
        yield shift.map((value, k) => value + positions[at + k]);
    }
  }
}

const emptyNode = (name, min, size) => ({ name, min, size, cells: new Map(), children: [] });

function insert(node, point) {
  const cell = point.map((value, k) => Math.floor((GRID * (value - node.min[k])) / node.size));
  const key = (cell[0] * GRID + cell[1]) * GRID + cell[2];
  if (!node.cells.has(key)) return node.cells.set(key, point);
  const [x, y, z] = cell.map((place) => Number(place >= GRID / 2));
  const index = 4 * x + 2 * y + z;
  const min = [x, y, z].map((upper, k) => node.min[k] + (upper * node.size) / 2);
  insert((node.children[index] ??= emptyNode(node.name + index, min, node.size / 2)), point);
}

/** The root. A node has its `name`, `min` corner, `size`, `children` by octant, and its points as the values of `cells`. */
export function villageOctree(density = 20) {
  const root = emptyNode('r', [0, 0, 0], SIZE);
  for (const point of villagePoints(density)) insert(root, point);
  return root;
}

/** A node and `levels` levels under it, breadth first: the order of a hierarchy's records. */
export function subtree(node, levels = Infinity) {
  const nodes = [node];
  for (const { name, children } of nodes)
    if (name.length < node.name.length + levels) nodes.push(...children.filter(Boolean));
  return nodes;
}

export const childMask = ({ children }) =>
  children.reduce((mask, _, index) => mask | (1 << index), 0);

/** A grey that lightens with height. */
export const shade = ([, , z]) => Math.round(70 + 12 * z);
