// The functions of Math and Number that WebAssembly has no instruction for.
import { highWord, slowExp, slowLog, twoTo } from './machine.js';

// A call to JavaScript's log or exp costs three times as much as a table and a short series, which agree with it to about 1e-15.
const STEPS = 128;
/** For the numbers from 0.75 to 1.5, in steps. */
const LOGS = new Float64Array(2 * STEPS);
const INVERSES = new Float64Array(2 * STEPS);
const POWERS = new Float64Array(STEPS);
/** In two parts, so that the first times a whole number is exact. */
const LN2_HEAD = Math.fround(Math.LN2);
const LN2_TAIL = -1.904654299957768e-9;

export function fillTables(): void {
  for (let k = 0; k < STEPS; k++) {
    POWERS[k] = slowExp((k / STEPS) * Math.LN2);
    LOGS[k + STEPS * 0.75] = slowLog(0.75 + k / STEPS);
    INVERSES[k + STEPS * 0.75] = 1 / (0.75 + k / STEPS);
  }
}

export function log(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return slowLog(x);
  const power = (highWord(x) - 0x3fe80000) >> 20;
  const scaled = x * twoTo(-power);
  const nearest = Math.floor(scaled * STEPS + 0.5);
  const step = nearest | 0;
  const r = (scaled - nearest * (1 / STEPS)) * INVERSES[step];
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
