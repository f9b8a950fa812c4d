import type { Expectation, MixtureTable } from '../../kernels/mixture.js';
import type { Borrowed, Int } from '../../portable.js';
import { WINDOW_SLACK } from './constants.js';
import { Contacts, findContacts } from './contacts.js';
import { maximise } from './maximise.js';
import type { NoiseMap } from './noise-map.js';
import { listPairs, type Pairs } from './pairs.js';
import { findMixed, type Proposal } from './propose.js';
import type { SearchPlan } from './search-plan.js';
import type { Searcher } from './searcher.js';
import { Slabs } from './slabs.js';
import { Support } from './support.js';
import { Surface } from './surface.js';
import type { Survey } from './survey.js';
import { packTable, rowsOf, type Rows } from './table.js';
import { cutTiles, type Tiles } from './tiles.js';

/** An E-step's question and its answer. */
export interface Step extends Expectation {
  pairs: Pairs;
}

/** A search among some of the sample's points, which start at `starts` in each tile. `known` is the noise of the other points' surfaces. */
export interface PendingSearch {
  plan: SearchPlan;
  starts: Uint32Array;
  known: NoiseMap;
}

/** The surfaces and their support, fitted by EM to a sample of each tile. */
export class Mixture {
  support: Support;
  contacts = new Contacts(0);
  /** No point is further than this from its plane. */
  readonly cut: number;
  readonly rows: Rows;
  /** Where each tile starts among all the points, and in the sample. */
  readonly pick: { from: Uint32Array; starts: Uint32Array };
  /** The points of the surfaces whose distances still had several modes after the rounds. */
  layered = 0;
  /** What the kernels were last asked. */
  searches: PendingSearch[] = [];
  private asked?: Pairs;
  private answer?: Expectation;

  constructor(
    readonly searcher: Searcher,
    readonly tiles: Tiles,
  ) {
    this.support = new Support(tiles.count, tiles.dim, 0, []);
    this.cut = searcher.floor.window / 2 || Infinity;
    this.rows = rowsOf(tiles.sampleStarts);
    this.pick = { from: tiles.starts, starts: tiles.sampleStarts };
  }

  /** Gives each proposal a surface, in the tiles of its node that it passes through. `searched` is where each tile starts among the points that were searched. */
  seed(proposals: Proposal[], searched = this.tiles.sampleStarts): void {
    const { tiles, support } = this;
    const slabs = new Slabs(
      tiles,
      proposals.map(({ normal, mean }) => ({ normal, origin: mean })),
    );
    for (let j = 0; j < proposals.length; j++) {
      const { node, normal, mean, covariance, count, share, noise } = proposals[j];
      const surface = new Surface(
        normal,
        { weight: count / noise ** 2, mean, covariance },
        count,
        noise,
      );
      support.adopt(surface);
      const end = tiles.before[this.searcher.tree.after[node]];
      // A node within a tile has no tile that starts in it.
      for (let tile = Math.min(tiles.before[node], end - 1); tile < end; tile++) {
        const points = searched[tile + 1] - searched[tile];
        if (slabs.crosses(j, tile, 2 * noise))
          support.add(tile, surface.index, Math.min(count, Math.max(share, 0.15) * points) + 0.01);
      }
    }
  }

  /** Those of the last `list`. */
  get pairs(): Pairs {
    return this.asked as Pairs;
  }

  /** The last one, once it has been answered. */
  get step(): Step {
    return { pairs: this.pairs, ...(this.answer as Expectation) };
  }

  /** The share of the sample that the surfaces hold. */
  get explained(): number {
    const { support, tiles } = this;
    return (
      support.living.reduce((sum, { count }) => sum + count, 0) / tiles.sampleStarts[tiles.count]
    );
  }

  list(): Pairs {
    this.asked = listPairs(this.tiles, this.support, this.searcher.floor, this.searcher.sensor);
    return this.asked;
  }

  maximise(answer: Expectation): void {
    this.answer = answer;
    this.support = maximise(this.tiles, this.pairs, answer.sums, this.cut);
    this.contacts = findContacts(this.tiles, this.support);
  }
}

/** It takes the survey's births. */
export function openMixture(survey: Survey): Mixture {
  const { searcher, plain, births } = survey;
  const tiles = cutTiles(searcher, plain, findMixed(searcher.tree, births));
  const mixture = new Mixture(searcher, tiles);
  mixture.seed(births);
  survey.births = [];
  return mixture;
}

/** An E-step's question, which is about so many planes. */
export interface StepTable extends MixtureTable {
  tiles: Borrowed<Float32Array>;
  pairs: Borrowed<Float32Array>;
  planes: Int;
}

/** For the pairs that were listed last. */
export function listedTable({ tiles, pairs, rows, cut }: Mixture): StepTable {
  return { ...packTable(tiles, pairs, rows, WINDOW_SLACK * cut), planes: pairs.surfaces.length };
}

export function stepTable(mixture: Mixture): StepTable {
  mixture.list();
  return listedTable(mixture);
}

/** The M-step. */
export const finishStep = (mixture: Mixture, answer: Expectation): void => mixture.maximise(answer);

export function censusOf({ support, explained }: Mixture): { planes: Int; explained: number } {
  return { planes: support.living.length, explained };
}
