import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDecimal } from '../../../src/io/read/text/decimal.js';
import { positions } from './helpers.js';

const parse = (text) => parseDecimal(Buffer.from(`${text}9`), 0, text.length, 46);

test('the fast parser settles printed doubles, to the last bit', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 1e9, noNaN: true }), (value) => {
      for (const text of [String(value), (-value).toFixed(6), value.toExponential(18)])
        if (parse(text) !== Number(text)) return false;
    }),
    { seed: 1, numRuns: 30_000 },
  );
});

test('it never rounds wrongly beside the midpoint of two doubles', () => {
  const near = fc.tuple(
    fc.bigInt(2n ** 52n, 2n ** 53n),
    fc.integer({ min: 0, max: 50 }),
    fc.integer({ min: 16, max: 24 }),
    fc.bigInt(-1n, 1n),
  );
  fc.assert(
    fc.property(near, ([mantissa, shift, length, nudge]) => {
      const exact = String((2n * mantissa + 1n) * 5n ** BigInt(shift));
      const text = `${BigInt(exact.slice(0, length)) + nudge}e${Math.max(0, exact.length - length) - shift}`;
      return Number.isNaN(parse(text)) || parse(text) === Number(text);
    }),
    { seed: 2, numRuns: 30_000 },
  );
});

test('it declines what is no plain number', () => {
  for (const text of ['', '-', '.', '1.2.3', '1e', '1e+', 'e5', '0x10', '1 2', '--1', '1f'])
    expect(parse(text), text).toBeNaN();
});

test('any double survives a text file', async () => {
  const values = fc.sample(
    fc.double({ noNaN: true }).filter((value) => !Object.is(value, -0)),
    { seed: 3, numRuns: 4000 },
  );
  expect(
    await positions(`x,y\n${values.map((value, i) => value + (i % 2 ? '\n' : ',')).join('')}`),
  ).toEqual(values);
});
