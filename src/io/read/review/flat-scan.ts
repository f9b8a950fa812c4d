import type { Points } from '../../../types.js';
import type { Reading } from '../reading.js';

/** The value that every point has on an axis, if there is one. */
function constantOn({ positions }: Points, axis: number): number | undefined {
  let [value, count] = [NaN, 0];
  for (let at = axis; at < positions.length; at += 3) {
    if (Number.isNaN(positions[at])) continue;
    if (count++ > 0 && positions[at] !== value) return undefined;
    value = positions[at];
  }
  // Three points or fewer are level by chance.
  return count > 3 || (axis === 2 && value === 0) ? value : undefined;
}

/** Most formats store a 2D scan with a constant z. The file cannot say that it was 2D, so it stays 3D. */
export function noteFlatScan(reading: Reading, points: Points): void {
  if (points.dim !== 3) return;
  for (const axis of [2, 1, 0]) {
    const value = constantOn(points, axis);
    if (value === undefined) continue;
    const columns = reading.axes.filter((_, k) => k !== axis);
    reading.notes.push(
      `Every ${'xyz'[axis]} is ${Number(value.toPrecision(7))}, so the points lie in one plane. ` +
        `To find lines in 2D, set ${reading.nameOf('columns')} to ${columns.join(',')}.`,
    );
    reading.suggested = { columns };
    return;
  }
}
