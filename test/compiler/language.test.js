import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { compile } from '../../compiler/compile.mjs';
import { compiledPlugin } from '../../compiler/plugin.mjs';
import * as plain from './programs.ts';
import { bundled, folder, pathTo } from './support.js';

const load = (name, isChecked) =>
  bundled(
    name,
    `export * from './test/compiler/programs.ts'; export { free } from './src/portable.ts';`,
    [compiledPlugin({ isChecked }, [pathTo('test/compiler/programs.ts')])],
  );
const [compiled, checked] = [await load('quick', false), await load('checked', true)];

const number = fc.oneof(
  fc.double({ min: -1e12, max: 1e12, noNaN: true }),
  fc.integer({ min: -20, max: 20 }).map((k) => k / 2),
);
const numbers = fc.array(number, { maxLength: 60, size: 'max' });
const odd = fc.oneof(number, fc.constantFrom(NaN, Infinity, -Infinity, 0, -0));
const small = fc.integer({ min: -12, max: 12 });

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ['quick', compiled],
  ['checked', checked],
])('a %s build', (_, programs) => {
  it.each([
    [
      'arithmetic',
      fc.integer(),
      fc.oneof(fc.integer(), small),
      fc.oneof(number, fc.constantFrom(NaN, Infinity)),
    ],
    ['extremes', odd, odd],
    ['conditions', small, small, small],
    ['powers', fc.integer({ min: -5000, max: 5000 })],
    ['moving', numbers],
    ['widening', numbers],
    ['lists', numbers, small, small],
    ['typedArrays', fc.int32Array({ maxLength: 80, size: 'max' }), small],
    ['loops', fc.constantFrom(2, 3), fc.array(small, { minLength: 6 })],
  ])('gives what JavaScript does: %s', (name, ...arbitraries) => {
    // A whole number has no negative zero.
    const run = (module, args) =>
      JSON.stringify(module[name](...structuredClone(args)), (_, value) =>
        typeof value === 'number' ? String(value) : value,
      );
    fc.assert(
      fc.property(...arbitraries, (...args) => run(programs, args) === run(plain, args)),
      { seed: 1, numRuns: 400 },
    );
  });
});

it('takes logs and powers of e to within rounding', () => {
  const agrees = (x) =>
    compiled.logAndExp(x).every((value, k) => {
      const expected = plain.logAndExp(x)[k];
      return Object.is(value, expected) || Math.abs(value / expected - 1) < 1e-15;
    });
  fc.assert(
    fc.property(
      fc.oneof(
        fc.double(),
        fc.nat(2 ** 20).map((k) => k / 2 ** 14 - 30),
      ),
      agrees,
    ),
    { seed: 1, numRuns: 5000 },
  );
});

describe('an arena', () => {
  it('keeps what is held, with its views, while far more than its memory is thrown away', () => {
    const chain = compiled.openChain(300);
    for (let k = 0; k < 300; k++) compiled.addLink(chain, 2 ** 23);
    compiled.markLinks(chain);
    expect([...chain.whole]).toEqual(
      Array.from({ length: 300 }, (_, k) => 2 ** 23 + (k * (k - 1)) / 2),
    );
    expect(chain.lent.buffer.byteLength).toBeLessThan(2 ** 28);
    compiled.free(chain);
  });

  it('uses the memory of large typed arrays again, but only once nothing leads to them', async () => {
    // Its arenas are new, and so small.
    const compiled = await load('fresh', false);
    const shelf = compiled.openShelf(2 ** 17);
    const stock = [1, 2, 3, 4];
    const restock = (which, value) => {
      stock[which] = value;
      compiled.restock(shelf, which, value);
    };
    stock.forEach((value, which) => restock(which, value));
    for (const [turn, which] of fc.sample(fc.nat(3), { seed: 1, numRuns: 100 }).entries()) {
      restock(which, turn);
      expect(compiled.stockOf(shelf)).toEqual(stock);
    }
    // They came to 50 MB.
    expect(shelf.lent.buffer.byteLength).toBeLessThan(2 ** 23);
    // This is enough for the collector to move them.
    for (let turn = 0; turn < 40; turn++) {
      compiled.litter(shelf, 2 ** 19);
      restock(turn % 3, -turn - 1);
      expect(compiled.stockOf(shelf)).toEqual(stock);
    }
    compiled.free(shelf);
  });

  it('is apart from another, and refuses an object that has been freed', () => {
    const [one, two] = [compiled.openChain(2), compiled.openChain(3)];
    compiled.addLink(one, 0);
    expect([one.size, two.size, two.whole.length]).toEqual([1, 0, 3]);
    compiled.free(one);
    expect(() => compiled.addLink(one, 0)).toThrow('has been freed');
    compiled.free(one);
    expect(two.size).toBe(0);
    compiled.free(two);
  });

  it('says when memory runs out, and the next call works', () => {
    expect(() => compiled.bytesOf(2 ** 29)).toThrow(
      expect.objectContaining({ code: 'out-of-memory' }),
    );
    expect(compiled.bytesOf(5)).toBe(5);
  });

  it('traps on an index out of bounds, if it is checked', () => {
    expect(checked.elementOf([4, 5], 1)).toBe(5);
    for (const index of [2, -1, 0.5])
      expect(() => checked.elementOf([4, 5], index)).toThrow(WebAssembly.RuntimeError);
  });

  it('gives way to JavaScript where there is no WebAssembly', async () => {
    const programs = await load('without', false);
    vi.stubGlobal('WebAssembly', undefined);
    const chain = programs.openChain(1);
    programs.addLink(chain, 3);
    programs.markLinks(chain);
    expect(chain.lent.buffer.byteLength).toBe(4);
    expect([...chain.whole]).toEqual([3]);
    programs.free(chain);
  });
});

it.each([
  ['const text = `${x}`;', /:2: A TemplateExpression is not compiled/],
  ['const seen = new Map<number, number>();', /:2: A class needs a constructor/],
  ['const kept = { twice: () => 2 * x };', /:2: The property twice cannot hold a function/],
  ['const either = x > 0 ? [x] : x;', /:2: One value cannot be both number\[\] and number/],
])('names the line that it cannot compile: %s', (line, message) => {
  const path = join(folder, 'refused.ts');
  writeFileSync(path, `export function refused(x: number): void {\n  ${line}\n}\n`);
  expect(() => compile([path])).toThrow(message);
});
