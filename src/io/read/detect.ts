// Tells a file's format from its first bytes, and only then from its name.
import { HyperplanesError } from '../../errors.js';
import { faultAt, quote, unsupported } from './faults.js';
import type { Job } from './job.js';
import { latin1 } from './source.js';
import { decodeHead } from './text/encoding.js';
import type { PointFormat } from './types.js';

const CONVERT = 'Convert it to LAS, LAZ or PLY, with CloudCompare or PDAL for example.';
const UNPACK = 'Unpack it first.';

/** What the format is called, what to do about it, how it starts, and its extensions. */
const FOREIGN: [string, string, RegExp | undefined, ...string[]][] = [
  ['E57', CONVERT, /^ASTM-E57/, 'e57'],
  ['a gzip archive', UNPACK, /^\p{Cc}\x8b\p{Cc}/u, 'gz'],
  [
    'a ZIP archive, workbook or .npz file',
    'Unpack it, or save the table as CSV or .npy.',
    /^PK\p{Cc}\p{Cc}/u,
    'zip',
    'npz',
    'xlsx',
    'ods',
  ],
  ['an archive', UNPACK, /^(7z¼¯|Rar!|BZh\d1AY|ý7zXZ)/, '7z', 'rar', 'bz2', 'xz', 'zst', 'tar'],
  ['an Excel or Parquet table', 'Save it as CSV.', /^(ÐÏ\p{Cc}à|PAR1)/u, 'xls', 'parquet'],
  [
    'a mesh in OBJ, OFF, STL or glTF',
    CONVERT,
    /^(glTF|C?N?OFF\s+\d|solid\b.*\s+facet )/,
    'obj',
    'off',
    'stl',
    'glb',
    'gltf',
  ],
  [
    "a scanner's own format",
    CONVERT,
    undefined,
    'ptx',
    'ptg',
    'rcp',
    'rcs',
    'fls',
    'zfs',
    'rxp',
    'zlas',
  ],
  [
    'HDF5 or MATLAB data',
    'Save the points as .npy or CSV.',
    /^(\x89HDF|MATLAB \d\.\d MAT)/,
    'h5',
    'hdf5',
    'mat',
  ],
  [
    'a grid of heights',
    'Convert it to XYZ, with gdal_translate for example.',
    /^ncols\s+\d+\s+nrows/i,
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

const SIGNED: readonly string[] = ['las', 'laz', 'ply', 'pcd', 'npy'];
const TEXT: readonly string[] = ['text', 'csv', 'tsv', 'xyz', 'pts', 'txt'];

export const extensionOf = (name: string): string => /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';

function bySignature(head: Uint8Array, raw: string, text: string): PointFormat | undefined {
  if (raw.startsWith('LASF')) return head[104] >= 64 ? 'laz' : 'las';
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
  return undefined;
}

export async function detectFormat({ source, options: { format } }: Job): Promise<PointFormat> {
  if (format !== undefined && !SIGNED.includes(format) && !TEXT.includes(format)) {
    throw new HyperplanesError(
      'invalid-option',
      `format is ${quote(String(format))}; it must be one of ${[...SIGNED, ...TEXT].join(', ')}.`,
    );
  }
  if (source.size === 0) throw faultAt(source, 'byte', 0, 'the file is empty');
  if (format && TEXT.includes(format)) return 'text';
  const head = await source.read(0, 4096);
  const [raw, text] = [latin1(head), decodeHead(head)];
  const signed = bySignature(head, raw, text);
  // One reader takes LAS and LAZ, and the header knows which it is.
  if (format && !(format.startsWith('la') && signed?.startsWith('la')))
    return format as PointFormat;
  if (signed) return signed;

  const extension = extensionOf(source.name);
  const foreign =
    FOREIGN.find(([, , start]) => start?.test(raw)) ??
    FOREIGN.find((entry) => entry.includes(extension, 3));
  if (foreign) throw unsupported(source, foreign[0], foreign[1]);
  // Their own readers say best what is wrong with these.
  if (SIGNED.includes(extension)) return extension as PointFormat;
  if ((text.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 1 + text.length / 50)
    throw unsupported(source, 'this binary format', CONVERT);
  return 'text';
}
