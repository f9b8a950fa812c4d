// Shares the search's work among the nodes of the tree: the same budget for each level, and a least effort for each node.
import {
  Cell,
  CELL_WORDS,
  LANES,
  MOST_DRAWN_DIM,
  MOST_DRAWS,
  MOST_SAMPLE,
  MOST_STEPS,
  SALT_MASK,
  type SearchBatch,
} from '../../kernels/search.js';
import { FINEST_WINDOW, LEAF_POINTS_PER_DIM, SEARCH_BUDGET } from './constants.js';
import type { NoiseFloor } from './noise-floor.js';
import type { Tree } from './tree.js';

/** The points to search: node n has those from `first[n]` to `end[n]`. */
export interface Runs {
  first: Int32Array;
  end: Int32Array;
  /** Whether a node's children are left alone. */
  isLast(node: number): boolean;
  /** The greatest half-width of a window in a node, or 0 for any. */
  widest(node: number): number;
}

export const wholeNodes = ({ first, end }: Tree): Runs => ({
  first,
  end,
  isLast: () => false,
  widest: () => 0,
});

/** The largest nodes with up to one leaf's worth of points, then four, sixteen and so on. */
export function levelsOf({ dim, after, parent }: Tree, { first, end, isLast }: Runs): number[][] {
  const leafPoints = LEAF_POINTS_PER_DIM * dim;
  const levels: number[][] = [];
  const levelOf = (node: number): number =>
    (33 - Math.clz32(((end[node] - first[node] - 1) / leafPoints) | 0)) >> 1;
  for (let node = 0; node < first.length;) {
    const enough = end[node] - first[node] >= (node ? 4 * dim : dim + 2);
    const level = enough ? levelOf(node) : 0;
    if (enough && (node === 0 || level < levelOf(parent[node]))) (levels[level] ??= []).push(node);
    node = level === 0 || isLast(node) ? after[node] : node + 1;
  }
  return Array.from(levels, (nodes) => nodes ?? []);
}

export interface Scope {
  /** It scales the budget. */
  effort?: number;
  /** Those of `levelsOf`, where they are known, and which of their nodes to search. */
  levels?: number[][];
  wanted?(node: number, level: number): boolean;
}

/** The nodes come from the finest level up, so the root, which takes the hints, is last. */
export function planSearch(
  tree: Tree,
  floor: NoiseFloor,
  runs: Runs,
  hints: Float32Array,
  { effort = 1, levels = levelsOf(tree, runs), wanted }: Scope,
): Omit<SearchBatch, 'seed'> & { nodes: number[] } {
  const { dim } = tree;
  const chosen = wanted
    ? levels.map((all, level) => all.filter((node) => wanted(node, level)))
    : levels;
  const nodes = ([] as number[]).concat(...chosen);
  const cells = new Float32Array(nodes.length * CELL_WORDS);
  const homes: number[] = [];
  const annealed = dim > MOST_DRAWN_DIM;
  let cell = 0;
  for (const [depth, level] of chosen.entries()) {
    // In evaluations of one point against one plane. Pure samples grow rarer with each dimension.
    const budget = (effort * SEARCH_BUDGET * (dim > 3 ? 5 : 1)) / levels[depth].length;
    for (const node of level) {
      const count = runs.end[node] - runs.first[node];
      const sample = Math.min(
        count,
        MOST_SAMPLE,
        Math.max(
          LEAF_POINTS_PER_DIM * dim,
          Math.floor(annealed ? budget / 100 : 3 * Math.sqrt(budget)),
        ),
      );
      // More draws than this would only repeat each other.
      const enough = Math.min(sample * 2 ** (dim - 1), (sample / dim) ** dim / 4 + 16);
      const draws = Math.max(2 * LANES, Math.min(budget / sample, enough));
      const climbers = Math.ceil(
        annealed
          ? Math.min(32, (8 * budget) / sample / MOST_STEPS / dim)
          : Math.max(draws / LANES / MOST_DRAWS, Math.min(8, draws / 32)),
      );
      const at = cell * CELL_WORDS;
      cells[at + Cell.First] = runs.first[node];
      cells[at + Cell.Count] = count;
      cells[at + Cell.Sample] = sample;
      cells[at + Cell.Draws] = Math.ceil(draws / climbers / LANES);
      cells[at + Cell.Finest] = floor.window * FINEST_WINDOW || floor.even[node];
      cells[at + Cell.Widest] = floor.window / 2 || runs.widest(node) || 1e30;
      cells[at + Cell.Steps] = annealed ? MOST_STEPS : climbers > 1 ? 4 : 2;
      cells[at + Cell.Salt] = (tree.names[node] - homes.length) & SALT_MASK;
      for (let k = 0; k < climbers; k++) homes.push(cell);
      cell++;
    }
  }
  const taken = nodes.at(-1) === 0 ? hints : new Float32Array(0);
  for (let k = 0; k < taken.length; k += 2 * dim) homes.push(cell - 1);
  return { cells, homes: new Uint32Array(homes), hints: taken, nodes };
}
