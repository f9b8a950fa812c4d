import { orderStatistic } from '../math/order-statistic.js';

const MOST_VALUES = 63;

/** A quantile of `count` values, judged from an even spread of them where they are many. */
export function quantile(count: number, valueAt: (index: number) => number, share: number): number {
  const some = new Float64Array(Math.min(count, MOST_VALUES));
  for (let i = 0; i < some.length; i++) some[i] = valueAt(Math.floor((i * count) / some.length));
  return orderStatistic(some, Math.floor(share * (some.length - 1) + 0.5));
}
