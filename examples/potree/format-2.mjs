// Writes an octree in Potree's format 2.0.
import { childMask, GRID, ORIGIN, SCALE, shade, SIZE, subtree } from './octree.js';

const POINT_BYTES = 18;
const RECORD_BYTES = 22;
/** The levels in one chunk of the hierarchy. Deeper ones load on demand. */
const STEP = 2;
const [NORMAL, LEAF, PROXY] = [0, 1, 2];

function pointBytes({ cells }) {
  const bytes = Buffer.alloc(POINT_BYTES * cells.size);
  [...cells.values()].forEach((point, i) =>
    point.forEach((value, k) => {
      bytes.writeInt32LE(Math.round(value / SCALE), POINT_BYTES * i + 4 * k);
      bytes.writeUInt16LE(256 * shade(point), POINT_BYTES * i + 12 + 2 * k);
    }),
  );
  return bytes;
}

/** The offset and size of each node's part of a file. */
function layOut(nodes, sizeOf) {
  const spans = new Map();
  let offset = 0;
  for (const node of nodes) {
    spans.set(node, [offset, sizeOf(node)]);
    offset += sizeOf(node);
  }
  return spans;
}

/** The files, by name. */
export function format2(root) {
  const nodes = subtree(root);
  const heads = nodes.filter((node) => (node.name.length - 1) % STEP === 0 && childMask(node));
  const points = layOut(nodes, ({ cells }) => POINT_BYTES * cells.size);
  const chunks = layOut(heads, (head) => RECORD_BYTES * subtree(head, STEP).length);
  const records = heads.flatMap((head) =>
    subtree(head, STEP).map((node) => {
      const proxy = node !== head && chunks.has(node);
      const [offset, size] = (proxy ? chunks : points).get(node);
      const record = Buffer.alloc(RECORD_BYTES);
      record.set([proxy ? PROXY : childMask(node) ? NORMAL : LEAF, childMask(node)]);
      record.writeUInt32LE(node.declared ?? node.cells.size, 2);
      record.writeBigInt64LE(BigInt(offset), 6);
      record.writeBigInt64LE(BigInt(size), 14);
      return record;
    }),
  );
  const box = { min: ORIGIN, max: ORIGIN.map((value) => value + SIZE) };
  const colors = { min: [0, 0, 0], max: [65535, 65535, 65535] };
  const metadata = {
    version: '2.0',
    points: nodes.reduce((sum, { cells }) => sum + cells.size, 0),
    hierarchy: { firstChunkSize: chunks.get(root)[1], stepSize: STEP },
    offset: ORIGIN,
    scale: [SCALE, SCALE, SCALE],
    spacing: SIZE / GRID,
    boundingBox: box,
    encoding: 'DEFAULT',
    attributes: [
      { name: 'position', size: 12, numElements: 3, elementSize: 4, type: 'int32', ...box },
      { name: 'rgb', size: 6, numElements: 3, elementSize: 2, type: 'uint16', ...colors },
    ],
  };
  return new Map([
    ['metadata.json', Buffer.from(JSON.stringify(metadata))],
    ['hierarchy.bin', Buffer.concat(records)],
    ['octree.bin', Buffer.concat(nodes.map(pointBytes))],
  ]);
}
