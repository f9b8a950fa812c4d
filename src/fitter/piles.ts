// A scanner's missed returns pile up on one point. They get no label, and in a region they would crowd out its points and its margin.
import { orderStatistic } from '../math/order-statistic.js';
import { PILE_OVER_USUAL } from '../methods/robust/constants.js';

/** The points on which a sample piles up, and the rest of it. */
export function splitPiles(sample: number[][]): { piles: number[][]; rest: number[][] } {
  const copies = new Map<number, number[][]>();
  for (const point of sample) {
    // Its place along a direction that no surface is likely to face.
    const key = point.reduce((place, value) => Math.E * place + value);
    const same = copies.get(key);
    if (same) same.push(point);
    else copies.set(key, [point]);
  }
  const groups = [...copies.values()];
  // The median, which a pile does not sway. The 1 stands for the points that the sample has missed.
  const counts = new Float64Array([1, ...groups.map(({ length }) => length)]);
  const usual = orderStatistic(counts, groups.length >> 1);
  const isPile = ({ length }: number[][]): boolean => length > PILE_OVER_USUAL * usual;
  return {
    piles: groups.filter(isPile).map(([point]) => point),
    rest: groups.filter((group) => !isPile(group)).flat(),
  };
}
