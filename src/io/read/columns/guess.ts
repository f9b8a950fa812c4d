// What the values say about columns whose names say nothing.
import type { Job } from '../job.js';

/** The first values of each column, with NaN for what is no number. */
export type Sample = readonly (readonly number[])[];

export const isWhole = (values: readonly number[]): boolean =>
  values.every((value) => Number.isInteger(value) || Number.isNaN(value));

/** Point numbers are whole and rise, as the coordinates beside them do not. */
function startsWithPointNumbers([first, ...others]: readonly number[], sample: Sample): boolean {
  const numbers = sample[first];
  const rising =
    numbers.length > 1 && numbers.every((value, row) => row === 0 || value > numbers[row - 1]);
  const counting =
    numbers.length > 3 &&
    numbers[0] >= 0 &&
    numbers[0] <= 1 &&
    numbers.every((value, row) => value === numbers[0] + row);
  return (
    isWhole(numbers) &&
    (counting || (rising && others.slice(0, 2).every((column) => !isWhole(sample[column]))))
  );
}

/** Two or three columns are plain. Of more, the rest are far more often intensity or colour than dimensions. */
export function guessCoordinates(open: readonly number[], sample?: Sample): number[] {
  const skipped = open.length > 3 && sample && startsWithPointNumbers(open, sample) ? 1 : 0;
  return open.slice(skipped, skipped + 3);
}

/** Finds the normals and colours that follow the coordinates in a table with no header. */
export function guessAttributes(
  { notes }: Job,
  coordinates: readonly number[],
  sample: Sample,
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
