import { afterAll, beforeAll, expect, test } from 'vitest';
import { createFitter, fit } from '../../src/node.js';
import {
  agreement,
  corner,
  expectPlanes,
  mapped,
  METHODS,
  openDevice,
  QUICK,
  refusal,
  rowsOf,
} from './support.js';

const [MAP_READ, COPY_SRC, COPY_DST, STORAGE] = [0x1, 0x4, 0x8, 0x80];
const scene = corner();
let opened, device, fitter, points;

async function readLabels(buffer) {
  const staging = device.createBuffer({ size: 4 * points.count, usage: MAP_READ | COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, staging.size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(MAP_READ);
  return new Int32Array(staging.getMappedRange().slice(0));
}

beforeAll(async () => {
  ({ device } = opened = await openDevice());
  fitter = await createFitter({ device });
  const values = Float32Array.from(
    mapped(scene, (point, i) => [7, ...(i ? point : [0, NaN, 0])]).positions,
  );
  points = {
    buffer: device.createBuffer({ size: values.byteLength, usage: STORAGE | COPY_DST }),
    count: 1200,
    dim: 3,
    stride: 4,
    offset: 1,
  };
  device.queue.writeBuffer(points.buffer, 0, values);
});

afterAll(() => {
  fitter.dispose();
  opened.close();
});

test.each(METHODS)('the %s method fits a GPUBuffer, through a matrix', async (_, options) => {
  const result = await fitter.fit(
    { ...points, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 5e6, 0, 1] },
    options,
  );
  expectPlanes(result, scene.planes.with(2, { normal: [0, 1, 0], offset: 5e6 - 0.5 }));
  expect(agreement(result.labels, scene.labels)).toBeGreaterThan(0.98);
  expect([result.backend, result.invalid, result.labels[0]]).toEqual(['webgpu', 1, -1]);
});

test.each([
  ['most', { clip: { min: [-1, -1, -1], max: [3, 3, 1.5] } }, ([, , z]) => z <= 1.5],
  ['few', { subset: [...scene.labels.keys()].filter((i) => i % 7 === 0) }, (_, i) => i % 7 === 0],
])('keeps %s of its points', async (_, options, kept) => {
  const { labels, invalid } = await fitter.fit(points, {
    ...QUICK,
    ...options,
    splitPatches: 'clip' in options,
  });
  expect([...labels].map((label) => label >= 0)).toEqual(
    rowsOf(scene).map((point, i) => i > 0 && kept(point, i)),
  );
  expect(invalid).toBe(1);
});

test("writes labels to the caller's buffer, or to a new one that outlives the fitter", async () => {
  const own = device.createBuffer({ size: 4 * points.count, usage: COPY_SRC | COPY_DST });
  const first = await fitter.fit(scene, { ...QUICK, labelBuffer: own });
  expect(first.labelBuffer).toBe(own);
  expect(await readLabels(own)).toEqual(scene.labels);
  const second = await fit(points, { ...QUICK, device, labelBuffer: true });
  expect(await readLabels(second.labelBuffer)).toEqual(second.labels);
});

test('refuses buffers that will not do', async () => {
  const small = device.createBuffer({ size: 16, usage: COPY_DST });
  await expect(fitter.fit({ ...points, count: 1201 })).rejects.toMatchObject(
    refusal('invalid-points', '19216 bytes'),
  );
  await expect(fitter.fit({ ...points, buffer: small })).rejects.toMatchObject(
    refusal('invalid-points', 'STORAGE'),
  );
  await expect(fitter.fit(points, { labelBuffer: small })).rejects.toMatchObject(
    refusal('invalid-option', '4800 bytes'),
  );
  await expect(fit(points)).rejects.toMatchObject(refusal('invalid-option', 'device'));
});
