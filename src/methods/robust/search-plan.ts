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
import type { Int } from '../../portable.js';
import { FINEST_WINDOW, LEAF_POINTS_PER_DIM, SEARCH_BUDGET } from './constants.js';
import type { NoiseFloor } from './noise-floor.js';
import type { Tree } from './tree.js';

/** The points to search: node n has those from `first[n]` to `end[n]`. */
export interface Runs {
  first: Int32Array;
  end: Int32Array;
  /** Where the kernels find them, if they are an even sample of longer runs. */
  whole?: { first: Int32Array; end: Int32Array };
  /** By node: 1 where its children are left alone, and the greatest half-width of a window in it, or 0 for any. */
  isLast?: Uint8Array;
  widest?: Float64Array;
}

export const wholeNodes = ({ first, end, whole }: Tree): Runs => ({ first, end, whole });

export type Batch = Omit<SearchBatch, 'seed'>;

/** A batch, and the node of each of its cells, and how many of its points count. */
export interface SearchPlan extends Batch {
  nodes: Int32Array;
  counts: Int32Array;
}

/** 0 for up to one leaf's worth of points, 1 for four, 2 for sixteen and so on. */
export const levelFor = (count: number, dim: number): Int =>
  (33 - Math.clz32(((count - 1) / (LEAF_POINTS_PER_DIM * dim)) | 0)) >> 1;

/** A smaller node is not worth a search. */
export const fewestSearched = (dim: number): number => 4 * dim;

/** The largest nodes of each level. */
export function levelsOf({ dim, after, parent }: Tree, { first, end, isLast }: Runs): number[][] {
  const levels: number[][] = [];
  const levelOf = (node: number): number => levelFor(end[node] - first[node], dim);
  for (let node = 0; node < first.length;) {
    const enough = end[node] - first[node] >= (node ? fewestSearched(dim) : dim + 2);
    const level = enough ? levelOf(node) : 0;
    if (enough && (node === 0 || level < levelOf(parent[node]))) {
      while (levels.length <= level) levels.push([]);
      levels[level].push(node);
    }
    node = level === 0 || (isLast && isLast[node]) ? after[node] : node + 1;
  }
  return levels;
}

/**
 * `levels` are those of `levelsOf`, of which the `chosen` nodes are searched, and `effort` scales the budget. The nodes come
 * from the finest level up, so the root, which takes the hints, is last.
 */
export function planSearch(
  tree: Tree,
  floor: NoiseFloor,
  runs: Runs,
  hints: Float32Array,
  effort: number,
  levels: number[][],
  chosen: number[][],
): SearchPlan {
  const { dim } = tree;
  const nodes = new Int32Array(chosen.flat());
  const cells = new Float32Array(nodes.length * CELL_WORDS);
  const counts = new Int32Array(nodes.length);
  const { first, end } = runs.whole ?? runs;
  const homes: number[] = [];
  const annealed = dim > MOST_DRAWN_DIM;
  let cell = 0;
  for (let depth = 0; depth < chosen.length; depth++) {
    // In evaluations of one point against one plane. Pure samples grow rarer with each dimension.
    const budget = (effort * SEARCH_BUDGET * (dim > 3 ? 5 : 1)) / levels[depth].length;
    for (let n = 0; n < chosen[depth].length; n++) {
      const node = nodes[cell];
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
      cells[at + Cell.First] = first[node];
      cells[at + Cell.Count] = end[node] - first[node];
      counts[cell] = count;
      cells[at + Cell.Sample] = sample;
      cells[at + Cell.Draws] = Math.ceil(draws / climbers / LANES);
      cells[at + Cell.Finest] = floor.window * FINEST_WINDOW || floor.even[node];
      cells[at + Cell.Widest] = floor.window / 2 || (runs.widest ? runs.widest[node] : 0) || 1e30;
      cells[at + Cell.Steps] = annealed ? MOST_STEPS : climbers > 1 ? 4 : 2;
      cells[at + Cell.Salt] = (tree.names[node] - homes.length) & SALT_MASK;
      for (let k = 0; k < climbers; k++) homes.push(cell);
      cell++;
    }
  }
  const taken = cell > 0 && nodes[cell - 1] === 0 ? hints : new Float32Array(0);
  for (let k = 0; k < taken.length; k += 2 * dim) homes.push(cell - 1);
  return { cells, homes: new Uint32Array(homes), hints: taken, nodes, counts };
}
