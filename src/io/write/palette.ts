export type Color = readonly [red: number, green: number, blue: number];

const CLUTTER: Color = [150, 150, 150];

// The largest planes fill the picture, so their colours are chosen to stand apart on white and on black.
const FIRST: readonly Color[] = [
  [58, 124, 222],
  [242, 142, 34],
  [46, 168, 96],
  [222, 62, 72],
  [150, 98, 214],
  [28, 184, 200],
  [232, 110, 182],
  [214, 190, 36],
  [164, 100, 56],
  [146, 204, 72],
  [84, 76, 176],
  [20, 122, 118],
];

const GOLDEN_TURN = (3 - Math.sqrt(5)) / 2;

/** The colour of a label in every picture and file, as sRGB from 0 to 255. Only -1 is grey. */
export function planeColor(label: number): Color {
  if (label < 0) return CLUTTER;
  if (label < FIRST.length) return FIRST[label];
  const hue = 2 * Math.PI * label * GOLDEN_TURN;
  const middle = [150, 115, 175][label % 3];
  const channel = (third: number): number =>
    Math.round(middle + 78 * Math.cos(hue - (2 * Math.PI * third) / 3));
  return [channel(0), channel(1), channel(2)];
}
