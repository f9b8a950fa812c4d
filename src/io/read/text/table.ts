// CSV, TSV, XYZ, PTS and TXT.
import { isWhole, type Sample } from '../columns/guess.js';
import { chooseColumns, type Layout } from '../columns/layout.js';
import { extensionOf } from '../detect.js';
import { cutShort, faultAt, plural } from '../faults.js';
import { Job } from '../job.js';
import type { ReadPoints } from '../sink.js';
import { detectDialect, detectStyle, type Dialect, type Row } from './dialect.js';
import { textBlocks } from './encoding.js';
import { DECIMAL_COMMAS, findHeading, type Heading, isCount } from './heading.js';
import { RowReader } from './rows.js';
import { RowScanner } from './scanner.js';
import { type NumberStyle, parseSpelled } from './spelling.js';

async function sniff({ source }: Job): Promise<Dialect> {
  const { bytes, fraction } = (await textBlocks(source).next()).value;
  const dialect = detectDialect(bytes, fraction === 1);
  if (dialect.typical.length > 0) return dialect;
  const remedy = 'Put each point on a line of its own, with commas, semicolons, tabs or spaces between its coordinates.';
  throw faultAt(source, 'line', dialect.rows.at(-1)?.line ?? 1, 'found no points: no row up to here has two numbers', remedy);
}

/** Decimal commas between comma delimiters split each number into a whole part and a fraction, which has no sign. */
function refuseSplitNumbers({ source }: Job, rows: Row[], sample: Sample): void {
  if (sample.length < 4 || sample.length % 2 || !sample.every(isWhole)) return;
  const some = (parity: number, pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell, k) => k % 2 === parity && pattern.test(cell)));
  if (some(1, /^-/) || some(0, /^0\d/) || !(some(1, /^0\d/) || (some(0, /^-/) && rows.length > 2))) return;
  const remedy = `${DECIMAL_COMMAS} If not, pick the coordinates with the columns option (--columns).`;
  throw faultAt(source, 'line', rows[0].line, 'the commas may separate columns or be decimal marks', remedy);
}

function interpret(job: Job, { delimiter, typical }: Dialect, { names, header, skippedLines }: Heading): { layout: Layout; style: NumberStyle } {
  const rows = typical.filter(({ line }) => line > skippedLines);
  const sampleIn = ({ mark }: NumberStyle): Sample =>
    names.map((_, column) => rows.map(({ cells }) => parseSpelled(cells[column] ?? '', { mark, certain: true }) ?? NaN));
  // Only the coordinates may decide the decimal mark, and finding them needs only to know which cells are numbers.
  const rough = names.map((_, column) => rows.map(({ cells, kinds }) =>
    (kinds[column] === 'number' ? (parseSpelled(cells[column].replace(/^([^.,]*),([^.,]*)$/, '$1.$2'), { mark: '.', certain: true }) ?? 0.5) : NaN)));
  const style = detectStyle(job.source, delimiter, rows, chooseColumns(new Job(job.source, job.options), names, rough).coordinates);
  if (style.mark === ',' && !style.certain) job.notes.push('Took the commas in the numbers as decimal marks, not as thousands separators.');
  const sample = sampleIn(style);
  if (delimiter === ',' && !header && !job.options.columns) refuseSplitNumbers(job, rows, sample);
  return { layout: chooseColumns(job, names, sample), style };
}

/** How many cells a row may have. A missing or extra one would shift the columns, so only trailing text may vary. */
function allowedWidths({ delimiter, typical }: Dialect, { names }: Heading, { coordinates }: Layout): { least: number; most: number } {
  const needed = Math.max(...coordinates) + 1;
  const mostly = (column: number): boolean => 2 * typical.filter(({ kinds }) => kinds[column] === 'text').length > typical.length;
  const firstText = typical[0].kinds.findIndex((_, column) => column >= needed && mostly(column));
  if (firstText < 0) return { least: Math.max(needed, typical[0].cells.length), most: names.length };
  return { least: firstText, most: delimiter === ' ' ? Infinity : names.length };
}

export async function readTextTable(job: Job): Promise<ReadPoints> {
  const { source } = job;
  const dialect = await sniff(job);
  const heading = findHeading(job, dialect);
  const { layout, style } = interpret(job, dialect, heading);
  const { least, most } = allowedWidths(dialect, heading, layout);
  const rows = new RowScanner(dialect.delimiter, style, heading.skippedLines);
  const reader = new RowReader(job, rows, layout);
  const [firstColumn] = layout.coordinates;
  let { promised } = heading;

  /** Files joined end to end repeat their header, and a PTS file has a count before each scan. */
  const isInterlude = (): boolean => {
    const cells = rows.cells().slice(0, rows.filled);
    if (promised === undefined || !isCount(cells) || reader.sink.count < promised) return rows.rowText() === heading.header?.text;
    promised += Number(cells[0]);
    return true;
  };
  await rows.scan(job, () => {
    while (rows.next()) {
      if (rows.filled === 0) continue;
      const fits = rows.count >= least && rows.filled <= most;
      if ((!fits || (heading.header && rows.startsWithLetter(firstColumn))) && isInterlude()) continue;
      if (fits) reader.take();
      else if (rows.count < least && !rows.terminated) throw faultAt(source, 'line', rows.line, 'the file is cut short: its last row is incomplete');
      else {
        const remedy = rows.filled > most && dialect.delimiter === ',' ? DECIMAL_COMMAS : 'Correct it, or start the line with # to leave it out.';
        throw faultAt(source, 'line', rows.line, `the row has ${plural(rows.filled, 'value')} where the others have ${dialect.typical[0].cells.length}`, remedy);
      }
    }
  });

  const { count } = reader.sink;
  if (promised !== undefined && promised !== count) {
    // Outside PTS, a lone number may be a title, such as a year.
    const kind = job.options.format ?? extensionOf(source.name);
    if (promised > count && (kind === 'pts' || kind === '')) throw cutShort(source, 'line', rows.line, promised, count);
    job.warnings.push(`The number above the points is ${promised}, but the file holds ${plural(count, 'point')}.`);
  }
  return reader.finish(true);
}
