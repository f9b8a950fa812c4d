// A user's own files, which have no truth: the share labelled and the RMS distance stand for it.
import { basename } from 'node:path';
import { readPoints } from '../../dist/node.js';
import { coverage } from '../suite/score.mjs';
import { findPeers, LEAST_POINTS, NOISES_IN_DISTANCE, runPeers } from './peers.mjs';

/** The peers cannot take points that a file marks as missing. */
function finitePoints({ positions, dim }) {
  let end = 0;
  for (let at = 0; at < positions.length; at += dim) {
    let finite = true;
    for (let k = 0; k < dim; k++)
      finite &&= Number.isFinite((positions[end + k] = positions[at + k]));
    if (finite) end += dim;
  }
  return { positions: positions.subarray(0, end), dim };
}

/** From our planes: the noise of the median labelled point, and the lower quartile of their sizes. */
function hints(planes) {
  const byNoise = planes.toSorted((a, b) => a.noise - b.noise);
  let seen = 0;
  const reached = byNoise.map(({ count }) => (seen += count));
  const median = byNoise[reached.findIndex((sum) => 2 * sum >= seen)];
  return {
    distance: median && NOISES_IN_DISTANCE * median.noise,
    minPoints: Math.max(LEAST_POINTS, planes[Math.floor(0.75 * planes.length)]?.count ?? 0),
  };
}

export async function measureFiles({ profiledFit }, rigs, plan) {
  const { installed, notes } = await findPeers(plan.peers);
  const rows = [];
  for (const path of plan.files) {
    const name = basename(path);
    const cloud = await readPoints(path).then(finitePoints, (error) => {
      notes.push(`Failed: ${error.message}`);
      process.exitCode = 1;
    });
    if (!cloud) continue;
    const { planes, ...ours } = await profiledFit(rigs, cloud, plan.runs);
    const row = { name, points: cloud.positions.length / cloud.dim, ours, peers: [] };
    rows.push(row);
    if (!installed.length) continue;
    const told = { ...hints(planes), ...plan.told };
    if (cloud.dim !== 3) notes.push(`The peers were not run on ${name}: they take only 3D points.`);
    else if (!told.distance) notes.push(`The peers were not run on ${name}: give --distance.`);
    else {
      const judge = (labels, normals) => coverage(cloud, labels, normals);
      const runs = await runPeers(installed, { name, ...cloud }, told, judge);
      Object.assign(row, told, { peers: runs.peers });
      notes.push(...runs.notes);
    }
  }
  return { rows, notes };
}
