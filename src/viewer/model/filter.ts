import type { Face } from './faces.js';

/** An end that is undefined is open. */
export type Range = [least: number | undefined, most: number | undefined];

export interface Filter {
  slope: Range;
  /** Clockwise from the first to the second, so it may pass through north. */
  bearing: Range;
  size: Range;
  facets: boolean;
}

function within(value: number | undefined, [least, most]: Range): boolean {
  if (least === undefined && most === undefined) return true;
  return value !== undefined && value >= (least ?? -Infinity) && value <= (most ?? Infinity);
}

export function passes(face: Face, { slope, bearing, size, facets }: Filter): boolean {
  const [from = 0, to = 360] = bearing;
  return (
    (facets || !face.curved) &&
    within(face.slope, slope) &&
    within(face.size, size) &&
    (from > to
      ? within(face.bearing, [from, 360]) || within(face.bearing, [0, to])
      : within(face.bearing, bearing))
  );
}
