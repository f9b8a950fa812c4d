// Writes an octree in Potree's format 1.7, with no colours: a file for each node, and the hierarchy in steps.
import { childMask, GRID, ORIGIN, SCALE, SIZE, subtree } from '../../examples/potree/octree.js';

const STEP = 2;

function pathOf({ name }) {
  const folders = name.slice(1).match(new RegExp(`.{${STEP}}`, 'g')) ?? [];
  return ['data/r', ...folders, name].join('/');
}

function record(node) {
  const bytes = Buffer.from([childMask(node), 0, 0, 0, 0]);
  bytes.writeUInt32LE(node.cells.size, 1);
  return bytes;
}

export function format1(root) {
  const files = new Map();
  for (const node of subtree(root)) {
    const steps = [...node.cells.values()].flatMap((point) =>
      point.map((value, k) => Math.round((value - node.min[k]) / SCALE)),
    );
    files.set(`${pathOf(node)}.bin`, Buffer.from(Uint32Array.from(steps).buffer));
    if ((node.name.length - 1) % STEP === 0)
      files.set(`${pathOf(node)}.hrc`, Buffer.concat(subtree(node, STEP).map(record)));
  }
  const [lx, ly, lz] = ORIGIN;
  const cloud = {
    version: '1.7',
    octreeDir: 'data',
    boundingBox: { lx, ly, lz, ux: lx + SIZE, uy: ly + SIZE, uz: lz + SIZE },
    pointAttributes: ['POSITION_CARTESIAN'],
    spacing: SIZE / GRID,
    scale: SCALE,
    hierarchyStepSize: STEP,
  };
  return files.set('cloud.js', Buffer.from(JSON.stringify(cloud)));
}
