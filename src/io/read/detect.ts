// Tells a file's format from its first bytes, and only then from its name.
import { HyperplanesError } from '../../errors.js';
import { faultAt, quote, unsupported } from './faults.js';
import { GRID_KEYWORD } from './grid.js';
import type { Reading } from './reading.js';
import { isBinaryStl } from './mesh/stl.js';
import { latin1 } from './source.js';
import { decodeHead, isBinary } from './text/encoding.js';
import type { PointFormat } from './types.js';

const CONVERT = 'Convert it to LAS, LAZ or PLY, with CloudCompare or PDAL for example.';
const UNPACK = 'Unpack it first.';

/** What the format is called, what to do about it, how it starts, and its extensions. */
const FOREIGN: [string, string, RegExp | undefined, ...string[]][] = [
  ['gzip inside gzip', UNPACK, /^\p{Cc}\x8b\p{Cc}/u],
  [
    'a ZIP archive, workbook or .npz file',
    'Unpack it, or save the table as CSV or .npy.',
    /^PK\p{Cc}\p{Cc}/u,
    'zip',
    'npz',
    'xlsx',
    'ods',
  ],
  [
    'an archive',
    UNPACK,
    /^(7z¼¯|Rar!|BZh\d1AY|ý7zXZ|.{257}ustar)/s,
    '7z',
    'rar',
    'bz2',
    'xz',
    'zst',
    'tar',
    'tgz',
  ],
  ['an Excel or Parquet table', 'Save it as CSV.', /^(ÐÏ\p{Cc}à|PAR1)/u, 'xls', 'parquet'],
  [
    'a mesh in OFF or glTF',
    'Convert it to PLY, OBJ or STL.',
    /^(glTF|C?N?OFF\s+\d)/,
    'off',
    'glb',
    'gltf',
  ],
  ["CloudCompare's own format", 'Save it as LAS, E57 or PLY.', /^CCB\d/],
  ["a scanner's own format", CONVERT, undefined, 'ptg', 'rcp', 'rcs', 'fls', 'zfs', 'rxp', 'zlas'],
  [
    'HDF5 or MATLAB data',
    'Save the points as .npy or CSV.',
    /^(\x89HDF|MATLAB \d\.\d MAT)/,
    'h5',
    'hdf5',
    'mat',
  ],
  [
    'a raster in GeoTIFF, Surfer or GRASS',
    'Convert it to an Esri ASCII grid or to XYZ, with gdal_translate for example.',
    /^(DSAA\s|north:\s*[-\d.]+\s+south:)/,
    'tif',
    'tiff',
  ],
  ['a well log (Log ASCII Standard)', 'Save its table as CSV.', /^(#.*\s+)*~V/],
  ['a Git LFS pointer', 'Fetch the real file with `git lfs pull`.', /^version https:\/\/git-lfs/],
  [
    'HTML or XML',
    'If it was downloaded, check that the address leads to the file itself.',
    /^\s*<(!doctype|html|\?xml)/i,
  ],
  ['JSON', 'Save the points as CSV.', /^\s*(\{\s*"|\[\s*[[{])/, 'json', 'geojson'],
];

/** The formats whose extension is their name. Their own readers say best what is wrong with such a file. */
const NAMED: readonly string[] = ['las', 'laz', 'e57', 'ply', 'pcd', 'npy', 'ptx', 'obj', 'stl'];
const TEXT: readonly string[] = ['text', 'csv', 'tsv', 'xyz', 'pts', 'txt'];
const FORMATS = [...NAMED, 'grid', 'bin', ...TEXT];

/** Of what a gzip file holds. */
export const extensionOf = (name: string): string =>
  /\.(\w+)$/.exec(name.replace(/\.gz$/i, ''))?.[1].toLowerCase() ?? '';

/** Two counts, four rows of three numbers and four of four. */
const isPtx = (rows: string[][]): boolean =>
  rows
    .slice(0, 10)
    .map(({ length }) => length)
    .join('') === '1133334444';

/** Some row is a vertex, and most start with a keyword. */
const isObj = (rows: string[][]): boolean =>
  rows.some(
    ([first, ...rest]) => first === 'v' && rest.filter((word) => /\d/.test(word)).length > 2,
  ) &&
  rows.filter(([first]) => /^(v[ntp]?|[fglops]|mtllib|usemtl)$/.test(first)).length >
    0.75 * rows.length;

function bySignature(
  head: Uint8Array,
  size: number,
  raw: string,
  text: string,
): PointFormat | undefined {
  if (raw.startsWith('LASF')) return head[104] >= 64 ? 'laz' : 'las';
  if (raw.startsWith('ASTM-E57')) return 'e57';
  if (head[0] === 0x93 && raw.startsWith('NUMPY', 1)) return 'npy';
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !/^(#|```)/.test(line));
  if (/^ply$/i.test(lines[0] ?? '')) return 'ply';
  const starts = (keyword: RegExp): boolean => lines.slice(0, 4).some((line) => keyword.test(line));
  if (
    /^# \.PCD/.test(text) ||
    (starts(/^(FIELDS|COLUMNS)\s/i) && starts(/^(VERSION|SIZE|POINTS)\s/i))
  )
    return 'pcd';
  const between = /\d\.\d/.test(text) || !/\d[ \t;]+-?\d/.test(text) ? /[^\s,;|"]+/g : /[^\s;|"]+/g;
  const rows = lines.map((line) => line.match(between) ?? ['']);
  const words = rows.map(([first]) => first.toLowerCase());
  if (isBinaryStl(head, size) || (words[0] === 'solid' && words[1] === 'facet')) return 'stl';
  if (words.length > 2 && words.slice(0, 3).every((word) => GRID_KEYWORD.test(word))) return 'grid';
  if (isPtx(rows)) return 'ptx';
  return isObj(rows) ? 'obj' : undefined;
}

export async function detectFormat({ source, options }: Reading): Promise<PointFormat> {
  const { format } = options;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new HyperplanesError(
      'invalid-option',
      `${options.optionNames?.format ?? 'format'} is ${quote(format)}; it must be one of ${FORMATS.join(', ')}.`,
    );
  }
  if (source.size === 0) throw faultAt(source, 'byte', 0, 'the file is empty');
  if (format && TEXT.includes(format)) return 'text';
  const head = await source.read(0, 4096);
  const [raw, text] = [latin1(head), decodeHead(head)];
  const signed = bySignature(head, source.size, raw, text);
  // One reader takes LAS and LAZ, and the header knows which it is.
  if (format && !(format.startsWith('la') && signed?.startsWith('la')))
    return format as PointFormat;
  if (signed) return signed;

  const extension = extensionOf(source.name);
  const binary = isBinary(text);
  // Bare floats may start with any bytes, so only a long signature counts against them.
  if (binary && extension === 'bin' && !raw.startsWith('CCB')) return 'bin';
  const foreign =
    FOREIGN.find(([, , start]) => start?.test(raw)) ??
    FOREIGN.find((entry) => entry.includes(extension, 3));
  if (foreign) throw unsupported(source, foreign[0], foreign[1]);
  if (NAMED.includes(extension)) return extension as PointFormat;
  if (binary) throw unsupported(source, 'this binary format', CONVERT);
  return 'text';
}
