// Numbers as the page shows them. Downloads keep every digit.
import type { Hyperplane } from '../../types.js';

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

/** In whole degrees. A level plane faces nowhere. */
export function dipDirectionOf({ slope = 0, dipDirection = 0 }: Hyperplane): number | undefined {
  return slope < 0.5 ? undefined : Math.round(dipDirection) % 360;
}

/** A line's angle in degrees, anticlockwise from +x. */
export function angleOf({ normal: [x, y] }: Hyperplane): number {
  return (Math.round((Math.atan2(x, -y) * 1800) / Math.PI + 1800) % 1800) / 10;
}
