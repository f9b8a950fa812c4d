import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { house } from '../../examples/house.js';
import { createFitter, fit } from '../../src/index.js';
import { planeColor } from '../../src/io/write/palette.js';
import { generateScene } from '../../src/scenes/index.js';
import { colorByPlane, fitGeometry, PatchesHelper } from '../../src/three/index.js';
import { PatchLabels } from '../../src/three/potree/patch-labels.js';
import { agreement, corner, expectPlanes, mapped, refusal, rowsOf } from '../api/support.js';

const scene = corner();
const rows = rowsOf(scene);
const count = rows.length;
const geometryWith = (position) => new THREE.BufferGeometry().setAttribute('position', position);
const packed = () => geometryWith(new THREE.Float32BufferAttribute(scene.positions, 3));
const floats = (spread) => Float32Array.from(rows.flatMap(spread));
const labelledRows = ({ labels }) => [...labels.keys()].filter((i) => labels[i] >= 0);

/** A grid of level squares, 2 wide and 4 apart, at map coordinates. */
function tiles(side) {
  return Array.from({ length: side * side }, (_, j) => {
    const centroid = [512_300 + 4 * (j % side), 5_403_700 + 4 * Math.floor(j / side), j % 7];
    const [x, y, z] = centroid;
    const outline = [-1, 1, 1, -1].map((east, k) => [x + east, y + (k < 2 ? -1 : 1), z]);
    const patches = [{ outline, holes: [], area: 4 }];
    return { normal: [0, 0, 1], centroid, noise: 0.01, rms: 0.01, area: 4, patches };
  });
}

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
      () => {
        // Through the setter, as the array holds bit patterns before three 0.188 and numbers since.
        const halves = new THREE.Float16BufferAttribute(3 * rows.length, 3);
        rows.forEach((row, i) => halves.setXYZ(i, ...row));
        return halves;
      },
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

  test.each([
    ['a matrix set by hand', (points) => points.matrix.makeTranslation(0, 0, 7)],
    ['a parent that has just moved', ({ parent }) => parent.parent.position.set(0, 0, 7)],
    [`a parent's matrix set by hand`, ({ parent }) => parent.matrix.makeTranslation(0, 0, 7)],
    [
      'a world matrix that its owner keeps',
      ({ parent }) => {
        parent.matrixWorldAutoUpdate = false;
        parent.matrixWorld.makeTranslation(0, 0, 7);
      },
    ],
  ])('without matrixAutoUpdate, follows %s', async (_, move) => {
    const points = new THREE.Points(packed());
    new THREE.Group().add(new THREE.Group().add(points)).updateMatrixWorld();
    points.matrixAutoUpdate = points.parent.matrixAutoUpdate = false;
    move(points);
    expect((await fitGeometry(points)).hyperplanes[0].centroid[2]).toBeCloseTo(7, 2);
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

test('points that a fit has not seen get the label of the patch that they lie on', () => {
  const planes = tiles(100);
  const [x, y, z] = planes[0].centroid;
  planes[0].patches[0].holes = [
    [-0.2, -0.2, 0.2, 0.2].map((east, k) => [x + east, y + (k % 3 ? 0.2 : -0.2), z]),
  ];
  // On the tile, beside it, above it, and in its middle, where the first has a hole.
  const shifts = [
    [0.9, -0.9, 0.03],
    [1.1, 0, 0],
    [0.5, 0.5, 0.05],
    [0, 0, 0],
  ];
  const points = planes.flatMap(({ centroid }) =>
    shifts.flatMap((shift) => shift.map((value, k) => centroid[k] + value)),
  );
  const labels = new PatchLabels(planes).of(Float64Array.from(points));
  expect([...labels]).toEqual(planes.flatMap((_, j) => [j, -1, -1, j || -1]));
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
    const moved = helper.clone();
    new THREE.Group().add(moved).position.copy(origin).negate();
    const down = new THREE.Raycaster(new THREE.Vector3(0, -1, 20), new THREE.Vector3(0, 0, -1));
    expect(moved.pick(down).dipDirection).toBeCloseTo(180, 0);
    let freed = 0;
    helper.traverse(({ geometry, material }) =>
      [geometry, material].forEach((each) => each?.addEventListener('dispose', () => freed++)),
    );
    helper.dispose();
    expect(freed).toBe(4 * 7);
  });

  test('draws 10,000 planes in few calls, and each can still be picked and hidden', () => {
    const hyperplanes = tiles(100);
    const helper = new PatchesHelper({ dim: 3, hyperplanes });
    const drawn = [];
    helper.traverse((object) => object.material && drawn.push(object));
    expect(drawn.length).toBeLessThan(600);
    const vertices = () =>
      drawn
        .filter(({ isMesh, parent }) => isMesh && parent.visible)
        .map(({ geometry }) =>
          Math.min(geometry.drawRange.count, geometry.attributes.position.count),
        )
        .reduce((sum, count) => sum + count);
    expect(vertices()).toBe(6 * 10_000);

    const above = (j, aside = 0) =>
      new THREE.Raycaster(
        new THREE.Vector3(aside, 0.1, 50).add(new THREE.Vector3(...hyperplanes[j].centroid)),
        new THREE.Vector3(0, 0, -1),
      );
    const twin = helper.clone();
    for (const j of [3, 255, 256, 7777, 9999]) {
      expect(helper.pick(above(j))).toMatchObject({ index: j, area: 4, plane: hyperplanes[j] });
      const struck = above(j, 0.5).intersectObject(helper);
      expect(struck.length, 'the fill and an edge').toBeGreaterThan(1);
      expect(new Set(struck.map(({ object }) => object.userData.plane))).toEqual(new Set([j]));
      helper.children[j].visible = false;
      expect(helper.pick(above(j))).toBeUndefined();
      expect(twin.pick(above(j)).index).toBe(j);
    }
    expect(vertices()).toBe(6 * (10_000 - 5));
    expect(helper.pick(above(9000, 2))).toBeUndefined();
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
