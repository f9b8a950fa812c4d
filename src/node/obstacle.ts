/** What stands between Node and an adapter. */
export interface Obstacle {
  /** A clause, with no full stop. */
  problem: string;
  remedy: string;
}

export function inSentences({ problem, remedy }: Obstacle, between = ' '): string {
  return `${problem[0].toUpperCase()}${problem.slice(1)}.${between}${remedy}`;
}
