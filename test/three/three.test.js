import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { house } from '../../examples/house.js';
import { createFitter, fit } from '../../src/index.js';
import { planeColor } from '../../src/io/write/palette.js';
import { generateScene } from '../../src/scenes/index.js';
import { colorByPlane, fitGeometry, PatchesHelper } from '../../src/three/index.js';
import { agreement, corner, expectPlanes, mapped, refusal, rowsOf } from '../api/support.js';

const scene = corner();
const rows = rowsOf(scene);
const count = rows.length;
const geometryWith = (position) => new THREE.BufferGeometry().setAttribute('position', position);
const packed = () => geometryWith(new THREE.Float32BufferAttribute(scene.positions, 3));
const floats = (spread) => Float32Array.from(rows.flatMap(spread));
const labelledRows = ({ labels }) => [...labels.keys()].filter((i) => labels[i] >= 0);

describe('fitGeometry', () => {
  test.each([
    ['packed', () => packed().attributes.position],
    [
      'interleaved',
      () =>
        new THREE.InterleavedBufferAttribute(
          new THREE.InterleavedBuffer(
            floats((row) => [9, 9, ...row, 9]),
            6,
          ),
          3,
          2,
        ),
    ],
    [
      'padded',
      () =>
        new THREE.BufferAttribute(
          floats((row) => [...row, 0]),
          4,
        ),
    ],
    [
      'half-float',
      () => new THREE.Float16BufferAttribute(rows.flat().map(THREE.DataUtils.toHalfFloat), 3),
    ],
  ])('reads %s positions, and leaves them as they were', async (_, make) => {
    const position = make();
    const result = await fitGeometry(geometryWith(position));
    expectPlanes(result, scene.planes);
    expect(agreement(result.labels, scene.labels)).toBeGreaterThan(0.98);
    expect(position.array).toEqual(make().array);
  });

  test('reads normalised integers through the scale of the object', async () => {
    const position = new THREE.BufferAttribute(
      Int16Array.from(scene.positions, (value) => Math.round((value / 4) * 32767)),
      3,
      true,
    );
    const points = new THREE.Points(geometryWith(position));
    points.scale.setScalar(4);
    expectPlanes(await fitGeometry(points), scene.planes);
  });

  test('fits in world space under a parent at map coordinates, before any frame is drawn', async () => {
    const points = new THREE.Points(packed()).rotateZ(0.3);
    const normals = Array.from(scene.labels).flatMap((label) => [...scene.planes[label].normal, 0]);
    points.geometry.setAttribute('normal', new THREE.Float32BufferAttribute(normals, 4));
    new THREE.Group().add(points).position.set(512_300, 5_403_700, 240);
    const fitter = await createFitter();
    const { hyperplanes } = await fitGeometry(points, { fitter }).finally(fitter.dispose);
    const toLocal = points.matrixWorld.clone().invert();
    expect(hyperplanes[0].centroid[1]).toBeGreaterThan(5e6);
    const local = hyperplanes.map(({ normal, centroid }) => ({
      normal: new THREE.Vector3(...normal).transformDirection(toLocal).toArray().map(Math.abs),
      centroid: new THREE.Vector3(...centroid).applyMatrix4(toLocal).toArray(),
    }));
    expectPlanes({ hyperplanes: local }, scene.planes);
  });

  test('fits only what is drawn, and labels every vertex', async () => {
    const geometry = packed();
    geometry.setDrawRange(300, 600);
    const ranged = await fitGeometry(geometry);
    expect(ranged.labels).toHaveLength(count);
    expect(labelledRows(ranged).filter((i) => i < 300 || i >= 900)).toEqual([]);
    expect(labelledRows(ranged).length).toBeGreaterThan(580);

    geometry.setIndex([...rows.keys()].reverse()).setDrawRange(0, 600);
    const indexed = await fitGeometry(geometry, {
      subset: [...rows.keys()].filter((i) => scene.labels[i] === 0),
    });
    expectPlanes(indexed, scene.planes.slice(0, 1));
    expect(Math.min(...labelledRows(indexed))).toBeGreaterThanOrEqual(600);
  });

  test.each([
    [undefined, {}, 'invalid-points', 'THREE.Points'],
    [new THREE.Points(), {}, 'invalid-points', 'no position'],
    [geometryWith(new THREE.Float32BufferAttribute(8, 2)), {}, 'invalid-points', 'itemSize'],
    [
      geometryWith(new THREE.GLBufferAttribute({}, 5126, 3, 4, 10)),
      {},
      'invalid-points',
      'no array',
    ],
    [packed(), { fitter: 'gpu' }, 'invalid-option', 'fitter'],
    [packed().setIndex([0, 1, 2]), { subset: [count] }, 'invalid-option', 'subset[0]'],
  ])('refuses bad input (%#)', async (source, options, code, words) => {
    await expect(fitGeometry(source, options)).rejects.toMatchObject(refusal(code, words));
  });
});

test(`colorByPlane uses the palette, and never writes over the caller's colours`, () => {
  const own = new THREE.Float32BufferAttribute(3 * count, 3);
  const points = new THREE.Points(packed().setAttribute('color', own));
  colorByPlane(points, scene);
  const { color } = points.geometry.attributes;
  const labels = scene.labels.map((label) => label - 1);
  colorByPlane(points, { labels });
  expect(points.geometry.attributes.color).toBe(color);
  expect(points.material.vertexColors).toBe(true);
  expect(own.array.some(Boolean)).toBe(false);
  for (const i of [0, 1, 3])
    expect(new THREE.Color().fromBufferAttribute(color, i).getStyle()).toBe(
      `rgb(${planeColor(labels[i])})`,
    );
  expect(() => colorByPlane(points, { labels: labels.subarray(1) })).toThrow(
    `each of the ${count} vertices`,
  );
});

describe('PatchesHelper', () => {
  test('fills the patches less their holes, exactly, at map coordinates', async () => {
    const origin = new THREE.Vector3(512_300, 5_403_700, 240);
    const result = await fit(
      mapped(house(40), (row) => new THREE.Vector3(...row).add(origin).toArray()),
    );
    const helper = new PatchesHelper(result);
    helper.updateMatrixWorld();
    expect(helper.children).toHaveLength(7);
    result.hyperplanes.forEach(({ area, patches }, j) => {
      const [fill, lines] = helper.children[j].children.map(
        ({ geometry }) => geometry.attributes.position,
      );
      let filled = 0;
      for (let i = 0; i < fill.count; i += 3)
        filled += new THREE.Triangle().setFromAttributeAndIndices(fill, i, i + 1, i + 2).getArea();
      expect(filled).toBeCloseTo(area, 3);
      const drawn = helper.children[j].localToWorld(
        new THREE.Vector3().fromBufferAttribute(lines, 0),
      );
      expect(drawn.distanceTo(new THREE.Vector3(...patches[0].outline[0]))).toBeLessThan(1e-5);
    });
    const meshes = helper.children.map(({ children }) => children[0]);
    const crossed = (x) =>
      new THREE.Raycaster(
        new THREE.Vector3(x, -9, 2).add(origin),
        new THREE.Vector3(0, 1, 0),
      ).intersectObjects(meshes);
    expect(
      crossed(0).map(({ object }) =>
        Math.round(result.hyperplanes[object.userData.plane].centroid[1] - origin.y),
      ),
    ).toEqual([-3, 3]);
    expect(crossed(2.5), 'through both windows').toEqual([]);

    expect(helper.clone().children).toHaveLength(7);
    let freed = 0;
    helper.traverse(({ geometry, material }) =>
      [geometry, material].forEach((each) => each?.addEventListener('dispose', () => freed++)),
    );
    helper.dispose();
    expect(freed).toBe(4 * 7);
  });

  test('draws the segments of a 2D fit, and refuses a 4D one', async () => {
    const result = await fit(generateScene('lines'));
    const ends = new PatchesHelper(result).children.map(
      ({ children: [lines] }) => lines.geometry.attributes.position.count,
    );
    expect(ends.length).toBeGreaterThan(1);
    expect(ends).toEqual(result.hyperplanes.map(({ segments }) => 2 * segments.length));
    expect(() => new PatchesHelper({ dim: 4, hyperplanes: [] })).toThrow('2D or 3D');
  });
});
