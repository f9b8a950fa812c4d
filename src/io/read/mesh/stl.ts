// STL, binary and text. It lists no vertices that labels could index, so its faces are sampled unless the caller declines.
import { pointsFromRows, XYZ } from '../binary/computed.js';
import { checkRecordsFit, fixedRecords } from '../binary/records.js';
import { endsInside, plural, quote } from '../faults.js';
import type { Reading } from '../reading.js';
import { NumberList } from '../number-list.js';
import type { ReadPoints } from '../sink.js';
import { viewOf } from '../source.js';
import { decodeHead, isBinary } from '../text/encoding.js';
import { WordRows } from '../text/words.js';
import { sampleFaces } from './faces.js';

const HEADER_BYTES = 84;
/** A normal, three corners and two spare bytes. */
const FACET_BYTES = 50;

/** A binary file may start with "solid" too, so only its size tells. */
export const isBinaryStl = (head: Uint8Array, size: number): boolean =>
  size > HEADER_BYTES && size === HEADER_BYTES + FACET_BYTES * viewOf(head).getUint32(80, true);

async function readBinary(reading: Reading, head: Uint8Array, corners: NumberList): Promise<void> {
  const { source } = reading;
  if (head.length < HEADER_BYTES) throw endsInside(source, 'the header');
  const room = Math.floor((source.size - HEADER_BYTES) / FACET_BYTES);
  const stated = viewOf(head).getUint32(80, true);
  const count = stated || room;
  checkRecordsFit(source, HEADER_BYTES, FACET_BYTES, count, source.size, 'face');
  if (stated !== room)
    reading.warnings.push(
      `The header counts ${plural(stated, 'face')}, and the file has room for ${room}. Read ${count}.`,
    );
  reading.singlePrecision = true;
  for await (const block of fixedRecords(source, HEADER_BYTES, FACET_BYTES, count)) {
    const view = viewOf(block);
    for (let facet = 0; facet < block.length; facet += FACET_BYTES)
      for (let at = facet + 12; at < facet + 48; at += 4) corners.push(view.getFloat32(at, true));
    await reading.advance(corners.length / 9 / count);
  }
}

async function readText(reading: Reading, corners: NumberList): Promise<void> {
  const rows = await WordRows.open(reading);
  let [ended, inFacet] = [false, 0];
  await rows.forEach(() => {
    const word = rows.text(0).toLowerCase();
    if (!/^(vertex|outer|(end)?(solid|facet|loop)|end|color)$/.test(word))
      rows.refuse(`${quote(word)} is no STL keyword`);
    ended = /^end\s*solid/i.test(word === 'end' ? rows.rowText() : word);
    if (word === 'vertex') {
      for (let cell = 1; cell <= 3; cell++) corners.push(rows.number(cell));
      inFacet++;
    } else if (inFacet === 3) inFacet = 0;
    else if (inFacet > 0) rows.refuse(`a facet has ${plural(inFacet, 'corner')}, not 3`);
  });
  if (!ended) rows.refuse('the file is cut short: it does not end with "endsolid"');
}

export async function readStl(reading: Reading): Promise<ReadPoints> {
  const head = await reading.source.read(0, 4096);
  const corners = new NumberList(reading);
  if (isBinaryStl(head, reading.source.size) || isBinary(decodeHead(head)))
    await readBinary(reading, head, corners);
  else await readText(reading, corners);
  if (reading.options.sampleFaces === false) return pointsFromRows(reading, XYZ, corners.values);
  const faces = new NumberList(reading);
  for (let corner = 0; corner < corners.length / 3; corner++) {
    if (corner % 3 === 0) faces.push(3);
    faces.push(corner);
  }
  return sampleFaces(reading, { vertices: corners.values, faces: faces.values });
}
