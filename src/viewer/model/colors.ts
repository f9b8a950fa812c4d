// The ways to colour a cloud, each with its legend.
import { planeColor, type Color } from '../../io/write/palette.js';
import type { Display } from '../worker/display.js';
import type { Face } from './faces.js';

export type ColorBy =
  'plane' | 'slope' | 'bearing' | 'size' | 'distance' | 'class' | 'return' | 'file';

export interface ColorScheme {
  /** By face id. */
  faces: Color[];
  /** Of each drawn point, where points do not take their face's colour. */
  points?: Uint8Array;
  /** Whether `points` holds for those on no face too. */
  everyPoint?: boolean;
  ramp?: { colors: Color[]; ticks: number[] };
  keys?: [name: string, color: Color][];
}

const rgb = (hex: number): Color => [hex >> 16, (hex >> 8) & 255, hex & 255];
const RISING = [0x46479b, 0x2f7fb8, 0x27ad9c, 0x8bcb4e, 0xf5d033, 0xee7f2d].map(rgb);
const AROUND = [0x3a7cde, 0x2eb08a, 0xf0c22e, 0xe0508a, 0x3a7cde].map(rgb);
const SIGNED = [0x2458b8, 0x7fb2e5, 0xe9e4d4, 0xf0a060, 0xc22a30].map(rgb);
const NO_VALUE = rgb(0xc9c2b4);

/** The standard classes of LAS 1.4. */
const CLASSES: Partial<Record<number, [string, number]>> = {
  0: ['Never classified', 0xb4b4b4],
  1: ['Unclassified', 0x969696],
  2: ['Ground', 0xb98d5a],
  3: ['Low vegetation', 0xa9d56b],
  4: ['Medium vegetation', 0x62b552],
  5: ['High vegetation', 0x25834a],
  6: ['Building', 0xde5a3e],
  7: ['Low noise', 0xe86eb6],
  9: ['Water', 0x3a7cde],
  10: ['Rail', 0x7a5648],
  11: ['Road', 0x5f6672],
  13: ['Guard wire', 0xd6be24],
  14: ['Conductor', 0xf2b022],
  15: ['Tower', 0x9662d6],
  16: ['Insulator', 0x1cb8c8],
  17: ['Bridge deck', 0x544cb0],
  18: ['High noise', 0xc23f96],
};

export const className = (code: number): string => `${code} ${CLASSES[code]?.[0] ?? ''}`.trim();

export function classColor(code: number): Color {
  const known = CLASSES[code];
  return known ? rgb(known[1]) : planeColor(code);
}

function along(ramp: Color[], share: number): Color {
  const place = Math.min(Math.max(share || 0, 0), 1) * (ramp.length - 1);
  const at = Math.min(Math.floor(place), ramp.length - 2);
  const mix = (k: number): number =>
    Math.round(ramp[at][k] + (place - at) * (ramp[at + 1][k] - ramp[at][k]));
  return [mix(0), mix(1), mix(2)];
}

function tinted(codes: Uint8Array, colorOf: (code: number) => Color): Uint8Array {
  const table = Uint8Array.from(Array.from({ length: 256 }, (_, code) => colorOf(code)).flat());
  const tints = new Uint8Array(3 * codes.length);
  for (let i = 0; i < codes.length; i++)
    for (let k = 0; k < 3; k++) tints[3 * i + k] = table[3 * codes[i] + k];
  return tints;
}

function byCode(
  codes: Uint8Array,
  nameOf: (code: number) => string,
  colorOf: (code: number) => Color,
): Partial<ColorScheme> {
  const present = new Uint8Array(256);
  for (let i = 0; i < codes.length; i++) present[codes[i]] = 1;
  return {
    points: tinted(codes, colorOf),
    everyPoint: true,
    keys: [...present.keys()]
      .filter((code) => present[code])
      .map((code) => [nameOf(code), colorOf(code)]),
  };
}

/** The ramp ends at a round number that holds nineteen points in twenty. */
function byDistance(distances: Float32Array): Partial<ColorScheme> {
  const sizes = distances.subarray(0, 50_000).filter(Number.isFinite).map(Math.abs).sort();
  const reach = Number((sizes[Math.floor(0.95 * sizes.length)] || 1).toPrecision(1));
  const codes = new Uint8ClampedArray(distances.length);
  for (let i = 0; i < codes.length; i++) codes[i] = 127.5 * (1 + distances[i] / reach);
  return {
    points: tinted(new Uint8Array(codes.buffer), (code) => along(SIGNED, code / 255)),
    ramp: { colors: SIGNED, ticks: [-reach, 0, reach] },
  };
}

function bySize(faces: Face[]): ColorScheme {
  const sizes = Float64Array.from(faces.flatMap(({ size }) => size || [])).sort();
  // The ground would leave every roof at one end.
  const [least, most] = [0.02, 0.98].map((at) => sizes[Math.round(at * (sizes.length - 1))] ?? 1);
  return {
    faces: faces.map(({ size }) =>
      size ? along(RISING, Math.log(size / least) / Math.log(most / least)) : NO_VALUE,
    ),
    ramp: { colors: RISING, ticks: [least, Math.sqrt(least * most), most] },
  };
}

/** `hues` gives each plane's place in the palette. Before a fit there are no `distances`. */
export function coloringOf(
  by: ColorBy,
  { colors, classes, returns }: Display,
  faces: Face[],
  hues: number[],
  distances?: Float32Array,
): ColorScheme {
  if (by === 'size') return bySize(faces);
  if (by === 'slope')
    return {
      faces: faces.map(({ slope = 0 }) => along(RISING, slope / 90)),
      ramp: { colors: RISING, ticks: [0, 30, 60, 90] },
    };
  if (by === 'bearing')
    return {
      faces: faces.map(({ bearing }) =>
        bearing === undefined ? NO_VALUE : along(AROUND, bearing / 360),
      ),
      ramp: { colors: AROUND, ticks: [0, 90, 180, 270, 360] },
      keys: [['Level', NO_VALUE]],
    };
  const plain = { faces: faces.map(({ plane }) => planeColor(hues[plane])) };
  if (by === 'class' && classes) return { ...plain, ...byCode(classes, className, classColor) };
  if (by === 'return' && returns) {
    const colorOf = (code: number): Color => planeColor(code - 1);
    return { ...plain, ...byCode(returns, (code) => `Return ${code}`, colorOf) };
  }
  if (by === 'distance' && distances) return { ...plain, ...byDistance(distances) };
  return by === 'file' || !distances ? { ...plain, points: colors, everyPoint: true } : plain;
}
