// Finds where a table's points start, and what the lines above them say.
import { findAxes, findSeries, plainName } from '../columns/names.js';
import { faultAt, plural } from '../faults.js';
import type { Reading } from '../reading.js';
import { countKind, type Dialect, type Row } from './dialect.js';

export interface Heading {
  /** A name, or '', for every column. */
  names: string[];
  /** The row that gave the names. */
  header?: Row;
  /** The lines above the first point. */
  skippedLines: number;
  /** A lone whole number just above the points, as PTS has. */
  promised?: number;
}

export const DECIMAL_COMMAS =
  'If the numbers have decimal commas, separate the columns with semicolons or tabs.';

export const isCount = (cells: readonly string[]): boolean =>
  cells.length === 1 && /^\d+$/.test(cells[0]);

/** The ways to split a row into names. A comment or an aligned header need not follow the table's delimiter. */
function spellings({ text, cells }: Row): string[][] {
  const bare = text.replace(/^(#+|%+|\/\/)\s*/, '');
  const splits = [bare, bare.replace(/^(columns|fields|format)\s*[:=]?\s/i, '')].flatMap((line) =>
    [/[,;|\t]/, /\s+(?![\s([])/, /\s{2,}|\t/].map((between) =>
      line
        .trim()
        .split(between)
        .map((name) => name.trim().replace(/^"|"$/g, '')),
    ),
  );
  return cells.length > 0 ? [cells, ...splits] : splits;
}

function namesCoordinates({ options: { columns = [] } }: Reading, names: string[]): boolean {
  const plain = names.map(plainName);
  const wanted = columns.map(String).filter((column) => !/^[\d-]+$/.test(column));
  return wanted.length > 0
    ? wanted.every((name) => plain.includes(plainName(name)))
    : !!(findAxes(plain) ?? findSeries(plain));
}

/** The nearest row above the points that names the coordinates, with its names in line with the cells. */
function findNamedHeader(
  reading: Reading,
  above: Row[],
  dialect: Dialect,
): { header: Row; names: string[] } | undefined {
  const { delimiter, typical, narrowest: width, widest } = dialect;
  const candidates = above
    .slice(-100)
    .reverse()
    .flatMap((header) =>
      spellings(header)
        .filter((names) => namesCoordinates(reading, names))
        .map((names) => ({ header, names })),
    );
  const fitting = candidates.find(
    ({ header, names }) =>
      names.length >= width &&
      (names.length <= widest || (delimiter !== ' ' && names === header.cells)),
  );
  if (fitting) return fitting;
  // A sentence that mentions x and y is no header.
  const misfit = candidates.find(
    ({ header, names }) =>
      header.cells.length > 0 &&
      (names.length < width || namesCoordinates(reading, names.slice(0, 3))),
  );
  if (!misfit || reading.options.columns?.every((column) => /^[\d-]+$/.test(String(column))))
    return undefined;
  const { header, names } = misfit;
  // R writes a row's name before its cells, and no name above it.
  const rowNames = typical.every(
    ({ cells, kinds, text }, row) =>
      kinds[0] === 'text' || cells[0] === String(row + 1) || /^"\d+"[^"]*$/.test(text),
  );
  if (names.length === width - 1 && rowNames && typical.length > 1) {
    reading.notes.push(
      `Took the first column as the names of the rows, since line ${header.line} names one column too few.`,
    );
    return { header, names: ['', ...names] };
  }
  const remedy =
    `Name every column, or pick the coordinates by position with ${reading.nameOf('columns')}.` +
    (delimiter === ',' ? ` ${DECIMAL_COMMAS}` : '');
  const cause = `the row has ${plural(width, 'value')}, but line ${header.line} names ${names.length}`;
  throw faultAt(reading.source, 'line', typical[0].line, cause, remedy);
}

/** pandas names the columns of a bare array 0, 1, 2, and writes even whole floats with a decimal mark. */
function isNumberedHeader({ cells }: Row, { typical }: Dialect): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells;
  return (
    names.every((name, k) => name === String(k)) &&
    typical.length > 1 &&
    typical
      .slice(1)
      .every((row) => row.cells.slice(-names.length).every((cell) => /\d[.,e]/.test(cell)))
  );
}

export function findHeading(reading: Reading, dialect: Dialect): Heading {
  const { rows, typical, narrowest: width, widest } = dialect;
  const numeric = Array.from({ length: width }, (_, column) => column).filter(
    (column) =>
      2 * typical.filter(({ kinds }) => kinds[column] === 'text').length <= typical.length - 1,
  );
  const strays = ({ kinds }: Row): number =>
    numeric.filter((column) => kinds[column] === 'text').length;
  const clean = rows.indexOf(typical.find((row) => strays(row) === 0) ?? typical[0]);
  const above = rows.slice(0, clean);
  const named = findNamedHeader(reading, above, dialect);

  const isAsWide = ({ cells }: Row): boolean => cells.length >= width && cells.length <= widest;
  // A faulty row at the top is still a point: it must be reported, not passed over as a title.
  const isPoint = (row: Row): boolean => {
    const numbers = countKind(row, 'number');
    if (row.cells.length === 0 || isCount(row.cells)) return false;
    if (countKind(row, 'text') === 0)
      return numbers > 0 || !row.cells.every((cell) => /^-*$/.test(cell));
    return numbers > 0 && (named ? strays(row) <= numbers : isAsWide(row) && strays(row) <= 1);
  };
  const isWords = (row: Row): boolean =>
    row.cells.length >= width && countKind(row, 'number') === 0 && strays(row) > 0;
  const words = above.filter((row) => isWords(row) && (isAsWide(row) || dialect.delimiter !== ' '));
  // Of a row of names and a row of units below it, the names.
  const isUnits = ({ cells }: Row): boolean =>
    cells.every((cell) => /^([[(].*[\])]|[mck]?m|ft|-|)$/.test(cell));
  const header = named?.header ?? words.findLast((row) => !isUnits(row));
  const below = header ? above.indexOf(header) + 1 : 0;
  const early = above.findIndex((row, index) => index >= below && isPoint(row));
  let first = early < 0 ? clean : early;
  if (!header && isNumberedHeader(rows[first], dialect)) {
    reading.notes.push(`Took line ${rows[first++].line} as a header that numbers the columns.`);
  }

  const skipped = rows.slice(0, first).filter((row) => row !== header && row.cells.length > 0);
  const counted =
    skipped.length > 0 && isCount(skipped[skipped.length - 1].cells) ? skipped.pop() : undefined;
  const titles = skipped.filter(
    (row) => countKind(row, 'text') > 0 && countKind(row, 'number') > 1,
  );
  if (titles.length > 0)
    reading.notes.push(
      `Took the points to start on line ${rows[first].line}, and passed over the lines above.`,
    );
  const names = named?.names ?? header?.cells ?? [];
  return {
    names: Array.from(
      { length: Math.max(widest, names.length) },
      (_, column) => names[column] ?? '',
    ),
    header,
    skippedLines: rows[first].line - 1,
    promised: counted && Number(counted.cells[0]),
  };
}
