// Tells a table's delimiter and decimal mark from its first rows.
import { faultAt, quote } from '../faults.js';
import type { ByteSource } from '../source.js';
import { type Delimiter, RowScanner } from './scanner.js';
import { type NumberStyle, parseSpelled } from './spelling.js';

export type CellKind = 'number' | 'missing' | 'text';

export interface Row {
  line: number;
  text: string;
  /** None for a comment. Empty cells at the end are left out. */
  cells: string[];
  kinds: CellKind[];
}

export interface Dialect {
  delimiter: Delimiter;
  /** The first rows that are not empty. */
  rows: Row[];
  /** Those of them that look like points, and have the commonest `numbersEnd`. */
  typical: Row[];
  /** Cells in a typical row: without the words at its end, which may vary, and at most. */
  narrowest: number;
  widest: number;
}

/** In order of preference, where two fit equally well. */
const DELIMITERS: readonly Delimiter[] = ['\t', ';', '|', ' ', ','];
const POINT: NumberStyle = { mark: '.', certain: true };
const COMMA: NumberStyle = { mark: ',', certain: true };
const SAMPLE_ROWS = 400;

export const countKind = ({ kinds }: Row, wanted: CellKind): number =>
  kinds.filter((kind) => kind === wanted).length;

function kindOf(cell: string): CellKind {
  const value = parseSpelled(cell, POINT) ?? parseSpelled(cell, COMMA);
  return value === undefined ? 'text' : Number.isNaN(value) ? 'missing' : 'number';
}

function sampleRows(head: Uint8Array, whole: boolean, delimiter: Delimiter): Row[] {
  const scanner = new RowScanner(delimiter, POINT);
  scanner.feed(head, whole);
  const rows: Row[] = [];
  // Comments and rows of NaN, as an organised cloud may start with, say nothing and do not count.
  for (let telling = 0; telling < SAMPLE_ROWS && scanner.next();) {
    if (scanner.count > 0 && scanner.filled === 0) continue;
    const cells = scanner.cells().slice(0, scanner.filled);
    const row = { line: scanner.line, text: scanner.rowText(), cells, kinds: cells.map(kindOf) };
    if (row.text) rows.push(row);
    if (countKind(row, 'missing') < cells.length) telling++;
  }
  return rows;
}

const numbersEnd = ({ kinds }: Row): number => kinds.findLastIndex((kind) => kind !== 'text') + 1;

function typicalRows(rows: Row[]): Row[] {
  const byWidth = new Map<number, Row[]>();
  let best: Row[] = [];
  for (const row of rows) {
    if (countKind(row, 'number') < 2) continue;
    const group = byWidth.get(numbersEnd(row)) ?? [];
    byWidth.set(numbersEnd(row), group);
    if (
      group.push(row) > best.length ||
      (group.length === best.length && numbersEnd(row) > numbersEnd(best[0]))
    )
      best = group;
  }
  return best;
}

/** The delimiter that makes the most rows into points, and then leaves the least text in them. */
export function detectDialect(head: Uint8Array, whole: boolean): Dialect {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = sampleRows(head, whole, delimiter);
    const typical = typicalRows(rows);
    const numeric = rows.filter((row) => countKind(row, 'number') >= 2).length;
    const text = typical.reduce((sum, row) => sum + countKind(row, 'text'), 0) / typical.length;
    const [narrowest, widest] = [
      Math.min(...typical.map(numbersEnd)),
      Math.max(...typical.map(({ cells }) => cells.length)),
    ];
    return { dialect: { delimiter, rows, typical, narrowest, widest }, numeric, text };
  });
  // A title or a damaged row must not decide: delimiters that explain most rows are judged by how cleanly they do.
  const most = Math.max(...scored.map(({ numeric }) => numeric));
  const fitting = scored.filter(({ numeric }) => numeric > most / 2 || numeric === most);
  const cleanest = Math.min(...fitting.map(({ text }) => text));
  const clean = fitting.filter(({ text }) => !(text > cleanest + 0.5));
  const [best] = clean;
  // Tabs that only align the columns leave empty cells in some rows and not in others.
  const spaced = clean.find(({ dialect }) => dialect.delimiter === ' ')?.dialect;
  return best.dialect.delimiter === '\t' &&
    spaced &&
    spaced.typical.length > best.dialect.typical.length &&
    spaced.typical.length === most
    ? spaced
    : best.dialect;
}

/** Tells the decimal mark from the cells of `columns`. */
export function detectStyle(
  source: ByteSource,
  delimiter: Delimiter,
  rows: Row[],
  columns: number[],
): NumberStyle {
  let [points, commas] = [0, 0];
  const doubtful: { line: number; cell: string; column: number }[] = [];
  const bare = new Set<number>();
  for (const { line, cells, kinds } of rows) {
    for (const column of columns.filter((k) => kinds[k] === 'number')) {
      const cell = cells[column];
      const [asPoint, asComma] = [parseSpelled(cell, POINT), parseSpelled(cell, COMMA)];
      if (asComma === undefined) points++;
      else if (asPoint === undefined) commas++;
      else if (asPoint !== asComma) doubtful.push({ line, cell, column });
      else if (Math.abs(asPoint) >= 100) bare.add(column);
    }
  }
  if (points + commas > 0) return commas > points ? COMMA : POINT;
  // Every mark has exactly three digits after it. Beside whole numbers in the hundreds, it may well mark thousands.
  const unclear = doubtful.find(({ cell, column }) =>
    cell.includes(',')
      ? bare.has(column) || delimiter === ','
      : bare.has(column) && delimiter === ';',
  );
  if (unclear) {
    const cause = `${quote(unclear.cell)} may hold a decimal mark or a thousands separator`;
    const remedy =
      'Save the file with decimal points, commas between columns and no thousands separators.';
    throw faultAt(source, 'line', unclear.line, cause, remedy);
  }
  return { mark: doubtful.some(({ cell }) => cell.includes(',')) ? ',' : '.', certain: false };
}
