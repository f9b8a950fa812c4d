// The roofs of generated houses, in metres, about the middle of the house and from its eaves.
import type { Random } from '../math/random.js';

/** The corners of a convex face. Faces may pass through each other: the roof is the highest. */
export type RoofFace = number[][];

/** Half the length and width of a house's main body, and the height of its ridge. */
interface Body {
  long: number;
  wide: number;
  rise: number;
}

/** Two slopes from a ridge along x that reaches `reach` each way. */
function slopes({ long, wide, rise }: Body, reach = long): RoofFace[] {
  return [-1, 1].map((side) => [
    [-long, side * wide, 0],
    [long, side * wide, 0],
    [reach, 0, rise],
    [-reach, 0, rise],
  ]);
}

/** A gable that runs out along y, from under the main ridge to `end`. */
function crossGable(
  x: number,
  half: number,
  end: number,
  eaves: number,
  ridge: number,
): RoofFace[] {
  return [-1, 1].map((side) => [
    [x + side * half, 0, eaves],
    [x + side * half, end, eaves],
    [x, end, ridge],
    [x, 0, ridge],
  ]);
}

/** A face between two values of x, from one y and z to another. */
function strip(left: number, right: number, from: number[], to: number[]): RoofFace {
  return [
    [left, ...from],
    [right, ...from],
    [right, ...to],
    [left, ...to],
  ];
}

function hipped(body: Body): RoofFace[] {
  const { long, wide, rise } = body;
  const ends = [-1, 1].map((side) => [
    [side * long, -wide, 0],
    [side * long, wide, 0],
    [side * (long - wide), 0, rise],
  ]);
  return [...slopes(body, long - wide), ...ends];
}

/** Two levels, up to a storey apart. */
function flat({ long, wide }: Body, random: Random): RoofFace[] {
  const [step, height] = [long * random.between(-0.4, 0.4), random.between(0.8, 3)];
  return [
    strip(-long, step, [-wide, 0], [wide, 0]),
    strip(step, long, [-wide, height], [wide, height]),
  ];
}

/** A gable with a lower wing for each of `places`, which run from -1 at one end to 1 at the other. */
function winged(body: Body, random: Random, places: number[]): RoofFace[] {
  const wings = places.flatMap((place, k) => {
    const share = random.between(0.6, 0.85);
    const half = share * body.wide;
    const end = (k ? -1 : 1) * (body.wide + random.between(2.5, 4));
    return crossGable(place * (body.long - half), half, end, 0, share * body.rise);
  });
  return [...slopes(body), ...wings];
}

/** A gable with two gabled dormers on one slope and a shed dormer on the other. */
function dormered(body: Body, random: Random): RoofFace[] {
  const { long, wide, rise } = body;
  const gabled = [-0.5, 0.5].flatMap((place) =>
    crossGable(place * long, random.between(1.3, 1.7), 0.9 * wide, 0.5 * rise, 0.85 * rise),
  );
  const half = long * random.between(0.3, 0.5);
  const shed = strip(-half, half, [-0.85 * wide, 0.6 * rise], [0, 0.85 * rise]);
  return [...slopes(body), ...gabled, shed];
}

const STYLES: ((body: Body, random: Random) => RoofFace[])[] = [
  (body) => slopes(body),
  hipped,
  flat,
  // In plan an L, a T and a Z.
  (body, random) => winged(body, random, [1]),
  (body, random) => winged(body, random, [0]),
  (body, random) => winged(body, random, [-1, 1]),
  dormered,
  dormered,
];

/** A roof in any style, within 12 m of its middle. */
export function roof(random: Random): RoofFace[] {
  const [long, wide] = [random.between(6, 8), random.between(3.8, 4.8)];
  const rise = wide * Math.tan(random.between(0.45, 0.85));
  return STYLES[random.below(STYLES.length)]({ long, wide, rise }, random);
}
