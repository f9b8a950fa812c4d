import type { FitResult, Hyperplane } from '../../types.js';
import { utf8, type ByteChunks } from './bytes.js';
import { CRS_COLUMNS, crsCells, csvRow } from './csv.js';
import { axisNames, LABEL_FIELD } from './labelled.js';

type CsvColumn = [name: string, value: (plane: Hyperplane, label: number) => number | undefined];

/** A row a plane. The columns depend only on the dimension, so that tables of several fits can be stacked. */
export async function* encodePlanesCsv({ dim, hyperplanes, crs }: FitResult): ByteChunks {
  const vector = (name: 'normal' | 'centroid'): CsvColumn[] =>
    axisNames(dim).map((axis, k) => [`${name}_${axis}`, (plane) => plane[name][k]]);
  const columns: CsvColumn[] = [
    [LABEL_FIELD, (_, label) => label],
    ['count', (plane) => plane.count],
    ...vector('normal'),
    ['offset', (plane) => plane.offset],
    ...vector('centroid'),
    ['rms', (plane) => plane.rms],
    ['noise', (plane) => plane.noise],
    ['normal_error', (plane) => plane.standardError.normal],
    ['offset_error', (plane) => plane.standardError.offset],
    ['position_error', (plane) => plane.standardError.position],
  ];
  if (dim === 2)
    columns.push(['segments', (plane) => plane.segments?.length], ['length', totalLength]);
  if (dim === 3) {
    columns.push(
      ['patches', (plane) => plane.patches?.length],
      ['area', (plane) => plane.area],
      ['slope', (plane) => plane.slope],
      ['dip_direction', (plane) => plane.dipDirection],
    );
  }
  columns.push(['curved', ({ curved }) => (curved === undefined ? curved : Number(curved))]);
  columns.push(['flatness', (plane) => plane.flatness]);
  const rows = [
    [...columns.map(([name]) => name), ...CRS_COLUMNS],
    ...hyperplanes.map((plane, label) => [
      ...columns.map(([, value]) => value(plane, label)),
      ...crsCells(crs),
    ]),
  ];
  yield utf8(rows.map(csvRow).join(''));
}

export function totalLength(line: Hyperplane): number | undefined {
  return line.segments?.reduce((sum, segment) => sum + segment.length, 0);
}
