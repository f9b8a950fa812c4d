// What the tables of planes, faces and edges share.
import type { CoordinateSystem } from '../../types.js';

export type CsvValue = number | string | undefined;

/** Text may come from a user's file, and a spreadsheet must not take it for a formula. */
function cellText(cell: CsvValue): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = cell.replace(/\p{Cc}/gu, ' ').replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvRow = (cells: readonly CsvValue[]): string => `${cells.map(cellText).join(',')}\n`;

export const CRS_COLUMNS = ['crs', 'unit', 'height_unit'];

/** Such as `EPSG:25832+5941`. */
export function crsCode({ epsg, verticalEpsg }: CoordinateSystem = {}): string | undefined {
  return epsg ? `EPSG:${epsg}${verticalEpsg ? `+${verticalEpsg}` : ''}` : undefined;
}

export function crsCells(crs: CoordinateSystem = {}): CsvValue[] {
  return [crsCode(crs) ?? crs.name, crs.planUnit?.name, crs.heightUnit?.name];
}
