// Numbers as the page shows them. Downloads keep every digit.
import type { CoordinateSystem, LengthUnit } from '../../types.js';

export const NONE = '–';

const LOCALE = 'en-US';
const formats = new Map<number, Intl.NumberFormat>();

export function fixed(value: number, decimals = 0): string {
  const format =
    formats.get(decimals) ??
    new Intl.NumberFormat(LOCALE, {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  formats.set(decimals, format);
  return format.format(value).replace(/^-(?=[0.]+$)/, '');
}

/** At least `digits` significant digits, with an exponent only at the extremes. */
export function measure(value: number, digits = 3): string {
  const power = Math.floor(Math.log10(Math.abs(value)));
  if (value === 0) return '0';
  return power < -4 || power > 8
    ? value.toExponential(digits - 1)
    : fixed(value, Math.max(0, digits - 1 - power));
}

export const counted = (count: number, noun: string): string =>
  `${fixed(count)} ${noun}${count === 1 ? '' : 's'}`;

export const percent = (part: number, whole: number): string =>
  `${fixed((100 * part) / (whole || 1), 1)}%`;

export const duration = (ms: number): string =>
  ms < 1000 ? `${fixed(ms)} ms` : `${fixed(ms / 1000, 1)} s`;

export const nounFor = (dim: number): string =>
  dim === 2 ? 'line' : dim === 3 ? 'plane' : 'hyperplane';

export const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const faceNoun = (dim: number): string =>
  dim === 2 ? 'segment' : dim === 3 ? 'face' : 'hyperplane';

export const degrees = (value: number): string => `${fixed(value, 1)}°`;

export const bearingText = (value: number): string => `${Math.round(value) % 360}°`;

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

export const compassPoint = (bearing: number): string => COMPASS[Math.round(bearing / 45) % 8];

const SYMBOLS = new Map([
  ['metre', 'm'],
  ['millimetre', 'mm'],
  ['centimetre', 'cm'],
  ['kilometre', 'km'],
  ['foot', 'ft'],
  ['US survey foot', 'ftUS'],
  ['yard', 'yd'],
]);

/** Each is empty where the file does not say. */
export interface Units {
  length: string;
  /** Of a face's size: an area, or in 2D a length. */
  size: string;
  height: string;
  /** Of distances from planes, which are in no one unit where heights have their own. */
  distance: string;
}

export function unitsOf({ planUnit, heightUnit }: CoordinateSystem = {}, dim = 3): Units {
  const symbol = (unit?: LengthUnit): string => (unit ? (SYMBOLS.get(unit.name) ?? unit.name) : '');
  const [length, height] = [symbol(planUnit), symbol(heightUnit ?? planUnit)];
  return {
    length,
    size: length && dim === 3 ? `${length}²` : length,
    height,
    distance: length === height || dim === 2 ? length : '',
  };
}

export const quantity = (value: number, unit: string, digits = 3): string =>
  `${measure(value, digits)} ${unit}`.trim();
