// The peers on the same points as us. A driver takes POINTS (f64 x, y, z), LABELS (i32, which it writes), DISTANCE and MIN_POINTS.
// It prints `{ version, normalsMs?, detectMs, normals }`, timed by its own clock and without reading or writing files.
import { readFileSync, writeFileSync } from 'node:fs';
import { score } from '../suite/score.mjs';
import { scratchPath } from './bundle.mjs';
import { DRIVERS } from './drivers.mjs';
import { runForJson } from './program.mjs';

const NOISES_IN_DISTANCE = 3;
const PARALLEL = Math.cos((2 * Math.PI) / 180);

const project = (normal, values, at = 0) =>
  normal[0] * values[at] + normal[1] * values[at + 1] + normal[2] * values[at + 2];

/** What the peers are told, from the truth: a distance that holds a plane's noise, and half the smallest plane's size. */
function hints({ positions, labels, planes }) {
  const sizes = planes.map(() => 0);
  let squares = 0;
  labels.forEach((label, i) => {
    if (label < 0) return;
    sizes[label]++;
    squares += (project(planes[label].normal, positions, 3 * i) - planes[label].offset) ** 2;
  });
  const noise = Math.sqrt(squares / sizes.reduce((sum, size) => sum + size));
  // CGAL takes no minimum under 10.
  return {
    distance: NOISES_IN_DISTANCE * noise,
    minPoints: Math.max(10, Math.min(...sizes.filter(Boolean)) >> 1),
  };
}

/** The truth counts coplanar patches as one plane, and CGAL gives each its own. Joining them spares it a penalty for that. */
export function joinCoplanar(positions, labels, normals, distance) {
  const shapes = normals.map((normal) => ({ normal, count: 0, sum: [0, 0, 0] }));
  labels.forEach((label, i) => {
    if (label < 0) return;
    shapes[label].count++;
    for (let k = 0; k < 3; k++) shapes[label].sum[k] += positions[3 * i + k];
  });
  const planes = [];
  for (const shape of shapes.toSorted((a, b) => b.count - a.count)) {
    const gap = ({ normal, sum, count }) =>
      Math.abs(project(normal, shape.sum) / shape.count - project(normal, sum) / count);
    shape.label = planes.findIndex(
      (plane) => Math.abs(project(plane.normal, shape.normal)) > PARALLEL && gap(plane) < distance,
    );
    if (shape.label < 0) shape.label = planes.push(shape) - 1;
  }
  return [labels.map((label) => (label < 0 ? -1 : shapes[label].label)), planes.length];
}

export async function comparePeers({ generateScene, warmFit }, webgpu, plan) {
  const [installed, notes, scenes] = [[], [], []];
  for (const { title, find, install } of plan.peers.map((name) => DRIVERS[name])) {
    const command = await find();
    if (command) installed.push({ title, command });
    else notes.push(`${title} was skipped. ${install}`);
  }
  const [pointsPath, labelsPath] = [scratchPath('points.f64'), scratchPath('labels.i32')];
  for (const name of installed.length ? plan.peerScenes : []) {
    const scene = generateScene(name, { count: plan.points });
    const { distance, minPoints } = hints(scene);
    const row = {
      scene: name,
      points: plan.points,
      distance,
      minPoints,
      ours: await warmFit(webgpu, scene, plan.runs),
      peers: [],
    };
    // Map coordinates would cost the peers precision.
    const centred = scene.positions.map((value, at) => value - scene.positions[at % 3]);
    writeFileSync(pointsPath, centred);
    for (const {
      title,
      command: [program, ...args],
    } of installed) {
      try {
        const { normals, ...run } = await runForJson(program, [
          ...args,
          pointsPath,
          labelsPath,
          distance,
          minPoints,
        ]);
        const labels = new Int32Array(new Uint8Array(readFileSync(labelsPath)).buffer);
        row.peers.push({
          title,
          ...run,
          ...score(scene, ...joinCoplanar(centred, labels, normals, distance)),
        });
      } catch (error) {
        notes.push(`${title} did not finish ${name}: ${error.message}`);
      }
    }
    scenes.push(row);
  }
  return { scenes, notes };
}
