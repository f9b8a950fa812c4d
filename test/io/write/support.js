import fc from 'fast-check';
import { encodeResult } from '../../../src/io/index.js';

export const SEEDED = { seed: 20_240, numRuns: 60 };

export async function encoded(result, options) {
  const chunks = [];
  for await (const chunk of encodeResult(result, options)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** A result with `planes` copies of one plane. */
export function resultOf(
  labels,
  dim = 3,
  planes = 1 + labels.reduce((most, label) => Math.max(most, label), -1),
) {
  const plane = {
    normal: Array.from({ length: dim }, (_, k) => Number(k === dim - 1)),
    offset: 0,
    count: 1,
    rms: 0.01,
    centroid: new Array(dim).fill(0),
    noise: 0.01,
    standardError: { normal: 0.1, offset: 0.2, position: 0.3 },
  };
  return {
    dim,
    method: 'robust',
    hyperplanes: new Array(planes).fill(plane),
    labels: Int32Array.from(labels),
    invalid: 0,
    backend: 'cpu',
    warnings: [],
    stats: { ms: 1, hostMs: 1, stages: {}, readbacks: 0 },
  };
}

// Adding zero turns -0, which text does not keep, into 0.
export const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
/** The readers take a height of 1e38 or more for a raster's mark of no data. */
export const readable = fc.double({ noNaN: true, min: -9e37, max: 9e37 }).map((value) => value + 0);
export const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

/** Points of the given dimensions, with a result that labels them. */
export function labelledPoints(dims, coordinate = readable) {
  return fc.tuple(fc.constantFrom(...dims), fc.integer({ min: 1, max: 40 })).chain(([dim, count]) =>
    fc.record({
      points: fc.record(
        {
          dim: fc.constant(dim),
          positions: exactly(coordinate, dim * count).map((values) => Float64Array.from(values)),
          normals: exactly(fc.float({ min: -1, max: 1, noNaN: true }), dim * count).map((values) =>
            Float32Array.from(values),
          ),
          colors: fc.uint8Array({ minLength: 3 * count, maxLength: 3 * count }),
        },
        { requiredKeys: ['dim', 'positions'] },
      ),
      result: exactly(fc.integer({ min: -1, max: 300 }), count).map((labels) =>
        resultOf(labels, dim),
      ),
    }),
  );
}

/** Results with every field that can be stored. */
export function results(dims) {
  const any = fc.double().map((value) => value + 0);
  const record = (model, requiredKeys) => fc.record(model, { requiredKeys, noNullPrototype: true });
  const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: minLength + 2 });
  const sizes = fc.tuple(fc.constantFrom(...dims), fc.nat(4), fc.nat(30));
  return sizes.chain(([dim, planes, count]) => {
    const vector = exactly(finite, dim);
    const ring = few(vector, 3);
    const patch = record({
      outline: ring,
      holes: few(ring),
      area: finite,
      count: fc.nat(),
      centroid: vector,
    });
    const segment = record({ start: vector, end: vector, length: fc.nat(), count: fc.nat() });
    const shapes = {
      2: { segments: few(segment) },
      3: { patches: few(patch), area: finite, slope: finite, dipDirection: finite },
    };
    const standardError = record({ normal: any, offset: any, position: any });
    const plane = record({
      normal: vector,
      offset: finite,
      count: fc.nat(),
      rms: any,
      centroid: vector,
      noise: any,
      standardError,
      ...shapes[dim],
    });
    const required = {
      dim: fc.constant(dim),
      method: fc.constantFrom('robust', 'paper'),
      hyperplanes: exactly(plane, planes),
      labels: fc.int32Array({ min: -1, max: planes - 1, minLength: count, maxLength: count }),
      invalid: fc.nat(count),
      backend: fc.constantFrom('cpu', 'webgpu'),
      warnings: few(fc.string({ unit: 'binary' })),
      stats: record({
        ms: finite,
        hostMs: finite,
        stages: record({ search: finite, label: finite }, []),
        readbacks: fc.nat(),
      }),
    };
    return record(
      {
        ...required,
        adapter: fc.string({ unit: 'binary' }),
        reason: fc.string(),
        weights: fc.float32Array({ minLength: count * planes, maxLength: count * planes }),
        sweep: few(record({ planes: fc.nat(), cost: any, bic: any })),
      },
      Object.keys(required),
    );
  });
}

/** A LAS file taken apart by the specification alone, so that the writer is not judged only by our own reader. */
export function parseLas(bytes) {
  const text = (at, width) => bytes.toString('latin1', at, at + width).split('\0')[0];
  const modern = bytes[25] >= 4;
  const records = (at, count, headerSize) =>
    Array.from({ length: count }, () => {
      const start = at + headerSize;
      const vlr = { user: text(at + 2, 16), id: bytes.readUInt16LE(at + 18), start };
      at =
        start +
        (headerSize === 54 ? bytes.readUInt16LE(at + 20) : Number(bytes.readBigUInt64LE(at + 20)));
      return { ...vlr, data: bytes.subarray(start, at) };
    });
  const vlrs = records(bytes.readUInt16LE(94), bytes.readUInt32LE(100), 54);
  const evlrs = modern
    ? records(Number(bytes.readBigUInt64LE(235)), bytes.readUInt32LE(243), 60)
    : [];
  const [start, format, size] = [bytes.readUInt32LE(96), bytes[104], bytes.readUInt16LE(105)];
  const count = modern ? Number(bytes.readBigUInt64LE(247)) : bytes.readUInt32LE(107);
  const points = Array.from({ length: count }, (_, i) =>
    bytes.subarray(start + i * size, start + (i + 1) * size),
  );
  const described = vlrs.find(({ user, id }) => user === 'LASF_Spec' && id === 4);
  let at = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67][format];
  const fields = Array.from({ length: (described?.data.length ?? 0) / 192 }, (_, k) => {
    const [type, options] = described.data.subarray(192 * k + 2);
    const field = { name: text(described.start + 192 * k + 4, 32), type, at };
    at += type ? [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][(type - 1) % 10] * Math.ceil(type / 10) : options;
    return field;
  });
  const label = fields.find(({ name, type }) => name === 'plane' && type === 6);
  const bounds = Array.from({ length: 6 }, (_, k) => bytes.readDoubleLE(179 + 8 * k));
  const labels = label && Int32Array.from(points, (point) => point.readInt32LE(label.at));
  return {
    format,
    size,
    end: start + count * size,
    step: bytes.readDoubleLE(131),
    bounds,
    vlrs,
    evlrs,
    fields,
    points,
    labels,
  };
}
