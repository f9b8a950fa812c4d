/* global load */
import { expect, test } from 'vitest';
import { agreementInAnyOrder, useLibraryPage } from './library-page.js';

const library = useLibraryPage();

test(`points and labels stay in the caller's buffers, on the caller's device`, async () => {
  const seen = await library.page.evaluate(async () => {
    const [{ createFitter }, { house }] = await Promise.all([
      load('hyperplanes'),
      load('/examples/house.js'),
    ]);
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const read = async (source, Type) => {
      const staging = device.createBuffer({ size: source.size, usage: MAP_READ | COPY_DST });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(source, 0, staging, 0, source.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      return new Type(staging.getMappedRange());
    };

    const points = house(1000);
    const [count, stride, offset] = [points.positions.length / 3, 5, 2];
    const interleaved = new Float32Array(count * stride).fill(1e9);
    for (let i = 0; i < count; i++)
      interleaved.set(points.positions.subarray(3 * i, 3 * i + 3), offset + i * stride);
    const buffer = device.createBuffer({
      size: interleaved.byteLength,
      usage: STORAGE | COPY_SRC | COPY_DST,
    });
    device.queue.writeBuffer(buffer, 0, interleaved);

    let bytesRead = 0;
    const { getMappedRange } = GPUBuffer.prototype;
    GPUBuffer.prototype.getMappedRange = function (...range) {
      const bytes = getMappedRange.apply(this, range);
      if (this.usage & MAP_READ) bytesRead += bytes.byteLength;
      return bytes;
    };
    const fitter = await createFitter({ device });
    const result = await fitter.fit(
      { buffer, count, dim: 3, stride, offset },
      { labelBuffer: true },
    );
    const readForBuffer = bytesRead;
    const fromHost = await fitter.fit(points);
    fitter.dispose();
    // What the buffer costs in reads beyond the same fit of host points, as a share of the packed cloud.
    const shareRead = (2 * readForBuffer - bytesRead) / (12 * count);
    const [written, after] = [
      await read(result.labelBuffer, Int32Array),
      await read(buffer, Float32Array),
    ];
    return {
      backend: result.backend,
      planes: result.hyperplanes.length,
      labelsWritten:
        written.length === count && written.every((label, i) => label === result.labels[i]),
      pointsKept: after.every((value, i) => value === interleaved[i]),
      labels: [String(result.labels), String(fromHost.labels)],
      shareRead,
    };
  });
  expect(seen).toMatchObject({
    backend: 'webgpu',
    planes: 7,
    labelsWritten: true,
    pointsKept: true,
  });
  expect(
    agreementInAnyOrder(...seen.labels.map((labels) => labels.split(',').map(Number))),
  ).toBeGreaterThan(0.99);
  expect(seen.shareRead).toBeLessThan(0.5);
});
