import type { Int } from '../portable.js';

/** The value that sorting would put at `rank`, by Hoare's selection. It reorders `values`, which hold no NaN. */
export function orderStatistic(values: Float64Array, rank: Int): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low,
      j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (pivot < values[j]) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The value that this share of all lie under, or 0 where there is none. */
export const quantile = (values: number[], share: number): number =>
  values.length ? orderStatistic(new Float64Array(values), Math.floor(share * values.length)) : 0;
