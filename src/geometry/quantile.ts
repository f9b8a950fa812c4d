const MOST_VALUES = 128;

/** A quantile of some values, judged from an even spread of them where they are many. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const some = new Float64Array(Math.min(values.length, MOST_VALUES));
  for (let i = 0; i < some.length; i++) some[i] = values[Math.floor((i * values.length) / some.length)];
  return some.sort()[Math.floor(share * (some.length - 1) + 0.5)];
}
