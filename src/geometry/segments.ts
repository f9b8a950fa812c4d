// The connected parts of a line in 2D, from a sample of its points.
import type { Segment } from '../types.js';
import { quantile } from './quantile.js';
import { STRAY_SHARE } from './spacing.js';

/** Gaps between random points are exponential, so one of ln(count) plus this many mean gaps is all but never chance. */
const BREAK_MARGIN = 9;
/** How many gaps on each side give the local mean. */
const NEIGHBOURS = 24;
const FEWEST_POINTS = 4;
/** A small piece this many times sparser than the line is strays. */
const STRAY_CONTRAST = 8;

/** `places` are distances along the line, and are sorted here. Each stands for `weight` points. Longest first. */
export function findSegments(
  places: Float64Array,
  lift: (place: number) => number[],
  weight: number,
  leastGap: number,
): Segment[] {
  if (places.length === 0) return [];
  places.sort();
  // Repeated points leave no gap. `after[i]` is the place that follows gap i.
  const gaps: number[] = [],
    after: number[] = [];
  for (let i = 1; i < places.length; i++) {
    if (places[i] === places[i - 1]) continue;
    gaps.push(places[i] - places[i - 1]);
    after.push(i);
  }
  const meanGap = (some: number[]): number => quantile(some.length, (i) => some[i], 0.5) / Math.LN2;
  const typical = meanGap(gaps);
  const factor = Math.log(gaps.length) + BREAK_MARGIN;
  const least = Math.max(factor * typical, leastGap);
  const pieces: { from: number; to: number; count: number; distinct: number }[] = [];
  for (let i = 0, first = 0; i <= gaps.length; i++) {
    if (
      i < gaps.length &&
      (gaps[i] <= least ||
        gaps[i] <= factor * meanGap(gaps.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)))
    ) {
      continue;
    }
    const start = first > 0 ? after[first - 1] : 0,
      end = i < gaps.length ? after[i] : places.length;
    pieces.push({
      from: places[start],
      to: places[end - 1],
      count: end - start,
      distinct: i - first + 1,
    });
    first = i + 1;
  }
  const most = Math.max(...pieces.map(({ count }) => count));
  return pieces
    .filter(
      ({ from, to, count, distinct }) =>
        count === most ||
        (distinct >= FEWEST_POINTS &&
          (count > STRAY_SHARE * places.length || to - from < STRAY_CONTRAST * typical * distinct)),
    )
    .map(({ from, to, count }) => ({
      start: lift(from),
      end: lift(to),
      length: to - from,
      count: Math.round(count * weight),
    }))
    .sort((a, b) => b.length - a.length);
}
