import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readResult } from '../../../src/io/index.js';
import { summaryJson } from '../../../src/io/write/json/encode.js';
import { encoded, resultOf, results, SEEDED } from './support.js';

const json = (result) => encoded(result, { format: 'json' });
const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
const altered = (change) => {
  const document = JSON.parse(stored('version-1-3d.json'));
  change(document);
  return Buffer.from(JSON.stringify(document));
};

test('any result reads back as it was', () =>
  fc.assert(
    fc.asyncProperty(results([2, 3, 7]), async (result) => {
      expect(await readResult(await json(result))).toStrictEqual(result);
    }),
    SEEDED,
  ));

test.each([
  [128, 'int8'],
  [129, 'int16'],
  [32_769, 'int32'],
])('the labels of %i planes are %s in base64', async (planes, type) => {
  const labels = Int32Array.from({ length: 1_000_001 }, (_, i) => (i % (planes + 1)) - 1);
  const bytes = await json(resultOf(labels));
  const { labels: found } = JSON.parse(bytes);
  const Stored = { int8: Int8Array, int16: Int16Array, int32: Int32Array }[type];
  expect(found.type).toBe(type);
  expect(Buffer.from(found.base64, 'base64').equals(Buffer.from(new Stored(labels).buffer))).toBe(
    true,
  );
  expect(
    Buffer.from((await readResult(new Blob([bytes]))).labels.buffer).equals(
      Buffer.from(labels.buffer),
    ),
  ).toBe(true);
});

test('a summary holds nothing per point, and opens with no labels, also as UTF-16', async () => {
  const result = resultOf([0, 0, -1]);
  const summary = summaryJson({ ...result, weights: new Float32Array(3), labelBuffer: {} });
  expect(JSON.parse(summary)).toEqual({
    ...result,
    labels: undefined,
    format: 'hyperplanes-result',
    version: 1,
    pointCount: 3,
  });
  expect(await readResult(Buffer.from(`\ufeff${summary}`, 'utf16le'))).toEqual({
    ...result,
    labels: new Int32Array(0),
  });
});

// Never write these files again: they stand for results that users have stored.
describe.each(['version-1-3d.json', 'version-1-2d.json'])('%s', (name) => {
  test('opens with every field', async () => {
    const { format, version, pointCount, labels, weights, ...fields } = JSON.parse(stored(name));
    expect([format, version, labels.type]).toEqual(['hyperplanes-result', 1, 'int8']);
    const result = await readResult(stored(name));
    expect(result).toMatchObject(fields);
    expect(result.labels).toHaveLength(pointCount);
    expect(result.weights?.length).toBe(weights && pointCount * fields.hyperplanes.length);
    result.hyperplanes.forEach(({ count }, j) =>
      expect(result.labels.filter((label) => label === j)).toHaveLength(count),
    );
  });

  test('gives a result or a typed error when cut or altered', () => {
    const bytes = stored(name);
    return fc.assert(
      fc.asyncProperty(fc.nat(bytes.length - 3), fc.nat(127), async (at, byte) => {
        await expect(readResult(bytes.subarray(0, at))).rejects.toMatchObject({
          code: 'invalid-file',
        });
        const outcome = await readResult(Uint8Array.from(bytes).fill(byte, at, at + 1)).catch(
          (error) => error,
        );
        expect(outcome.labels instanceof Int32Array || outcome.name === 'HyperplanesError').toBe(
          true,
        );
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });
});

test('a field from a later release is passed over', async () => {
  expect(await readResult(altered((document) => (document.later = 1)))).toEqual(
    await readResult(stored('version-1-3d.json')),
  );
});

test.each([
  [
    'unsupported-format',
    /r\.json is a result of format version 2.*Update/,
    (document) => (document.version = 2),
  ],
  ['unsupported-format', /not a stored result/, (document) => delete document.format],
  ['invalid-file', /version must be/, (document) => (document.version = '1')],
  [
    'invalid-file',
    /hyperplanes\[0\]\.normal must be a list of 3/,
    (document) => document.hyperplanes[0].normal.pop(),
  ],
  [
    'invalid-file',
    /hyperplanes\[0\]\.offset must be a number/,
    (document) => (document.hyperplanes[0].offset = null),
  ],
  ['invalid-file', /stats is missing/, (document) => delete document.stats],
  [
    'invalid-file',
    /labels must hold 1000000000000 values/,
    (document) => (document.pointCount = 1e12),
  ],
  ['invalid-file', /but there are 0 hyperplanes/, (document) => (document.hyperplanes = [])],
])('refuses with %s, %s', async (code, message, change) => {
  await expect(readResult(new File([altered(change)], 'r.json'))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
