// The methods of arrays, each with the array as an argument. Those that make another kind are first given a `model` of it.
import { DATA_AT, HEADER, LENGTH_AT, ROOM_AT } from '../../src/arena/header.js';
import { allocate, FEW_BYTES, IS_VIEW, makeRoom, newArray, rawArray, shiftOf } from './heap.js';
import {
  addressOf,
  areAlike,
  arrayAt,
  copyBytes,
  dataOf,
  peek,
  poke,
  tagOf,
  type Items,
} from './machine.js';

type Visitor<T, Result> = (item: T, index: number) => Result;

const like = <T>(model: Items<T>, length: number): Items<T> =>
  arrayAt(model, rawArray(tagOf(model), length));

/** A place that may count from the end. */
const clamped = (place: number, length: number): number =>
  place < 0 ? Math.max(0, length + (place | 0)) : place < length ? place | 0 : length;

/** @noinline */
function copy<T>(to: Items<T>, put: number, from: Items<T>, first: number, count: number): void {
  const shift = shiftOf(tagOf(to));
  if (areAlike(to, from) && count << shift > FEW_BYTES)
    copyBytes(dataOf(to) + (put << shift), dataOf(from) + (first << shift), count << shift);
  else for (let k = 0; k < count; k++) to[put + k] = from[first + k];
}

export function shorten<T>(list: Items<T>, length: number): void {
  poke(addressOf(list) + LENGTH_AT, length);
}

/** Returns the old length. */
function lengthen<T>(list: Items<T>, more: number): number {
  const { length } = list;
  if (length + more > peek(addressOf(list) + ROOM_AT))
    makeRoom(addressOf(list), tagOf(list), length + more);
  shorten(list, length + more);
  return length;
}

export function push<T>(list: Items<T>, item: T): number {
  const place = lengthen(list, 1);
  list[place] = item;
  return place + 1;
}

/** @noinline */
export function append<T>(list: Items<T>, items: Items<T>): number {
  const count = items.length;
  copy(list, lengthen(list, count), items, 0, count);
  return list.length;
}

export function pop<T>(list: Items<T>): T {
  const item = list[list.length - 1];
  shorten(list, list.length - 1);
  return item;
}

export function splice<T>(list: Items<T>, start: number, count = Infinity): Items<T> {
  const first = clamped(start, list.length);
  const removed = slice(list, first, first + count);
  copy(list, first, list, first + removed.length, list.length - first - removed.length);
  shorten(list, list.length - removed.length);
  return removed;
}

export function shift<T>(list: Items<T>): T {
  return splice(list, 0, 1)[0];
}

export function set<T>(array: Items<T>, items: Items<T>, first = 0): void {
  copy(array, first | 0, items, 0, items.length);
}

export function fill<T>(array: Items<T>, item: T, start = 0, end = Infinity): Items<T> {
  const last = clamped(end, array.length);
  for (let k = clamped(start, array.length); k < last; k++) array[k] = item;
  return array;
}

/** @noinline */
export function slice<T>(array: Items<T>, start = 0, end = Infinity): Items<T> {
  const first = clamped(start, array.length);
  const result = like(array, Math.max(0, clamped(end, array.length) - first));
  copy(result, 0, array, first, result.length);
  return result;
}

/** @noinline */
export function subarray<T>(array: Items<T>, start = 0, end = Infinity): Items<T> {
  const first = clamped(start, array.length);
  const [whole, view] = [addressOf(array), allocate(HEADER)];
  poke(view, tagOf(array) | IS_VIEW);
  poke(view + LENGTH_AT, Math.max(0, clamped(end, array.length) - first));
  poke(view + DATA_AT, dataOf(array) + (first << shiftOf(tagOf(array))));
  poke(view + ROOM_AT, peek(whole) & IS_VIEW ? peek(whole + ROOM_AT) : whole);
  return arrayAt(array, view);
}

export function concat<T>(list: Items<T>, items: Items<T>): Items<T> {
  const result = like(list, list.length + items.length);
  set(result, list);
  set(result, items, list.length);
  return result;
}

export function converted<T>(model: Items<T>, items: Items<T>): Items<T> {
  const result = like(model, items.length);
  set(result, items);
  return result;
}

export function reverse<T>(array: Items<T>): Items<T> {
  for (let i = 0, j = array.length - 1; i < j; i++, j--)
    [array[i], array[j]] = [array[j], array[i]];
  return array;
}

export function forEach<T>(array: Items<T>, visit: Visitor<T, void>): void {
  for (let k = 0, { length } = array; k < length; k++) visit(array[k], k);
}

export function generate<T>(model: Items<T>, length: number, make: Visitor<number, T>): Items<T> {
  const result = arrayAt(model, newArray(tagOf(model), length));
  for (let k = 0; k < result.length; k++) result[k] = make(0, k);
  return result;
}

export function map<T, U>(model: Items<U>, array: Items<T>, convert: Visitor<T, U>): Items<U> {
  const result = like(model, array.length);
  for (let k = 0, { length } = array; k < length; k++) result[k] = convert(array[k], k);
  return result;
}

export function flatMap<T, U>(
  model: Items<U>,
  array: Items<T>,
  convert: Visitor<T, Items<U>>,
): Items<U> {
  const result = like(model, 0);
  forEach(array, (item, k) => append(result, convert(item, k)));
  return result;
}

export function flat<T>(model: Items<T>, array: Items<Items<T>>): Items<T> {
  return flatMap(model, array, (items) => items);
}

export function filter<T>(array: Items<T>, test: Visitor<T, unknown>): Items<T> {
  const result = like(array, array.length);
  let count = 0;
  forEach(array, (item, k) => {
    if (test(item, k)) result[count++] = item;
  });
  shorten(result, count);
  return result;
}

export function reduce<T, Sum>(
  array: Items<T>,
  add: (sum: Sum, item: T, index: number) => Sum,
  first: Sum,
): Sum {
  let sum = first;
  for (let k = 0, { length } = array; k < length; k++) sum = add(sum, array[k], k);
  return sum;
}

export function findIndex<T>(array: Items<T>, test: Visitor<T, unknown>): number {
  for (let k = 0, { length } = array; k < length; k++) if (test(array[k], k)) return k;
  return -1;
}

export function find<T>(array: Items<T>, test: Visitor<T, unknown>): T | undefined {
  const k = findIndex(array, test);
  return k < 0 ? undefined : array[k];
}

export function some<T>(array: Items<T>, test: Visitor<T, unknown>): boolean {
  return findIndex(array, test) >= 0;
}

export function every<T>(array: Items<T>, test: Visitor<T, unknown>): boolean {
  return findIndex(array, (item, k) => !test(item, k)) < 0;
}

export function indexOf<T>(array: Items<T>, wanted: T): number {
  return findIndex(array, (item) => item === wanted);
}

export function includes<T>(array: Items<T>, wanted: T): boolean {
  return indexOf(array, wanted) >= 0;
}

/** Runs of so many items are sorted by insertion, and then merged. */
const RUN = 8;

/** It is stable, as JavaScript's is, so both give one order. */
function sortBy<T>(array: Items<T>, follows: (a: T, b: T) => boolean): Items<T> {
  const { length } = array;
  for (let next = 1; next < length; next++) {
    const item = array[next];
    let k = next;
    for (; k % RUN > 0 && follows(array[k - 1], item); k--) array[k] = array[k - 1];
    array[k] = item;
  }
  if (length <= RUN) return array;
  let [from, to] = [array, like(array, length)];
  for (let run = RUN; run < length; run *= 2) {
    for (let put = 0; put < length;) {
      const [middle, end] = [Math.min(length, put + run), Math.min(length, put + 2 * run)];
      for (let i = put, j = middle; put < end; put++)
        to[put] = i === middle || (j < end && follows(from[i], from[j])) ? from[j++] : from[i++];
    }
    [from, to] = [to, from];
  }
  if (from !== array) set(array, from);
  return array;
}

export function sort<T>(array: Items<T>, compare: (a: T, b: T) => number): Items<T> {
  return sortBy(array, (a, b) => compare(b, a) < 0);
}

export function toSorted<T>(array: Items<T>, compare: (a: T, b: T) => number): Items<T> {
  return sort(slice(array), compare);
}

/** Of a typed array that holds no NaN. */
export function sortNumbers(array: Items<number>): Items<number> {
  return sortBy(array, (a, b) => a > b);
}

export function toSortedNumbers(array: Items<number>): Items<number> {
  return sortNumbers(slice(array));
}

// These are used by a checked build alone.
export function within<T>(array: Items<T>, index: number): number {
  if (!(index >= 0 && index < array.length) || index !== (index | 0)) throw new RangeError();
  return index;
}

export function equal(value: number, expected: number): number {
  if (value !== expected) throw new RangeError();
  return expected;
}

export function defined<T>(object: T): T {
  if (!object) throw new TypeError();
  return object;
}
