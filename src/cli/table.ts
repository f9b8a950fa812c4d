import { crsCode } from '../io/write/csv.js';
import { totalLength } from '../io/write/planes-csv.js';
import type { CoordinateSystem, FitResult, Hyperplane } from '../types.js';
import { printable } from './terminal.js';

/** About a screenful. */
const MOST_ROWS = 40;

/** The result as people read it: a row for each of the largest planes, then what ran. */
export function formatResult(result: FitResult): string {
  const { dim, hyperplanes, edges, labels, invalid, backend, adapter, reason, sweep, stats } =
    result;
  const noun = dim === 2 ? 'line' : dim === 3 ? 'plane' : 'hyperplane';
  const unlabelled = hyperplanes.reduce((rest, plane) => rest - plane.count, labels.length);
  const rest = `${grouped(unlabelled)} (${percent(unlabelled, labels.length)}) on none${invalid ? `, ${grouped(invalid)} of them invalid` : ''}`;
  const summary = hyperplanes.length
    ? `${counted(hyperplanes.length, noun)} in ${counted(labels.length, 'point')}; ${rest}`
    : `No ${noun}s in ${counted(labels.length, 'point')}${reason ? `: ${reason}` : ''}`;
  const facets = hyperplanes.filter(({ curved }) => curved).length;
  const time = stats.ms < 1000 ? `${stats.ms.toFixed(0)} ms` : `${(stats.ms / 1000).toFixed(1)} s`;
  const blocks = [
    hyperplanes.length > 0 && planeTable(dim, hyperplanes.slice(0, MOST_ROWS), noun),
    hyperplanes.length > MOST_ROWS &&
      `These are the ${MOST_ROWS} largest. For all ${grouped(hyperplanes.length)}, add -o planes.csv${dim === 3 ? ', -o faces:faces.csv' : ''} or --json.`,
    sweep &&
      aligned([
        [`${noun}s`, 'cost', 'BIC'],
        ...sweep.map(({ planes, cost, bic }) => [`${planes}`, cost.toPrecision(6), bic.toFixed(1)]),
      ]),
    [
      edges?.length ? `${summary}; ${counted(edges.length, 'edge')}` : summary,
      `Method ${result.method}, backend ${backend}${adapter ? `, adapter ${adapter}` : ''}, ${time}`,
      facets > 0 && `Curved surfaces give ${counted(facets, 'facet')}; --no-facets leaves them out`,
      result.crs && crsLine(result.crs),
      ...(result.notes ?? []).map(
        (note) => `Note: ${oneLine(note).replace('set up to', 'add --up')}`,
      ),
    ]
      .filter(Boolean)
      .join('\n'),
  ];
  return `${printable(blocks.filter(Boolean).join('\n\n'))}\n`;
}

/** A name from a user's file must not pass for lines of ours. */
const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

function crsLine(crs: CoordinateSystem): string {
  const { name, planUnit, heightUnit } = crs;
  const system = [crsCode(crs), name].filter(Boolean).join(' ');
  return oneLine(
    [
      `Coordinate system ${system || 'unnamed'}`,
      planUnit && `unit ${planUnit.name}`,
      heightUnit && heightUnit.name !== planUnit?.name && `unit of heights ${heightUnit.name}`,
    ]
      .filter(Boolean)
      .join('; '),
  );
}

function planeTable(dim: number, hyperplanes: Hyperplane[], noun: string): string {
  // Lengths show down to a tenth of the typical noise, whatever the unit, and with no noise to a millionth of the largest offset.
  const middle = hyperplanes.map((plane) => plane.rms).sort((a, b) => a - b)[
    hyperplanes.length >> 1
  ];
  const largest =
    hyperplanes.reduce((most, plane) => Math.max(most, Math.abs(plane.offset)), 0) || 1;
  const decimals = decimalsFor(middle > 1e-12 * largest ? middle : 1e-5 * largest, 2);
  const size = (
    measure: (plane: Hyperplane) => number | undefined,
  ): ((plane: Hyperplane) => string) => {
    const most = hyperplanes.reduce((value, plane) => Math.max(value, measure(plane) ?? 0), 0);
    return (plane) => fixed(measure(plane), decimalsFor(most || 1, 4));
  };
  const columns: [string, (plane: Hyperplane, label: number) => string][] = [
    [noun, (_, label) => `${label}`],
    ['points', (plane) => grouped(plane.count)],
    ['normal', (plane) => plane.normal.map((value) => fixed(value, 4).padStart(7)).join(' ')],
    ['offset', (plane) => fixed(plane.offset, decimals)],
    ['rms', (plane) => fixed(plane.rms, decimals)],
  ];
  if (dim === 2) columns.push(['length', size(totalLength)]);
  if (dim === 3) {
    columns.push(
      ['area', size((plane) => plane.area)],
      ['slope', (plane) => fixed(plane.slope, 1)],
      // A level plane faces nowhere.
      [
        'dipdir',
        (plane) =>
          (plane.slope ?? 0) < 0.5 ? '-' : fixed(Math.round(plane.dipDirection ?? 0) % 360, 0),
      ],
    );
  }
  if (hyperplanes.some((plane) => plane.curved))
    columns.push(['curved', (plane) => (plane.curved ? 'yes' : 'no')]);
  return aligned([
    columns.map(([name]) => name),
    ...hyperplanes.map((plane, label) => columns.map(([, cell]) => cell(plane, label))),
  ]);
}

function aligned(rows: string[][]): string {
  const widths = rows[0].map((_, k) =>
    rows.reduce((width, row) => Math.max(width, row[k].length), 0),
  );
  return rows.map((row) => row.map((cell, k) => cell.padStart(widths[k])).join('  ')).join('\n');
}

/** How many decimals show `value` to so many significant digits. */
function decimalsFor(value: number, digits: number): number {
  return Math.min(20, Math.max(0, digits - 1 - Math.floor(Math.log10(value))));
}

function fixed(value: number | undefined, decimals: number): string {
  return value?.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') ?? '-';
}

function percent(part: number, whole: number): string {
  return `${((100 * part) / (whole || 1)).toFixed(1)}%`;
}

function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
