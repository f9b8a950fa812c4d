// The peers on the same points as us. A driver takes POINTS (f64 x, y, z), LABELS (i32, which it writes), DISTANCE and MIN_POINTS.
// It prints `{ version, normalsMs?, detectMs, normals }`, timed by its own clock and without reading or writing files.
import { readFileSync, writeFileSync } from 'node:fs';
import { score } from '../suite/score.mjs';
import { scratchPath } from './bundle.mjs';
import { DRIVERS } from './drivers.mjs';
import { runForJson } from './program.mjs';

export const NOISES_IN_DISTANCE = 3;
/** CGAL takes no smaller minimum. */
export const LEAST_POINTS = 10;
/** Among more planes than this, the global peers take many minutes, so they run only if named. */
const MOST_GLOBAL_PLANES = 200;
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
  return {
    distance: NOISES_IN_DISTANCE * noise,
    minPoints: Math.max(LEAST_POINTS, Math.min(...sizes.filter(Boolean)) >> 1),
  };
}

/** A truth may count coplanar patches as one plane, and CGAL gives each its own. Joining them spares it a penalty for that. */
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

/** The drivers that can run, and a note on each of the rest. */
export async function findPeers(names) {
  const [installed, notes] = [[], []];
  for (const { find, install, ...driver } of names.map((name) => DRIVERS[name])) {
    try {
      const command = await find();
      if (command) installed.push({ ...driver, command });
      else notes.push(`${driver.title} was skipped. ${install}`);
    } catch (error) {
      notes.push(`${driver.title} did not compile: ${error.message}`);
    }
  }
  return { installed, notes };
}

/** Runs each driver once on a 3D cloud. `judge(labels, normals)` gives its accuracy. */
export async function runPeers(drivers, { name, positions }, { distance, minPoints }, judge) {
  const [pointsPath, labelsPath] = [scratchPath('points.f64'), scratchPath('labels.i32')];
  // Map coordinates would cost the peers precision.
  writeFileSync(
    pointsPath,
    positions.map((value, at) => value - positions[at % 3]),
  );
  const [peers, notes] = [[], []];
  for (const { title, command } of drivers) {
    const [program, ...args] = [...command, pointsPath, labelsPath, distance, minPoints];
    try {
      const { normals, ...run } = await runForJson(program, args);
      const labels = new Int32Array(new Uint8Array(readFileSync(labelsPath)).buffer);
      peers.push({ title, ...run, ...judge(labels, normals) });
    } catch (error) {
      notes.push(`${title} did not finish ${name}: ${error.message}`);
    }
  }
  return { peers, notes };
}

/** Joining helps a peer in a room, and harms it among many roofs, so it gets the better score. */
function betterScore(scene, labels, normals, distance) {
  const apart = score(scene, labels, normals.length);
  const joined = score(scene, ...joinCoplanar(scene.positions, labels, normals, distance));
  return joined.f1 > apart.f1 ? joined : apart;
}

export async function comparePeers({ generateScene, warmFit }, webgpu, plan) {
  const { installed, notes } = await findPeers(plan.peers);
  const rows = [];
  for (const name of installed.length ? plan.peerScenes : []) {
    const scene = generateScene(name, { count: plan.points });
    const many = !plan.peersNamed && scene.planes.length > MOST_GLOBAL_PLANES;
    const drivers = installed.filter((driver) => !(many && driver.global));
    if (!drivers.length) {
      notes.push(`No peer was run on the ${name}: name one with --peers.`);
      continue;
    }
    const told = { ...hints(scene), ...plan.told };
    const ours = await warmFit(webgpu, scene, plan.runs);
    const judge = (labels, normals) => betterScore(scene, labels, normals, told.distance);
    const runs = await runPeers(drivers, { name, ...scene }, told, judge);
    rows.push({ name, points: plan.points, ...told, ours, peers: runs.peers });
    notes.push(...runs.notes);
  }
  return { rows, notes };
}
