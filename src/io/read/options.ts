import { HyperplanesError } from '../../errors.js';
import { quote } from './faults.js';
import type { ReadChoices, ReadOptions } from './types.js';

export const MOST_FACE_SAMPLES = 50_000_000;

const isWhole = (value: unknown, least: number, most: number): boolean =>
  Number.isInteger(value) && (value as number) >= least && (value as number) <= most;

const isListOf = (list: unknown, test: (value: unknown) => boolean): list is unknown[] =>
  Array.isArray(list) && list.length > 0 && list.every(test);

function isBox(box: unknown): boolean {
  const { min, max } = Object(box);
  const isCorner = (corner: unknown): boolean =>
    isListOf(corner, (value) => typeof value === 'number') && isWhole(corner.length, 2, 3);
  return (
    isCorner(min) &&
    isCorner(max) &&
    min.length === max.length &&
    min.every((low: number, k: number) => low <= max[k])
  );
}

const isText = (value: unknown): boolean => typeof value === 'string';

/** Each option's test, and what it must be. */
const RULES: Record<keyof ReadOptions, [(value: unknown) => boolean, string]> = {
  name: [isText, 'a string'],
  format: [isText, "a format's name"],
  columns: [Array.isArray, 'an array of names or positions'],
  classes: [
    (list) => isListOf(list, (value) => isWhole(value, 0, 255)),
    'a list of whole numbers from 0 to 255',
  ],
  returns: [
    (list) =>
      isListOf(list, (value) => value === 'first' || value === 'last' || isWhole(value, 0, 15)),
    'a list of first, last or return numbers up to 15',
  ],
  keepWithheld: [(value) => typeof value === 'boolean', 'true or false'],
  box: [isBox, 'a least corner (min) and a greatest (max), of 2 or 3 numbers each'],
  depth: [(value) => isWhole(value, 0, Infinity), 'a whole number, at least 0'],
  sampleFaces: [
    (value) => typeof value === 'boolean' || isWhole(value, 1, MOST_FACE_SAMPLES),
    `true, false or a number of points from 1 to ${MOST_FACE_SAMPLES}`,
  ],
  optionNames: [
    (names) => typeof names === 'object' && names !== null && Object.values(names).every(isText),
    'an object of strings',
  ],
  signal: [(signal) => typeof Object(signal).throwIfAborted === 'function', 'an AbortSignal'],
  onProgress: [(value) => typeof value === 'function', 'a function'],
};

export function checkReadOptions(options: ReadOptions): void {
  const refuse = (message: string): never => {
    throw new HyperplanesError('invalid-option', message);
  };
  if (typeof options !== 'object' || options === null)
    refuse('The options of readPoints must be an object.');
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, key))
      refuse(`readPoints has no option ${quote(key)}. It has ${Object.keys(RULES).join(', ')}.`);
    const [test, wanted] = RULES[key as keyof ReadOptions];
    if (value !== undefined && !test(value))
      refuse(`${options.optionNames?.[key as keyof ReadChoices] ?? key} must be ${wanted}.`);
  }
  options.signal?.throwIfAborted();
}
