// E57 (ASTM E2807): every scan, placed by its pose, as one cloud.
import type { CoordinateSystem } from '../../../types.js';
import { computedTable, NORMAL, RGB, XYZ } from '../binary/computed.js';
import type { BinaryTable } from '../binary/records.js';
import { stated } from '../crs/stated.js';
import { unitOfSystem } from '../crs/units.js';
import { systemFromWkt } from '../crs/wkt.js';
import { endsInside, faultAt, unsupported } from '../faults.js';
import type { Reading } from '../reading.js';
import { type ByteSource, latin1, viewOf } from '../source.js';
import { Pages } from './pages.js';
import { findPackets, scanBatches } from './records.js';
import { type Channel, type Scan, scanOf } from './scans.js';
import { childAt, parseXml, type XmlElement } from './xml.js';

const HEADER_BYTES = 48;
const LONGEST_XML = 64 * 2 ** 20;

const CARTESIAN = ['cartesianX', 'cartesianY', 'cartesianZ'];
const SPHERICAL = ['sphericalRange', 'sphericalAzimuth', 'sphericalElevation'];
/** What a scan may hold beside its coordinates, and the columns that it gives. */
const EXTRAS = [
  { fields: ['normalX', 'normalY', 'normalZ'], columns: NORMAL },
  { fields: ['colorRed', 'colorGreen', 'colorBlue'], columns: RGB },
  { fields: ['intensity'], columns: ['intensity'] },
];

async function readXml(
  source: ByteSource,
): Promise<{ pages: Pages; root: XmlElement; at: number }> {
  const head = await source.read(0, HEADER_BYTES);
  if (latin1(head.subarray(0, 8)) !== 'ASTM-E57')
    throw faultAt(source, 'byte', 0, 'an E57 file starts with "ASTM-E57" and this one does not');
  if (head.length < HEADER_BYTES) throw endsInside(source, 'the header');
  const view = viewOf(head);
  const [at, length, pageSize] = [24, 32, 40].map((k) => Number(view.getBigUint64(k, true)));
  if (pageSize < 64 || pageSize > 2 ** 20)
    throw faultAt(source, 'byte', 40, `pages cannot be ${pageSize} bytes long`);
  const pages = new Pages(source, pageSize);
  await pages.read(0, HEADER_BYTES, 'the first page');
  const version = view.getUint32(8, true);
  if (version > 1) throw unsupported(source, `E57 version ${version}`, 'Save it as version 1.');
  if (length > LONGEST_XML) throw faultAt(source, 'byte', 32, 'its XML is longer than 64 MiB');
  const xml = await pages.read(pages.logical(at), length, 'the list of scans');
  const root = parseXml(new TextDecoder().decode(xml));
  if (!root) throw faultAt(source, 'byte', at, 'the XML that lists the scans is damaged');
  return { pages, root, at };
}

function channelsOf({ channels }: Scan, names: string[]): Channel[] | undefined {
  const found = names.flatMap((name) => channels.get(name) ?? []);
  return found.length === names.length ? found : undefined;
}

function toCartesian([ranges, azimuths, elevations]: Float64Array[], count: number): void {
  for (let i = 0; i < count; i++) {
    const [range, azimuth] = [ranges[i], azimuths[i]];
    const level = range * Math.cos(elevations[i]);
    ranges[i] = level * Math.cos(azimuth);
    azimuths[i] = level * Math.sin(azimuth);
    elevations[i] = range * Math.sin(elevations[i]);
  }
}

/** Writes three columns of `rows`, from column `first` on, turned by the pose. `moved` is 1 for points and 0 for normals. */
function place(
  [xs, ys, zs]: Float64Array[],
  pose: Float64Array,
  moved: number,
  rows: Float64Array,
  first: number,
  width: number,
): void {
  for (let k = 0; k < 3; k++) {
    const [a, b, c, shift] = [pose[3 * k], pose[3 * k + 1], pose[3 * k + 2], moved * pose[9 + k]];
    for (let i = 0, at = first + k; at < rows.length; i++, at += width)
      rows[at] = a * xs[i] + b * ys[i] + c * zs[i] + shift;
  }
}

/** Rows of x, y, z and then `extras`. An invalid point keeps its place and holds NaN. */
async function* scanRows(pages: Pages, scan: Scan, extras: string[]): AsyncGenerator<Float64Array> {
  const cartesian = channelsOf(scan, CARTESIAN);
  const state = scan.channels.get(`${cartesian ? 'cartesian' : 'spherical'}InvalidState`);
  const channels = channelsOf(scan, [...(cartesian ? CARTESIAN : SPHERICAL), ...extras]) ?? [];
  const width = channels.length;
  const hasNormals = extras[0] === 'normalX';
  for await (const { count, values } of scanBatches(pages, scan, channels.concat(state ?? []))) {
    const rows = new Float64Array(count * width);
    if (!cartesian) toCartesian(values, count);
    if (state) for (let i = 0; i < count; i++) if (values[width][i] !== 0) values[0][i] = NaN;
    place(values, scan.pose, 1, rows, 0, width);
    if (hasNormals) place(values.slice(3), scan.pose, 0, rows, 3, width);
    for (let k = hasNormals ? 6 : 3; k < width; k++) {
      const { name, limits: [least, most] = [0, 0] } = channels[k];
      const [shift, scale] =
        name.startsWith('color') && most > least ? [least, 255 / (most - least)] : [0, 1];
      const column = values[k];
      for (let i = 0; i < count; i++) rows[i * width + k] = (column[i] - shift) * scale;
    }
    yield rows;
  }
}

/** The standard asks for WKT, and many writers give only a code. */
function crsOf(root: XmlElement): CoordinateSystem | undefined {
  const text = childAt(root, 'coordinateMetadata')?.text.trim() ?? '';
  const epsg = Number(/^EPSG:\s*(\d+)$/i.exec(text)?.[1]);
  return stated(epsg ? { epsg, planUnit: unitOfSystem(epsg) } : systemFromWkt(text));
}

export async function openE57(reading: Reading): Promise<BinaryTable> {
  const { source } = reading;
  const { pages, root, at } = await readXml(source);
  const refuse = (cause: string): never => {
    throw faultAt(source, 'byte', at, cause);
  };
  const listed = childAt(root, 'data3D')?.children ?? [];
  if (listed.length === 0) refuse('the file holds no scan');
  const scans = listed.map((element) => scanOf(element, refuse)).filter(({ count }) => count > 0);
  // Scans that shared their packets could multiply a small file without end.
  let taken = 0;
  for (const scan of scans) {
    if (!channelsOf(scan, CARTESIAN) && !channelsOf(scan, SPHERICAL))
      refuse('a scan has neither Cartesian nor spherical coordinates');
    const { start, end } = await findPackets(pages, scan);
    taken += Math.max(1, end - start);
    if (taken > source.size) refuse('the scans overlap in the file');
  }

  // Intensity serves only as a coordinate.
  const extras = EXTRAS.slice(0, reading.options.columns ? 3 : 2).filter(({ fields }) =>
    scans.every((scan) => channelsOf(scan, fields)),
  );
  const fields = extras.flatMap((extra) => extra.fields);
  async function* rows(): AsyncGenerator<Float64Array> {
    for (const scan of scans) yield* scanRows(pages, scan, fields);
  }
  const names = [...XYZ, ...extras.flatMap(({ columns }) => columns)];
  const count = scans.reduce((sum, scan) => sum + scan.count, 0);
  return { ...computedTable(reading, names, count, rows), crs: crsOf(root) };
}
