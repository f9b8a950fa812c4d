import { HyperplanesError } from '../../errors.js';

/** `'planes'` is the CSV table of planes, and `'csv'` the labelled points. */
export type OutputFormat = 'json' | 'planes' | 'csv' | 'ply' | 'las' | 'obj' | 'svg';

/** What each format holds, and up to how many dimensions. */
export const FORMATS: Record<OutputFormat, { holds: string; maxDim: number }> = {
  json: { holds: 'the whole result', maxDim: Infinity },
  planes: { holds: 'the table of planes', maxDim: Infinity },
  csv: { holds: 'the labelled points', maxDim: Infinity },
  ply: { holds: 'the labelled points', maxDim: Infinity },
  las: { holds: 'the labelled points', maxDim: 3 },
  obj: { holds: 'the outlines', maxDim: 3 },
  svg: { holds: 'the plot', maxDim: 2 },
};

export function isFormat(name: unknown): name is OutputFormat {
  return typeof name === 'string' && Object.hasOwn(FORMATS, name);
}

/** The format that a file's name asks for. */
export function formatOf(name: string): OutputFormat {
  const lower = name.toLowerCase();
  if (/(^|[^a-z])planes\.csv$/.test(lower)) return 'planes';
  const extension = /\.([a-z0-9]+)$/.exec(lower)?.[1];
  if (isFormat(extension) && extension !== 'planes') return extension;
  const advice =
    extension === 'laz'
      ? 'LAZ is read but not written. Write .las, and compress that with LASzip or PDAL'
      : 'its name must end in .json, .csv, .ply, .las, .obj or .svg';
  throw new HyperplanesError('unsupported-format', `Cannot write ${name}: ${advice}.`);
}

export function checkFormat(format: OutputFormat, dim: number): void {
  if (!isFormat(format)) {
    throw new HyperplanesError(
      'invalid-option',
      `format must be one of ${Object.keys(FORMATS).join(', ')}, not ${JSON.stringify(format)}.`,
    );
  }
  const { maxDim } = FORMATS[format];
  if (dim <= maxDim) return;
  throw new HyperplanesError(
    'unsupported-format',
    `${format.toUpperCase()} is written only for ${maxDim === 2 ? '2D' : '2D or 3D'} points, and these are ${dim}D. Write PLY, CSV or JSON.`,
  );
}
