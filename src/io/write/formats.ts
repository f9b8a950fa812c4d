import { HyperplanesError } from '../../errors.js';

/** `'planes'`, `'faces'` and `'edges'` are CSV tables, and `'csv'` is the labelled points. */
export type OutputFormat =
  | 'json'
  | 'planes'
  | 'faces'
  | 'edges'
  | 'geojson'
  | 'edges-geojson'
  | 'dxf'
  | 'obj'
  | 'glb'
  | 'gltf'
  | 'csv'
  | 'ply'
  | 'las'
  | 'svg';

/** What each format holds, in how many dimensions, and whether it is no text. */
export const FORMATS: Record<OutputFormat, { holds: string; dims?: number[]; binary?: boolean }> = {
  json: { holds: 'the whole result' },
  planes: { holds: 'the table of planes' },
  faces: { holds: 'the table of faces', dims: [3] },
  edges: { holds: 'the table of edges', dims: [3] },
  geojson: { holds: 'the outlines', dims: [2, 3] },
  'edges-geojson': { holds: 'the edges', dims: [3] },
  dxf: { holds: 'the drawing', dims: [2, 3] },
  obj: { holds: 'the outlines', dims: [2, 3] },
  glb: { holds: 'the faces', dims: [3], binary: true },
  gltf: { holds: 'the faces', dims: [3] },
  csv: { holds: 'the labelled points' },
  ply: { holds: 'the labelled points', binary: true },
  las: { holds: 'the labelled points', dims: [2, 3], binary: true },
  svg: { holds: 'the plot', dims: [2] },
};

export function isFormat(name: unknown): name is OutputFormat {
  return typeof name === 'string' && Object.hasOwn(FORMATS, name);
}

/** The format that a file's name asks for. None asks for `'faces'` or `'edges'`: since 0.1.0, faces.csv has held the labelled points. */
export function formatOf(name: string): OutputFormat {
  const lower = name.toLowerCase();
  if (/(^|[^a-z])planes\.csv$/.test(lower)) return 'planes';
  if (/(^|[^a-z])edges\.geojson$/.test(lower)) return 'edges-geojson';
  const extension = /\.([a-z0-9]+)$/.exec(lower)?.[1];
  if (isFormat(extension) && !['planes', 'faces', 'edges'].includes(extension)) return extension;
  const advice =
    extension === 'laz'
      ? 'LAZ is read but not written. Write .las, and compress that with LASzip or PDAL'
      : 'its name must end in .json, .csv, .ply, .las, .geojson, .dxf, .obj, .glb, .gltf or .svg';
  throw new HyperplanesError('unsupported-format', `Cannot write ${name}: ${advice}.`);
}

export function checkFormat(format: OutputFormat, dim: number): void {
  if (!isFormat(format)) {
    throw new HyperplanesError(
      'invalid-option',
      `format must be one of ${Object.keys(FORMATS).join(', ')}, not ${JSON.stringify(format)}.`,
    );
  }
  const { dims } = FORMATS[format];
  if (!dims || dims.includes(dim)) return;
  throw new HyperplanesError(
    'unsupported-format',
    `${format.toUpperCase()} is written only for ${dims.join('D or ')}D points, and these are ${dim}D. Write PLY, CSV or JSON.`,
  );
}
