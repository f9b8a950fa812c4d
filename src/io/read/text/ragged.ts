// Rows with more or fewer values than the rest. What follows the coordinates may vary, but a lost cell would shift them.
import type { Reading } from '../reading.js';
import type { PointSink } from '../sink.js';

export interface OddRow {
  point: number;
  line: number;
  values: number;
}

/** Where more rows than this differ, that is how the file is written. */
const RARE = 0.05;
const MOST_KEPT = 10_000;

export class RaggedRows {
  private count = 0;
  private readonly rows: OddRow[] = [];

  add(row: OddRow): void {
    if (this.count++ < MOST_KEPT) this.rows.push(row);
  }

  /** The first of a few odd rows whose point lies well outside all the others. */
  findStray({ positions, count }: PointSink, dim: number): OddRow | undefined {
    const { rows } = this;
    if (rows.length === 0 || rows.length < this.count || !this.areRare(count)) return undefined;
    const [low, high] = [Infinity, -Infinity].map((start) => new Array<number>(dim).fill(start));
    for (let point = 0, next = 0; point < count; point++) {
      if (point === rows[next]?.point) next++;
      else
        for (let k = 0; k < dim; k++) {
          const value = positions[point * dim + k];
          if (value < low[k]) low[k] = value;
          if (value > high[k]) high[k] = value;
        }
    }
    const margin = Math.max(...high.map((most, k) => most - low[k])) / 2;
    return rows.find(({ point }) =>
      low.some((least, k) => {
        const value = positions[point * dim + k];
        return value < least - margin || value > high[k] + margin;
      }),
    );
  }

  report(reading: Reading, total: number): void {
    if (this.count === 0) return;
    (this.areRare(total) ? reading.warnings : reading.notes).push(
      `The number of values differs in ${this.count} of the rows, first on line ${this.rows[0].line}. ` +
        'Took their coordinates from the same columns.',
    );
  }

  private areRare(total: number): boolean {
    return this.count <= Math.max(1, RARE * total);
  }
}
