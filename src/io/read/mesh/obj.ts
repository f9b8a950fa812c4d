// Wavefront OBJ: vertices with optional colours, and faces.
import { pointsFromRows, RGB, XYZ } from '../binary/computed.js';
import { faultAt, plural, quote } from '../faults.js';
import type { Reading } from '../reading.js';
import { NumberList } from '../number-list.js';
import type { ReadPoints } from '../sink.js';
import { WordRows } from '../text/words.js';
import { noteUnsampledFaces, sampleFaces } from './faces.js';

const [F, V] = [102, 118];

export async function readObj(reading: Reading): Promise<ReadPoints> {
  const rows = await WordRows.open(reading);
  const sampled = !!reading.options.sampleFaces;
  const width = sampled ? 3 : 6;
  const [vertices, faces] = [new NumberList(reading, width), new NumberList(reading)];
  let [count, colored, faceCount] = [0, 0, 0];
  /** A face may come before its vertices, so the highest index is checked at the end. */
  let highest = { index: 0, line: 0 };
  /** The corners of the face in hand, which a backslash carries over to the next line. */
  let corners: number[] | undefined;

  function takeVertex(): void {
    for (let cell = 1; cell <= width; cell++)
      vertices.push(cell <= 3 || rows.count >= 7 ? rows.number(cell) : 0);
    if (rows.count >= 7) colored++;
    count++;
  }

  function takeCorners(first: number): void {
    corners ??= [];
    for (let cell = first; cell < rows.count; cell++) {
      const written = rows.wholeStart(cell);
      if (!written && rows.text(cell) === '\\') return;
      if (sampled && (!written || written < -count))
        rows.refuse(`${quote(rows.text(cell))} is no vertex`);
      if (written > highest.index) highest = { index: written, line: rows.line };
      corners.push(written < 0 ? count + written : written - 1);
    }
    if (sampled) for (const value of [corners.length, ...corners]) faces.push(value);
    faceCount++;
    corners = undefined;
  }

  await rows.forEach(() => {
    if (corners) takeCorners(0);
    else if (rows.isLetter(0, V)) takeVertex();
    else if (rows.isLetter(0, F) && (sampled || rows.terminated)) takeCorners(1);
  });
  if (count === 0) rows.refuse('found no vertices: no row up to here starts with "v"');
  if (highest.index > count) {
    const cause = `a face uses vertex ${highest.index}, but the file holds ${plural(count, 'point')}`;
    throw faultAt(reading.source, 'line', highest.line, cause);
  }
  if (sampled) return sampleFaces(reading, { vertices: vertices.values, faces: faces.values });
  noteUnsampledFaces(reading, faceCount);
  const points = await pointsFromRows(reading, [...XYZ, ...RGB], vertices.values);
  if (colored < count) delete points.colors;
  return points;
}
