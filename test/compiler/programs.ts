// Small programs that must give the same whether they are compiled or not.
import type { Borrowed, Dim, Int } from '../../src/portable.js';

export function extremes(x: number, y: number): number[] {
  const ofBoth = [Math.min(x, y), Math.max(x, y), Math.max(x, 2, y)];
  return [...ofBoth, Math.min(1, x), Math.min(x, NaN), 1 / Math.max(0, x), 1 / Math.min(x, 0)];
}

export function arithmetic(a: Int, b: Int, x: number): number[] {
  const whole = [a + b, a - b, (a >> 8) * (b >> 8), a / (b || 1), (a % (b || 1)) + 0, -a + 0];
  const bits = [a & b, a | b, a ^ b, ~a, a << b, a >> b, a >>> b, Math.imul(a, b), Math.clz32(a)];
  const rounded = [
    x | 0,
    Math.floor(x),
    Math.ceil(x),
    Math.round(x) + 0,
    Math.fround(x),
    Math.sign(x),
  ];
  const chosen = [Math.min(a, b), Math.max(a, x), Math.abs(a), a && b, x || a, +(a < x), +!x];
  return [...whole, ...bits, ...rounded, ...chosen];
}

/** The order in which operands run shows in `trail`. */
export function conditions(a: Int, b: Int, c: Int): number[] {
  const trail: number[] = [];
  const test = (name: number, value: number): boolean => trail.push(name) > 0 && value > 0;
  if ((test(1, a) && test(2, b)) || !(test(3, c) || test(4, a - b))) trail.push(5);
  else if (!test(6, b) && c) trail.push(7);
  for (let k = 0; k < 3 && (test(8, a + k) || !test(9, b)); k++) trail.push(10);
  const isEither = test(11, c) || (test(12, a) && !test(13, b));
  trail.push(isEither && !(a > b || b > c) ? 14 : 15, Number(isEither));
  return trail;
}

export const powers = (a: Int): number[] => [a ** 2, a ** 3, a ** 4];

function repeat(list: number[], times: number): void {
  for (let k = 0; k < times; k++) list.push(list[k]);
}

/** A list's elements move while a caller reads it under another name. */
export function moving(values: number[]): number[] {
  const grown = [1, ...values];
  const [alias] = [grown];
  for (let k = 0; k < 4; k++) {
    repeat(grown, alias.length);
    alias[k] += alias[alias.length - 1];
  }
  return grown;
}

export const logAndExp = (x: number): number[] => [Math.log(x), Math.exp(x)];

/** A sum that starts as an integer, in a variable and in a property. */
export function widening(values: number[]): number[] {
  const sums = { plain: 0, count: 0 };
  let sum = 0;
  for (const value of values) {
    sum += value;
    sums.plain -= value;
    sums.count++;
  }
  return [sum, sums.plain, sums.count];
}

export function lists(values: number[], first: Int, end: Int): number[][] {
  const shortened = values.slice();
  const removed = shortened.splice(first, 2);
  const places = values
    .map((_, k) => k)
    .sort((p, q) => Math.floor(values[p]) - Math.floor(values[q]));
  return [
    values.slice(first, end),
    values.filter((value, k) => value > k).reverse(),
    values.flatMap((value) => (value > 0 ? [value, -value] : [])),
    shortened.concat(removed).fill(7, first, end),
    places,
    [
      values.findIndex((value) => value > end),
      values.reduce((sum, value) => sum + value, 0),
      Math.max(...values),
    ],
  ];
}

export function typedArrays(words: Int32Array, first: Int): number[][] {
  const view = words.subarray(first).subarray(1);
  view.fill(-3, 0, 1).sort();
  const kinds = [new Uint32Array(words), new Uint32Array(new Uint8Array(words))];
  return [
    Array.from(words),
    ...kinds.map((each) => Array.from(each)),
    Array.from(new Float32Array(words)),
  ];
}

export function loops(dim: Dim, values: number[]): number[] {
  const seen: number[] = [];
  for (let row = 0, at = 0; row < dim; row++) {
    for (let k = row; k >= 0; k--, at++) {
      if (values[at] < -5) continue;
      if (values[at] > 5) break;
      seen.push(10 * row + k);
    }
  }
  return seen;
}

interface Link {
  view: Int32Array;
  numbers: number[];
  next?: Link;
}

class Chain {
  head?: Link;
  size = 0;
  readonly whole: Int32Array;
  readonly lent: Borrowed<Int32Array>;

  constructor(room: Int) {
    this.whole = this.lent = new Int32Array(room);
  }
}

export const openChain = (room: Int): Chain => new Chain(room);

/** Also leaves so many bytes of garbage. */
export function addLink(chain: Chain, garbage: Int): void {
  const numbers = [8 * new Array<number>(garbage >> 3).length + (garbage & 7)];
  for (let k = 0; k < chain.size; k++) numbers.push(k);
  chain.head = { view: chain.whole.subarray(chain.size++), numbers, next: chain.head };
}

/** Writes through each link's view. */
export function markLinks({ head }: Chain): void {
  for (let link = head; link; link = link.next)
    link.view[0] = link.numbers.reduce((sum, value) => sum + value, 0);
}

/** Large typed arrays, each held in its own way. */
class Shelf {
  direct: Int32Array = new Int32Array(0);
  view: Int32Array = new Int32Array(0);
  nested: { within: Int32Array[] }[] = [];

  readonly lent: Borrowed<Int32Array> = new Int32Array(1);

  constructor(readonly size: Int) {}
}

let loose = new Int32Array(0);

export const openShelf = (size: Int): Shelf => new Shelf(size);

/** Replaces one of the four arrays by a new one, which must come cleared. */
export function restock(shelf: Shelf, which: Int, value: Int): void {
  const array = new Int32Array(shelf.size);
  for (let k = 0; k < array.length; k++) array[k] += value;
  if (which === 0) shelf.direct = array;
  else if (which === 1) shelf.view = array.subarray(1).subarray(1);
  else if (which === 2) shelf.nested = [{ within: [array] }];
  else loose = array;
}

export function stockOf({ direct, view, nested }: Shelf): number[] {
  const mean = (array: Int32Array): number =>
    array.reduce((sum, value) => sum + value, 0) / array.length;
  return [mean(direct), mean(view), mean(nested[0].within[0]), mean(loose)];
}

export const litter = (shelf: Shelf, count: Int): number =>
  shelf.size + new Array<number>(count).length;

export const elementOf = (values: number[], index: number): number => values[index];
export const bytesOf = (count: number): number => new Float64Array(count).length;
