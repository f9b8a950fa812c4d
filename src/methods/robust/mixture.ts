import { type Expectation, type TiledCloud } from '../../kernels/mixture.js';
import type { Kernels } from '../../kernels/kernels.js';
import { Contacts, findContacts } from './contacts.js';
import { maximise } from './maximise.js';
import { listPairs, type Pairs } from './pairs.js';
import type { Proposal } from './propose.js';
import type { Searcher } from './searcher.js';
import { Slabs } from './slabs.js';
import { Support } from './support.js';
import { Surface } from './surface.js';
import { packTable, rowsOf, type Rows } from './table.js';
import type { Tiles } from './tiles.js';

/** An E-step's question and its answer. */
export interface Step extends Expectation {
  pairs: Pairs;
}

/** The surfaces and their support, fitted by EM to a sample of each tile. */
export class Mixture {
  support: Support;
  contacts = new Contacts(0);
  /** No point is further than this from its plane. */
  readonly cut: number;
  private readonly rows: Rows;

  constructor(
    readonly kernels: Kernels,
    readonly searcher: Searcher,
    readonly tiles: Tiles,
    readonly sample: TiledCloud,
  ) {
    this.support = new Support(tiles.count, tiles.dim, 0, []);
    this.cut = searcher.floor.window / 2 || Infinity;
    this.rows = rowsOf(tiles.sampleStarts);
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

  /** The share of the sample that the surfaces hold. */
  get explained(): number {
    return this.support.living.reduce((sum, { count }) => sum + count, 0) / this.sample.count;
  }

  list(): Pairs {
    return listPairs(this.tiles, this.support, this.searcher.floor, this.searcher.sensor);
  }

  /** One E-step and one M-step. */
  async step(withProfiles = false): Promise<Step> {
    const { tiles } = this;
    const pairs = this.list();
    const table = packTable(tiles, pairs, this.rows, this.cut);
    const expectation = await this.kernels.expect(
      this.sample,
      table,
      withProfiles ? pairs.surfaces.length : 0,
    );
    this.support = maximise(tiles, pairs, expectation.sums);
    this.contacts = findContacts(tiles, this.support);
    return { pairs, ...expectation };
  }
}
