// What may help a caller to read a 3D result, though nothing has gone wrong.
import { heightScale, type Setting } from '../geometry/orientation.js';
import type { Hyperplane } from '../types.js';

/** The cosine of 10 degrees. */
const LEVEL = 0.985;
/** Of the largest plane's points: any smaller level plane is no sign that z is up. */
const LEAST_FLOOR = 0.15;

/** The axis that looks like up, where the largest plane is level by it and no large plane is level by z. */
export function likelyUp(planes: readonly Hyperplane[]): 'x' | 'y' | undefined {
  const [largest] = planes;
  const isFloor = ({ normal, count }: Hyperplane): boolean =>
    count >= LEAST_FLOOR * largest.count && Math.abs(normal[2]) > LEVEL;
  if (!largest || planes.some(isFloor)) return undefined;
  return (['x', 'y'] as const).find((_, k) => Math.abs(largest.normal[k]) > LEVEL);
}

export function notesOn(planes: readonly Hyperplane[], { up, crs }: Setting): string[] {
  const notes: string[] = [];
  // A map's z is up.
  const axis = up || crs ? undefined : likelyUp(planes);
  if (axis)
    notes.push(
      `Slopes take z as up, but no large plane is level, and the largest is square to ${axis}. If it is a floor, set up to ${axis} or -${axis}`,
    );
  if (heightScale(crs) !== 1)
    notes.push(
      `The unit of z is the ${crs?.heightUnit?.name}, and of x and y the ${crs?.planUnit?.name}. Slopes, areas and lengths are true, in the latter; coordinates and distances from planes are as in the data`,
    );
  return notes;
}
