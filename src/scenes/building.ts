// An office building in metres: on each storey, a row of rooms on either side of a corridor.
//
// The truth is one plane for each side of a thing that was built as one. A storey's floor is one
// plane through all its rooms, and so is its ceiling. The outer walls and the corridor's walls rise
// through all storeys, and each of their sides is one plane. Each side of a partition is a plane of
// its own: no two partitions are in line, so nothing shares a plane by chance.
import type { Random } from '../math/random.js';
import { blob, corners, rectangle, segment, type Part } from './parts.js';
import type { Layout } from './sampler.js';

const [STOREYS, ROW_ROOMS] = [3, 8];
const [ROOM_WIDTH, ROOM_DEPTH, CORRIDOR, HEIGHT] = [4.5, 5, 2, 2.7];
const THICKNESS = { outer: 0.3, corridor: 0.2, partition: 0.12, slab: 0.3 };
/** The inside runs from 0 to `LENGTH` in x, and to `DEPTH` each way in y. */
const LENGTH = ROW_ROOMS * ROOM_WIDTH;
const DEPTH = CORRIDOR / 2 + THICKNESS.corridor + ROOM_DEPTH;
/** How far apart the partitions of different rows stand, at the least. */
const STAGGER = 0.3;

/** From and to along a wall, then its bottom and top. */
type Opening = [number, number, number, number];

/** One side of a wall. It runs along `axis`, at `level` on the other axis. */
interface WallSide {
  axis: 0 | 1;
  level: number;
  from: number;
  to: number;
  openings: Opening[];
}

interface Storey {
  inside: WallSide[];
  outside: WallSide[];
  /** The least x and y of each room and the corridor, then the greatest. */
  spaces: number[][];
}

const side = (
  axis: WallSide['axis'],
  level: number,
  [from, to]: number[],
  openings: Opening[] = [],
): WallSide => ({ axis, level, from: Math.min(from, to), to: Math.max(from, to), openings });

const onSide = ({ axis, level }: WallSide, along: number): number[] =>
  axis ? [level, along] : [along, level];

/** `turns` has a number for each partition of a row, which deals its places out among the rows. */
function storey(index: number, turns: number[], random: Random): Storey {
  const { outer, partition } = THICKNESS;
  const hall = [-CORRIDOR / 2, CORRIDOR / 2];
  const inside = [0, LENGTH].map((x) => side(1, x, hall));
  const outside = [-outer, LENGTH + outer].map((x) => side(1, x, [-DEPTH - outer, DEPTH + outer]));
  const spaces = [[0, hall[0], LENGTH, hall[1]]];
  [-1, 1].forEach((sign, row) => {
    const [front, back] = [sign * (DEPTH - ROOM_DEPTH), sign * DEPTH];
    const places = turns.map((turn, k) => {
      const place = (turn + 2 * index + row) % (2 * STOREYS);
      return (k + 1) * ROOM_WIDTH + (place - STOREYS) * STAGGER;
    });
    const doors: Opening[] = [];
    const windows: Opening[] = [];
    [-partition, ...places].forEach((place, k) => {
      const [left, right] = [place + partition, places[k] ?? LENGTH];
      const [door, middle] = [random.between(left + 0.2, right - 1.1), (left + right) / 2];
      doors.push([door, door + 0.9, 0, 2.1]);
      windows.push([middle - 0.8, middle + 0.8, 0.9, 2.3]);
      inside.push(
        side(0, front, [left, right], [doors[k]]),
        side(0, back, [left, right], [windows[k]]),
        ...[left, right].map((x) => side(1, x, [front, back])),
      );
      spaces.push([left, Math.min(front, back), right, Math.max(front, back)]);
    });
    inside.push(side(0, hall[row], [0, LENGTH], doors));
    outside.push(side(0, back + sign * outer, [-outer, LENGTH + outer], windows));
  });
  return { inside, outside, spaces };
}

function storeys(random: Random): Storey[] {
  const turns = Array.from({ length: ROW_ROOMS - 1 }, () => random.below(2 * STOREYS));
  return Array.from({ length: STOREYS }, (_, index) => storey(index, turns, random));
}

function wall(face: WallSide, floor: number, height: number, density = 1): Part {
  const span = ([from, to, bottom, top]: Opening): [number[], number[], number[]] => [
    [...onSide(face, from), floor + bottom],
    face.axis ? [0, to - from, 0] : [to - from, 0, 0],
    [0, 0, top - bottom],
  ];
  const holes = face.openings.map((opening) => corners(...span(opening)));
  return rectangle(...span([face.from, face.to, 0, height]), { holes, density });
}

const level = ([x0, y0, x1, y1]: number[], z: number, density = 1): Part =>
  rectangle([x0, y0, z], [x1 - x0, 0, 0], [0, y1 - y0, 0], { density });

/** Where a chair or a plant stands, clear of the walls. */
const spot = ([x0, y0, x1, y1]: number[], random: Random): number[] => [
  random.between(x0 + 0.7, x1 - 0.7),
  random.between(y0 + 0.7, y1 - 0.7),
];

/** 48 rooms on three storeys, scanned inside and, more thinly, outside: 103 planes. */
export function building(random: Random): Layout {
  const { outer, slab } = THICKNESS;
  const parts = storeys(random).flatMap(({ inside, outside, spaces }, index) => {
    const floor = index * (HEIGHT + slab);
    return [
      ...inside.map((face) => wall(face, floor, HEIGHT)),
      ...outside.map((face) => wall(face, floor, HEIGHT + slab, 0.5)),
      ...spaces.flatMap((space) => [
        level(space, floor),
        level(space, floor + HEIGHT),
        blob([...spot(space, random), floor + 0.55], [0.4, 0.4, 0.55], 3),
      ]),
    ];
  });
  const top = [-outer, -DEPTH - outer, LENGTH + outer, DEPTH + outer];
  parts.push(level(top, STOREYS * (HEIGHT + slab), 0.5));
  return { dim: 3, parts, noise: 0.005 };
}

/** A wall as a level scanner sees it from under the windows: broken by its doors. */
function trace(face: WallSide, density = 1): Part[] {
  const doors = face.openings.filter(([, , bottom]) => bottom === 0);
  const starts = [face.from, ...doors.map(([, to]) => to)];
  return starts.map((start, k) =>
    segment(onSide(face, start), onSide(face, doors[k]?.[0] ?? face.to), { density }),
  );
}

/** The ground floor of the same seed's `building`, in 2D: 40 lines. */
export function buildingMap(random: Random): Layout {
  const [{ inside, outside, spaces }] = storeys(random);
  const parts = [
    ...inside.flatMap((face) => trace(face)),
    ...outside.flatMap((face) => trace(face, 0.5)),
    ...spaces.map((space) => blob(spot(space, random), [0.4, 0.4], 1.5)),
  ];
  return { dim: 2, parts, noise: 0.01 };
}
