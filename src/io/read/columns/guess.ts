// What the values say about columns whose names say nothing.
import type { Reading } from '../reading.js';

/** The first values of each column, with NaN for what is no number. */
export type ColumnHeads = readonly (readonly number[])[];

export const allWhole = (values: readonly number[]): boolean =>
  values.every((value) => Number.isInteger(value) || Number.isNaN(value));

const finite = (values: readonly number[]): number[] => values.filter(Number.isFinite);

/** Eastings and northings lie far from 0, and close together. */
function isMapCoordinate(column: readonly number[]): boolean {
  const sizes = finite(column).map(Math.abs);
  const least = Math.min(...sizes);
  return sizes.length > 0 && least > 100_000 && Math.max(...sizes) < 1.5 * least;
}

/** A surveyor repeats a number now and then. A raster or a profile repeats a coordinate all the time. */
const isVaried = (column: readonly number[]): boolean =>
  2 * new Set(finite(column)).size > finite(column).length;

/** Point numbers may come in any order, and some may be names, which the sample holds as NaN. */
function startsWithPointNumbers(
  [first, ...others]: readonly number[],
  sample: ColumnHeads,
): boolean {
  const numbers = sample[first];
  const plan = others.slice(0, 2).map((column) => sample[column]);
  if (plan.length < 2 || numbers.length < 2) return false;
  if (plan.every(isMapCoordinate) && !isMapCoordinate(numbers) && isVaried(numbers)) {
    // Millimetres can be as large, but are whole on every axis, and seldom reach a northing's millions.
    const millions = plan.some((column) => Math.abs(finite(column)[0]) >= 1e6);
    if (allWhole(numbers) ? millions || !plan.some(allWhole) : millions && others.length > 2)
      return true;
  }
  if (others.length < 3 || !allWhole(numbers)) return false;
  const rising = finite(numbers).every((value, row, all) => row === 0 || value > all[row - 1]);
  const counting =
    numbers.length > 3 &&
    numbers[0] >= 0 &&
    numbers[0] <= 1 &&
    numbers.every((value, row) => value === numbers[0] + row);
  if (counting) return true;
  if (plan.some(allWhole)) return false;
  return rising || numbers.some(Number.isNaN) || (isVaried(numbers) && plan.every(isVaried));
}

/** Two or three columns are plain. Of more, the rest are far more often intensity or colour than dimensions. */
export function guessCoordinates(open: readonly number[], sample?: ColumnHeads): number[] {
  const skipped = sample && startsWithPointNumbers(open, sample) ? 1 : 0;
  return open.slice(skipped, skipped + 3);
}

/** Surveyors put northing before easting as often as not, and nothing in the numbers proves which. */
export function noteSurveyOrder(
  reading: Reading,
  columns: readonly number[],
  sample: ColumnHeads,
): void {
  const [first, second] = columns.map((column) => sample[column]);
  const [a, b] = [first, second].map((values) => Math.abs(finite(values)[0]));
  // In UTM and most national grids, the northing has seven digits and the easting six.
  const swapped = isMapCoordinate(first) && isMapCoordinate(second) && a >= 1e6 && b < 1e6;
  if (!swapped && columns[0] === 0) return;
  const [east, north, ...rest] = columns.map((column) => column + 1);
  reading.suggested = { columns: [north, east, ...rest] };
  (swapped ? reading.warnings : reading.notes).push(
    `Took column ${east} as x or easting and column ${north} as y or northing, which is a guess` +
      `${swapped ? `: column ${east} looks more like a northing` : ''}. ` +
      `If northing comes first, bearings are mirrored: set ${reading.nameOf('columns')} to ${reading.suggested.columns}.`,
  );
}

/** Finds the normals and colours that follow the coordinates in a table with no header. */
export function guessAttributes(
  { notes }: Reading,
  coordinates: readonly number[],
  sample: ColumnHeads,
): { normals?: number[]; colors?: number[] } {
  if (coordinates.length !== 3) return {};
  const triples: number[][] = [];
  for (let column = coordinates[2] + 1; column + 2 < sample.length; column++)
    triples.push([column, column + 1, column + 2]);
  const normals = triples.find(([x, y, z]) =>
    sample[x].every(
      (value, row) => Math.abs(Math.hypot(value, sample[y][row], sample[z][row]) - 1) < 0.01,
    ),
  );
  const isChannel = (column: number): boolean =>
    !normals?.includes(column) &&
    sample[column].every((value) => Number.isInteger(value) && value >= 0 && value <= 255);
  // Intensity comes before colour, as in PTS.
  const colors = triples.slice(0, normals ? 5 : 2).findLast((triple) => triple.every(isChannel));
  if (normals)
    notes.push(
      `Took columns ${normals[0] + 1} to ${normals[2] + 1} as normals, since they have unit length.`,
    );
  if (colors)
    notes.push(`Took columns ${colors[0] + 1} to ${colors[2] + 1} as red, green and blue.`);
  return { normals, colors };
}
