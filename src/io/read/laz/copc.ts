// COPC's octree: which chunks a box or a depth needs. Only the pages of the hierarchy that lead to them are read.
import { faultAt } from '../faults.js';
import type { Reading } from '../reading.js';
import type { LasHeader, Vlr } from '../las/layout.js';
import { viewOf } from '../source.js';
import type { LazChunk } from './chunks.js';

const INFO_BYTES = 56;
const ENTRY_BYTES = 32;
const LONGEST_PAGE = 64 * 2 ** 20;
/** In place of a count of points: the entry leads to another page. */
const PAGE = -1;

/** The chunks come in the file's order, so the points keep theirs. */
export async function chooseNodes(
  reading: Reading,
  header: LasHeader,
  info: Vlr,
): Promise<LazChunk[]> {
  const { source } = reading;
  const { box, depth = Infinity } = reading.options;
  const damaged = (at: number): never => {
    throw faultAt(source, 'byte', at, 'the COPC hierarchy is damaged or cut short');
  };
  if (info.dataLength < INFO_BYTES) damaged(info.start);
  const cube = viewOf(await source.read(info.dataStart, INFO_BYTES));
  const [halfSize, ...centre] = [24, 0, 8, 16].map((at) => cube.getFloat64(at, true));
  if (!(halfSize >= 0) || ![halfSize, ...centre].every(Number.isFinite)) damaged(info.dataStart);

  const isWanted = (level: number, cell: number[]): boolean =>
    level <= depth &&
    (box?.min ?? []).every((least, k) => {
      const side = (2 * halfSize) / 2 ** level;
      const low = centre[k] - halfSize + cell[k] * side;
      // Rounding to the file's scale can put a point just outside its node.
      const slack = Math.abs(header.scale[k]);
      return low + side + slack >= least && low - slack <= (box?.max[k] ?? Infinity);
    });

  const chunks: LazChunk[] = [];
  const pages = [[40, 48].map((at) => Number(cube.getBigUint64(at, true)))];
  let unread = source.size;
  for (const [position, size] of pages) {
    await reading.advance(0);
    // Pages that led round in a circle would add up to more than the file.
    unread -= size;
    const fits = size >= 0 && size <= LONGEST_PAGE && position + size <= source.size;
    if (!fits || unread < 0 || size % ENTRY_BYTES) damaged(position);
    const page = viewOf(await source.read(position, size));
    for (let at = 0; at < size; at += ENTRY_BYTES) {
      const [level, x, y, z, length, count] = [0, 4, 8, 12, 24, 28].map((k) =>
        page.getInt32(at + k, true),
      );
      const start = Number(page.getBigUint64(at + 16, true));
      if (count === 0 || !isWanted(level, [x, y, z])) continue;
      if (count < PAGE || length <= 0 || start + length > source.size) damaged(position + at);
      if (count === PAGE) pages.push([start, length]);
      else chunks.push({ start, length, count });
    }
  }
  chunks.sort((a, b) => a.start - b.start);
  let [end, left] = [header.pointsStart, header.count];
  for (const { start, length, count } of chunks) {
    if (start < end || count > left) damaged(start);
    [end, left] = [start + length, left - count];
  }
  return chunks;
}
