// In 2D, makes segments that meet share their corner.
import type { Hyperplane, Segment } from '../types.js';

/** In mean gaps between points, and in noise deviations over the sine of the angle: how far an end may be from a corner. */
const [GAP_REACH, NOISE_REACH] = [6, 4];
/** Of a segment's length. */
const MOST_CHANGE = 0.25;
/** Lines nearer to parallel than this sine (3 degrees) cross at no definite place. */
const LEAST_SINE = 0.05;

const gap = (p: number[], q: number[]): number =>
  Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2);

/** Moves each end to the nearest place where its line crosses another's segment, or all but does. */
export function joinSegments(lines: Hyperplane[]): void {
  const moves = new Map<number[], { corner: number[]; distance: number; shared: boolean }>();
  const meet = (one: Hyperplane, two: Hyperplane): void => {
    const [[a, b], [c, d]] = [one.normal, two.normal];
    const sine = a * d - b * c;
    if (Math.abs(sine) < LEAST_SINE) return;
    const [x, y] = one.centroid;
    const along = (c * (two.centroid[0] - x) + d * (two.centroid[1] - y)) / sine;
    const corner = [x - b * along, y + a * along];
    const blur = (NOISE_REACH * Math.max(one.noise, two.noise)) / Math.abs(sine);
    const endNear = ({ start, end, length, count }: Segment): number[] | undefined => {
      const nearer = gap(start, corner) < gap(end, corner) ? start : end;
      const reach = Math.min(MOST_CHANGE * length, (GAP_REACH * length) / count + blur);
      return gap(nearer, corner) <= reach ? nearer : undefined;
    };
    const holds = ({ start, end, length }: Segment): boolean =>
      Math.max(gap(start, corner), gap(end, corner)) <= length;
    const offer = (line: Hyperplane, other: Hyperplane): void => {
      for (const segment of line.segments ?? []) {
        const end = endNear(segment);
        if (!end) continue;
        const shared = !!other.segments?.some(endNear);
        if (!shared && !other.segments?.some(holds)) continue;
        const [distance, best] = [gap(end, corner), moves.get(end)];
        if (!best || (shared === best.shared ? distance < best.distance : shared))
          moves.set(end, { corner, distance, shared });
      }
    };
    offer(one, two);
    offer(two, one);
  };
  const boxes = lines
    .filter(({ curved, segments }) => !curved && segments?.length)
    .map((line) => {
      const ends = (line.segments ?? []).flatMap(({ start, end }) => [start, end]);
      const pad = MOST_CHANGE * (line.segments as Segment[])[0].length;
      const [xs, ys] = [0, 1].map((k) => ends.map((end) => end[k]));
      const [left, right] = [Math.min(...xs) - pad, Math.max(...xs) + pad];
      return { line, left, right, bottom: Math.min(...ys) - pad, top: Math.max(...ys) + pad };
    })
    .sort((p, q) => p.left - q.left);
  boxes.forEach((p, i) => {
    for (let k = i + 1; k < boxes.length && boxes[k].left <= p.right; k++)
      if (boxes[k].bottom <= p.top && p.bottom <= boxes[k].top) meet(p.line, boxes[k].line);
  });
  for (const [end, { corner }] of moves) end.splice(0, 2, ...corner);
  for (const { segments = [] } of lines) {
    for (const segment of segments) segment.length = gap(segment.start, segment.end);
    segments.sort((p, q) => q.length - p.length);
  }
}
