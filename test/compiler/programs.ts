// Small programs that must give the same whether they are compiled or not.
import type { Borrowed, Dim, Int } from '../../src/portable.js';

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
  const numbers = [new Uint8Array(garbage).length];
  for (let k = 0; k < chain.size; k++) numbers.push(k);
  chain.head = { view: chain.whole.subarray(chain.size++), numbers, next: chain.head };
}

/** Writes through each link's view. */
export function markLinks({ head }: Chain): void {
  for (let link = head; link; link = link.next)
    link.view[0] = link.numbers.reduce((sum, value) => sum + value, 0);
}

export const elementOf = (values: number[], index: number): number => values[index];
export const bytesOf = (count: number): number => new Float64Array(count).length;
