// Public scans.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { readPoints } from '../../src/node.js';
import { inClumps } from './sensors.js';
import { degreesBetween, fitOn } from './support.js';

const folder = fileURLToPath(new URL('../../../shared/data/scans/', import.meta.url));

describe.skipIf(!existsSync(folder))('the scans in ../shared/data', () => {
  const fit = fitOn('webgpu');

  it('wooded-hills.laz has no slab through its canopy', async () => {
    const cloud = await readPoints(`${folder}wooded-hills.laz`);
    for (let seed = 0; seed < 4; seed++) {
      const { hyperplanes, labels } = await fit(cloud, { seed });
      const thick = hyperplanes.filter(({ rms }) => rms > 0.5);
      expect(thick.reduce((sum, { count }) => sum + count, 0)).toBeLessThan(0.03 * labels.length);
    }
  });

  it('wooded-hills.laz has its lake, under most seeds', async () => {
    const cloud = await readPoints(`${folder}wooded-hills.laz`);
    let lakes = 0;
    for (let seed = 0; seed < 10; seed++) {
      const { hyperplanes } = await fit(cloud, { seed });
      lakes += hyperplanes.some(({ count, rms }) => count > 3000 && rms < 0.15);
    }
    expect(lakes).toBeGreaterThanOrEqual(7);
  });

  it('street-lidar.ply gives about as many planes from four frames as from one', async () => {
    const { positions } = await readPoints(`${folder}street-lidar.ply`);
    const once = { dim: 3, positions, labels: new Int32Array(positions.length / 3) };
    const frames = inClumps(once, { times: () => 4, jitter: 0.005, alongRays: true }, 0);
    const [one, four] = [await fit(once), await fit(frames)];
    expect(four.hyperplanes.length).toBeLessThan(2 * one.hyperplanes.length);
    expect(four.hyperplanes.length).toBeGreaterThan(one.hyperplanes.length / 2);
  });

  it('every fourth ring of street-lidar.ply gives about as many planes as all of them', async () => {
    const { positions } = await readPoints(`${folder}street-lidar.ply`);
    const kept = [];
    for (let at = 0, ring = 0, last = 0; at < positions.length; at += 3) {
      const bearing = Math.atan2(-positions[at + 1], -positions[at]);
      if (bearing < last - 4) ring++;
      last = bearing;
      if (ring % 4 === 0) kept.push(...positions.subarray(at, at + 3));
    }
    expect(kept.length / positions.length).toBeCloseTo(0.25, 1);
    const all = await fit({ dim: 3, positions });
    const fewer = await fit({ dim: 3, positions: Float64Array.from(kept) });
    expect(fewer.hyperplanes.length).toBeLessThan(1.25 * all.hyperplanes.length);
  });

  it.each([
    ['city-block.ply', 0.3],
    ['robot-stairs.pcd', 0.04],
    ['street-lidar.ply', 0.16],
    ['region_growing_tutorial.pcd', 20],
  ])('%s has as many points within a window of %f when it is given', async (name, window) => {
    const cloud = await readPoints(folder + name);
    const within = async (options) => {
      const { distances } = await fit(cloud, { ...options, distances: true });
      return distances.filter((each) => Math.abs(each) < window / 2).length / distances.length;
    };
    expect(await within({ window })).toBeGreaterThan((await within({})) - 0.03);
  });

  it.each(['room_scan1.pcd', 'region_growing_tutorial.pcd', 'sample_c.las'])(
    '%s has the large planes that other programs agree on',
    async (name) => {
      const { planes, tolerance, mostPlanes } = JSON.parse(
        readFileSync(`${folder}expected.json`, 'utf8'),
      )[name];
      const { hyperplanes } = await fit(await readPoints(folder + name));
      expect(hyperplanes.length).toBeLessThanOrEqual(mostPlanes);
      const isFound = ({ normal, through }) =>
        hyperplanes
          .slice(0, 10)
          .some(
            (plane) =>
              degreesBetween(plane.normal, normal) < 5 &&
              Math.abs(dot(plane.normal, through) - plane.offset) < 2 * tolerance,
          );
      expect(planes.filter((plane) => !isFound(plane))).toEqual([]);
    },
  );
});
