import type { Points } from '../../../types.js';
import type { Reading } from '../reading.js';

/** What rasters write in an empty cell. Beyond `HUGE` lie the limits of f32 and Surfer's blank. */
const MARKS = [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -32767, -32768, -99999, -999999]
  .concat([-9999999, -2147483647, -2147483648])
  .concat([9999, 32767, 65535, 99999]);
const HUGE = 1e38;
const MOST_MARKS = 4;
/** A mark that comes nearer than this share of the other heights' range may be a true height. */
const LEAST_GAP = 0.25;

const isMark = (value: number): boolean =>
  Math.abs(value) >= HUGE || MARKS.some((mark) => Math.abs(value / mark - 1) < 1e-7);

/** The range of the finite heights that lie between `above` and `below`. */
function heightRange({ positions, dim }: Points, above: number, below: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = dim - 1; at < positions.length; at += dim) {
    const height = positions[at];
    if (height < low && height > above && height < below) low = height;
    if (height > high && height > above && height < below) high = height;
  }
  return [low, high];
}

/** Whether the lowest or the highest height was such a mark. */
function blankEnds(reading: Reading, points: Points): boolean {
  const { positions, dim } = points;
  const ends = heightRange(points, -Infinity, Infinity);
  const [above, below] = [
    isMark(ends[0]) ? ends[0] : -Infinity,
    isMark(ends[1]) ? ends[1] : Infinity,
  ];
  const marks = [...new Set([above, below])].filter(Number.isFinite);
  if (marks.length === 0) return false;
  let blanked = false;
  const [low, high] = heightRange(points, above, below);
  for (const mark of marks) {
    // With no other height to go by, as in the empty first rows of a stream, only a depth that is nowhere counts.
    const apart =
      low > high
        ? mark <= -9999 || mark >= HUGE
        : Math.max(low - mark, mark - high) > LEAST_GAP * (high - low);
    if (!apart) continue;
    blanked = true;
    for (let at = dim - 1; at < positions.length; at += dim)
      if (positions[at] === mark) positions[at] = NaN;
    reading.warnOnce(
      `Took the height ${Number(mark.toPrecision(10))} to mean no data, as rasters do. Such points get no plane.`,
    );
  }
  return blanked;
}

/** Turns heights such as -9999 to NaN, where they stand apart from the rest. A mosaic of rasters may have several marks. */
export function blankNoData(reading: Reading, points: Points): void {
  if (points.dim > 3) return;
  for (let round = 0; round < MOST_MARKS; round++) if (!blankEnds(reading, points)) return;
}
