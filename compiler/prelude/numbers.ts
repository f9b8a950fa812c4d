// The functions of Math and Number that WebAssembly has no instruction for.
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
