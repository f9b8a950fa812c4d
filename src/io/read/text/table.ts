// CSV, TSV, XYZ, PTS and TXT.
import { allWhole, type ColumnHeads } from '../columns/guess.js';
import { chooseColumns, type ColumnLayout } from '../columns/layout.js';
import { isMatrixOfHeights } from '../columns/matrix.js';
import { extensionOf } from '../detect.js';
import { CORRECT_ROW, cutShort, faultAt, plural, quote } from '../faults.js';
import { Reading } from '../reading.js';
import type { ReadPoints } from '../sink.js';
import { detectDialect, detectStyle, type Dialect, type Row } from './dialect.js';
import { textBlocks } from './encoding.js';
import { DECIMAL_COMMAS, findHeading, type Heading, isCount } from './heading.js';
import { RaggedRows } from './ragged.js';
import { RowReader } from './rows.js';
import { RowScanner } from './scanner.js';
import { type NumberStyle, parseSpelled } from './spelling.js';

async function sniff({ source }: Reading): Promise<Dialect> {
  const { bytes, fraction } = (await textBlocks(source).next()).value;
  const dialect = detectDialect(bytes, fraction === 1);
  if (dialect.typical.length > 0) return dialect;
  const remedy =
    'Put each point on a line of its own, with commas, semicolons, tabs or spaces between its coordinates.';
  throw faultAt(
    source,
    'line',
    dialect.rows.at(-1)?.line ?? 1,
    'found no points: no row up to here has two numbers',
    remedy,
  );
}

/** Decimal commas between comma delimiters split each number into a whole part and a fraction, which has no sign. */
function refuseSplitNumbers(reading: Reading, rows: Row[], sample: ColumnHeads): void {
  if (sample.length < 4 || sample.length % 2 || !sample.every(allWhole)) return;
  const padded = (parity: number): boolean =>
    rows.some(({ cells }) => cells.some((cell, k) => k % 2 === parity && /^0\d/.test(cell)));
  const signed = sample.map((values) => values.some((value) => value < 0));
  const signsAlternate = signed.every((hasSign, k) => hasSign === (k % 2 === 0));
  if (signed.some((hasSign, k) => hasSign && k % 2) || padded(0) || !(padded(1) || signsAlternate))
    return;
  const remedy = `${DECIMAL_COMMAS} If not, pick the coordinates with ${reading.nameOf('columns')}.`;
  throw faultAt(
    reading.source,
    'line',
    rows[0].line,
    'the commas may separate columns or be decimal marks',
    remedy,
  );
}

/** A coordinate with a unit or a second kind of delimiter stuck to it counts as text, and the points would lose a dimension. */
function refuseLostColumn(
  reading: Reading,
  { line, cells, kinds }: Row,
  { coordinates }: ColumnLayout,
): void {
  const end = coordinates.length < 3 ? cells.length : coordinates[2];
  const lost = cells
    .slice(0, end)
    .findIndex(
      (cell, k) =>
        kinds[k] === 'text' && /^[-+]?\d+([.,]\d+)?\s*([,;|](?!\d)|([mc]?m|ft)$)/.test(cell),
    );
  if (lost < 0) return;
  const remedy = `Use one kind of delimiter and no units, or pick the coordinates with ${reading.nameOf('columns')}.`;
  throw faultAt(
    reading.source,
    'line',
    line,
    `${quote(cells[lost])} in column ${lost + 1} is not a number`,
    remedy,
  );
}

/** Whether a row could hold each coordinate as a whole part and a fraction. */
const isSplit = (rows: RowScanner, coordinates: number[]): boolean =>
  coordinates.every((_, k) => {
    const cell = Math.min(...coordinates) + 2 * k;
    return /^-?\d+,\d+$/.test(`${rows.text(cell)},${rows.text(cell + 1)}`);
  });

function interpret(
  reading: Reading,
  { delimiter, typical }: Dialect,
  heading: Heading,
): { layout: ColumnLayout; style: NumberStyle } {
  const { names, header, skippedLines } = heading;
  const rows = typical.filter(({ line }) => line > skippedLines);
  const sampleIn = (mark: NumberStyle['mark']): ColumnHeads =>
    names.map((_, column) =>
      rows.map(({ cells }) => parseSpelled(cells[column] ?? '', { mark, certain: true }) ?? NaN),
    );
  // Only the coordinates may decide the decimal mark, so they are first found with either mark allowed.
  const [asPoint, asComma] = [sampleIn('.'), sampleIn(',')];
  const rough = asPoint.map((values, k) =>
    values.map((value, row) => (Number.isNaN(value) ? asComma[k][row] : value)),
  );
  if (!reading.options.columns && isMatrixOfHeights(names, rough))
    reading.refuseFile(
      `its ${names.length} columns look like a grid of heights, not a list of points`,
      `To read it as one, set ${reading.nameOf('format')} to grid. If it does list points, pick their coordinates with ${reading.nameOf('columns')}.`,
    );
  const style = detectStyle(
    reading.source,
    delimiter,
    rows,
    chooseColumns(new Reading(reading.source, reading.options), names, rough).coordinates,
  );
  if (style.mark === ',' && !style.certain)
    reading.notes.push(
      'Took the commas in the numbers as decimal marks, not as thousands separators.',
    );
  const sample = style.mark === '.' ? asPoint : asComma;
  if (delimiter === ',' && !header && !reading.options.columns)
    refuseSplitNumbers(reading, rows, sample);
  const layout = chooseColumns(reading, names, sample);
  if (!header && !reading.options.columns) refuseLostColumn(reading, rows[0], layout);
  return { layout, style };
}

export async function readTextTable(reading: Reading): Promise<ReadPoints> {
  const { source } = reading;
  const dialect = await sniff(reading);
  const heading = findHeading(reading, dialect);
  const { layout, style } = interpret(reading, dialect, heading);
  const dim = layout.coordinates.length;
  const needed = Math.max(...layout.coordinates) + 1;
  const least = Math.max(dialect.narrowest, needed);
  const most = heading.names.length;
  const rows = new RowScanner(dialect.delimiter, style, heading.skippedLines);
  const reader = new RowReader(reading, rows, layout);
  const [firstColumn] = layout.coordinates;
  let { promised } = heading;
  let sized = false;

  /** Files joined end to end repeat their header, and a PTS file has a count before each scan. */
  const isInterlude = (): boolean => {
    const cells = rows.cells().slice(0, rows.filled);
    if (promised === undefined || !isCount(cells) || reader.sink.count < promised)
      return rows.rowText() === heading.header?.text;
    promised += Number(cells[0]);
    return true;
  };
  // A row that sums up the others says so in place of a point's number or name.
  const labelColumns = [...new Set([0, dialect.typical[0].kinds.indexOf('text')])].filter(
    (column) => column >= 0 && column < least && !layout.coordinates.includes(column),
  );
  const isSummary = (column: number): boolean =>
    rows.startsWithLetter(column) &&
    /^((grand |sub)?total|sum|average|mean):?$/i.test(rows.text(column));
  const refuseRow = (line: number, values: number): never => {
    const remedy = values > most && dialect.delimiter === ',' ? DECIMAL_COMMAS : CORRECT_ROW;
    const cause = `the row has ${plural(values, 'value')} where the others have ${least}`;
    throw faultAt(source, 'line', line, cause, remedy);
  };
  const ragged = new RaggedRows();
  let shortest = least;
  const takeOddRow = (): void => {
    const { line, count, filled, terminated } = rows;
    if (count < shortest && !terminated)
      throw faultAt(source, 'line', line, 'the file is cut short: its last row is incomplete');
    // A further number beside two unnamed ones may be a z, and twice the numbers may be split at decimal commas.
    const unclear =
      filled > most &&
      ((dim < 3 && !heading.header && !reading.options.columns) ||
        (dialect.delimiter === ',' && filled >= most + dim && isSplit(rows, layout.coordinates)));
    if (count < needed || unclear) refuseRow(line, filled);
    shortest = Math.min(shortest, count);
    ragged.add({ point: reader.sink.count, line, values: filled });
    reader.take();
  };

  await rows.scan(reading, (fraction) => {
    while (rows.next()) {
      if (rows.filled === 0) continue;
      const fits =
        rows.count >= least && (rows.filled <= most || rows.spelled(least) === undefined);
      if ((!fits || (heading.header && rows.startsWithLetter(firstColumn))) && isInterlude())
        continue;
      if (labelColumns.length > 0 && labelColumns.some(isSummary))
        reading.notes.push(`Left out line ${rows.line}, which sums up the others.`);
      else if (fits) reader.take();
      else takeOddRow();
    }
    // The first block tells how many rows to expect, which saves growing the arrays again and again.
    if (!sized && fraction < 1)
      reader.sink.reserve(Math.ceil(reader.sink.count * (1.03 / fraction - 1)));
    sized = true;
  });

  const stray = ragged.findStray(reader.sink, dim);
  if (stray) refuseRow(stray.line, stray.values);
  const { count } = reader.sink;
  ragged.report(reading, count);
  if (promised !== undefined && promised !== count) {
    // Outside PTS, a lone number may be a title, such as a year.
    const kind = reading.options.format ?? extensionOf(source.name);
    if (promised > count && (kind === 'pts' || kind === ''))
      throw cutShort(source, 'line', rows.line, promised, count);
    reading.warnings.push(
      `The number above the points is ${promised}, but the file holds ${plural(count, 'point')}.`,
    );
  }
  return reader.finish(true);
}
