// The functions of Math and Number that WebAssembly has no instruction for.
import { highWord, slowExp, slowLog, twoTo } from './machine.js';

// A call to JavaScript's log or exp costs three times as much as a table and a short series, which agree with it to about 1e-15.
const STEPS = 128;
/** Numbers from 0.75 to 1.5, by the first seven bits of their fraction. */
const KNOTS = new Float64Array(STEPS);
const LOGS = new Float64Array(STEPS);
const INVERSES = new Float64Array(STEPS);
const POWERS = new Float64Array(STEPS);
/** In two parts, so that the first times a whole number is exact. */
const LN2_HEAD = Math.fround(Math.LN2);
const LN2_TAIL = -1.904654299957768e-9;

export function fillTables(): void {
  for (let k = 0; k < STEPS; k++) {
    POWERS[k] = slowExp((k / STEPS) * Math.LN2);
    KNOTS[k] = (1 + k / STEPS) / (k < STEPS / 2 ? 1 : 2);
    LOGS[k] = slowLog(KNOTS[k]);
    INVERSES[k] = 1 / KNOTS[k];
  }
}

export function log(x: number): number {
  // Half a step more rounds to the nearest knot.
  const bits = highWord(x) + 0x1000;
  // All but positive numbers of ordinary size.
  if ((bits - 0x01000000) >>> 0 > 0x7e000000) return slowLog(x);
  const power = (bits - 0x3fe80000) >> 20;
  const step = (bits >> 13) & (STEPS - 1);
  const r = (x * twoTo(-power) - KNOTS[step]) * INVERSES[step];
  const square = r * r;
  const series =
    r +
    square *
      (r * (1 / 3) - 1 / 2 + square * (r * (1 / 5) - 1 / 4 + square * (r * (1 / 7) - 1 / 6)));
  return power * Math.LN2 + LOGS[step] + series;
}

export function exp(x: number): number {
  if (!(Math.abs(x) < 700)) return slowExp(x);
  const nearest = Math.floor(x * (STEPS / Math.LN2) + 0.5);
  const step = nearest | 0;
  const r = x - nearest * (LN2_HEAD / STEPS) - nearest * (LN2_TAIL / STEPS);
  const square = r * r;
  const series = r + square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120)));
  const base = POWERS[step & (STEPS - 1)];
  return (base + base * series) * twoTo(step >> 7);
}

export function round(x: number): number {
  const above = Math.ceil(x);
  return above - 0.5 > x ? above - 1 : above;
}

export function sign(x: number): number {
  return x > 0 ? 1 : x < 0 ? -1 : x;
}

/** `a % b` of whole numbers that were not known to be. */
export function remainder(a: number, b: number): number {
  if (Math.trunc(a) < a || Math.trunc(b) < b) throw new RangeError();
  return a - b * Math.trunc(a / b);
}

export function isFinite(x: number): boolean {
  return Math.abs(x) < Infinity;
}

export function isNaN(x: number): boolean {
  return x !== x;
}

/** `Math.min(...values)` */
export function minOf(values: number[]): number {
  let least = Infinity;
  for (const value of values) least = Math.min(least, value);
  return least;
}

export function maxOf(values: number[]): number {
  let most = -Infinity;
  for (const value of values) most = Math.max(most, value);
  return most;
}
