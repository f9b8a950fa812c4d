import type { ColumnLayout } from '../columns/layout.js';
import { CORRECT_ROW, faultAt, plural, quote } from '../faults.js';
import type { Reading } from '../reading.js';
import { PointSink, type ReadPoints } from '../sink.js';
import type { RowScanner } from './scanner.js';
import { parseSpelled } from './spelling.js';

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** Turns a scanner's rows into points. */
export class RowReader {
  readonly sink: PointSink;
  private gaps = 0;
  private firstGap = 0;

  constructor(
    private readonly reading: Reading,
    private readonly rows: RowScanner,
    private readonly layout: ColumnLayout,
  ) {
    this.sink = new PointSink(reading, layout);
  }

  /** Takes the current row. `most` is the count that a header promises, if one does. */
  take(most?: number): void {
    const {
      sink,
      rows,
      layout: { coordinates, normals, colors, packedColor, label },
    } = this;
    sink.reserve(1, most);
    const point = sink.count++;
    const dim = coordinates.length;
    let plain = true;
    for (let k = 0; k < dim; k++) {
      const value = rows.plain(coordinates[k]);
      sink.positions[point * dim + k] = value;
      if (Number.isNaN(value)) plain = false;
    }
    if (!plain) this.takeSpelled(point * dim);
    if (normals)
      for (let k = 0; k < dim; k++) sink.normals[point * dim + k] = this.attribute(normals[k]);
    if (colors) for (let k = 0; k < 3; k++) sink.colors[point * 3 + k] = this.attribute(colors[k]);
    if (packedColor !== undefined) {
      // PCL writes the packed bytes as an integer, or in older files as the float that has the same bits.
      const value = (float[0] = this.attribute(packedColor));
      const bits = Number.isInteger(value) && Math.abs(value) < 2 ** 32 ? value : floatBits[0];
      for (let k = 0; k < 3; k++) sink.colors[point * 3 + k] = (bits >> (16 - 8 * k)) & 255;
    }
    for (const { column, values } of sink.tags) values[point] = this.attribute(column);
    if (label !== undefined) {
      const value = this.attribute(label);
      sink.labels[point] = Number.isFinite(value) ? value : -1;
    }
  }

  finish(fractionalColors: boolean): ReadPoints {
    if (this.gaps > 0) {
      const where = `${plural(this.gaps, 'row')}, first on line ${this.firstGap}`;
      this.reading.warnings.push(`A coordinate is missing in ${where}. Such points get no plane.`);
    }
    return this.sink.finish(fractionalColors && this.layout.packedColor === undefined);
  }

  private attribute(cell: number): number {
    const value = cell < this.rows.count ? this.rows.plain(cell) : NaN;
    return Number.isNaN(value) ? (this.rows.spelled(cell) ?? NaN) : value;
  }

  private takeSpelled(at: number): void {
    const {
      rows,
      sink: { positions },
    } = this;
    let gap = false;
    for (const cell of this.layout.coordinates) {
      if (Number.isNaN(positions[at])) {
        // A written NaN is how organised clouds mark a pixel with no return. It is common, and no cause for a warning.
        if (!rows.isNan(cell))
          gap = Number.isNaN((positions[at] = rows.spelled(cell) ?? this.refuse(cell))) || gap;
      }
      at++;
    }
    if (gap && this.gaps++ === 0) this.firstGap = rows.line;
  }

  private refuse(cell: number): never {
    const { rows } = this;
    const text = rows.text(cell);
    const otherMark =
      parseSpelled(text, { mark: rows.style.mark === '.' ? ',' : '.', certain: false }) !==
      undefined;
    const [cause, remedy] = otherMark
      ? [
          'has another decimal mark than the numbers before it',
          'Use one decimal mark throughout, and no thousands separators.',
        ]
      : ['is not a number', CORRECT_ROW];
    throw faultAt(
      this.reading.source,
      'line',
      rows.line,
      `${quote(text)} in column ${cell + 1} ${cause}`,
      remedy,
    );
  }
}
