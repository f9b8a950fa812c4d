// PLY in text and both byte orders. Elements other than vertices and faces are checked for length and passed over.
import { packFields } from '../binary/fields.js';
import { type BinaryTable, fixedRecords } from '../binary/records.js';
import { readTable } from '../binary/table.js';
import { chooseNamedColumns } from '../columns/layout.js';
import { cutShort, plural, withoutControls } from '../faults.js';
import { Reading } from '../reading.js';
import { noteUnsampledFaces, sampleFaces } from '../mesh/faces.js';
import { NumberList } from '../number-list.js';
import type { OpenedFile } from '../opened.js';
import type { ReadPoints } from '../sink.js';
import { readCountedRows, type Section, warnOfMissing } from '../text/counted.js';
import type { RowScanner } from '../text/scanner.js';
import { cornerList, type Element, hasLists, type PlyHeader, readPlyHeader } from './header.js';
import { walk } from './lists.js';
import { splatTable } from './splats.js';

const scalarsOf = ({ properties }: Element): ReturnType<typeof packFields> =>
  packFields(properties.filter(({ lengthType }) => !lengthType));

const nounOf = (element: Element, { vertices }: PlyHeader): string =>
  element === vertices ? 'point' : withoutControls(element.name);

function areFaces(faces: Float64Array, vertexCount: number, fewestCorners: number): boolean {
  for (let at = 0; at < faces.length; at += faces[at] + 1) {
    if (!(faces[at] >= fewestCorners)) return false;
    for (let k = 1; k <= faces[at]; k++) {
      const index = faces[at + k];
      if (!(Number.isInteger(index) && index >= 0 && index < vertexCount)) return false;
    }
  }
  return true;
}

/** A face whose row is incomplete is left out. */
function takeTextFace(rows: RowScanner, element: Element, corners: NumberList): void {
  let cell = 0;
  for (const { lengthType } of element.properties.slice(0, cornerList(element)))
    cell += 1 + (lengthType ? rows.plain(cell) : 0);
  const length = rows.plain(cell);
  if (!(Number.isInteger(length) && length >= 0 && cell + length < rows.count)) return;
  for (let k = 0; k <= length; k++) corners.push(rows.plain(cell + k));
}

function openText(reading: Reading, header: PlyHeader, corners?: NumberList): OpenedFile {
  const { elements, vertices, faces, lastLine } = header;
  const { fields } = scalarsOf(vertices);
  const layout = chooseNamedColumns(reading, fields);
  const points = {
    layout,
    width: fields.length,
    lists: hasLists(vertices)
      ? vertices.properties.map(({ lengthType }) => lengthType !== undefined)
      : undefined,
    fractionalColors: layout.colors !== undefined && fields[layout.colors[0]].type[0] === 'f',
  };
  const sections = elements.map((element): Section => ({
    noun: nounOf(element, header),
    count: element.count,
    points: element === vertices ? points : undefined,
    onRow:
      corners && element === faces ? (rows) => takeTextFace(rows, element, corners) : undefined,
  }));
  return () => readCountedRows(reading, lastLine, sections);
}

/** Where each binary element starts. Only those after the vertices may be cut short. */
async function locate(
  reading: Reading,
  header: PlyHeader,
  corners?: NumberList,
): Promise<Map<Element, number>> {
  const { source } = reading;
  const { elements, vertices, faces, littleEndian } = header;
  const starts = new Map<Element, number>();
  let position = header.end;
  for (const element of elements) {
    const start = position;
    let done = 0;
    const stepThrough = async (keep?: NumberList): Promise<void> => {
      for await (const stride of walk(source, element, start, littleEndian, keep)) {
        ({ end: position, done } = stride);
        await reading.advance(0);
      }
    };
    if (hasLists(element)) await stepThrough(element === faces ? corners : undefined);
    else {
      const length = scalarsOf(element).recordLength;
      done = Math.min(element.count, Math.floor((source.size - start) / length));
      position += length * done;
    }
    if (done === element.count) {
      starts.set(element, start);
      continue;
    }
    // Where it is vertices that are missing, faces have been taken for them, and what is left makes no sense.
    const found = new NumberList(reading);
    if (element === faces) await stepThrough(found);
    const sound =
      areFaces(found.values, vertices.count, 3) &&
      (element !== faces || done > 0 || source.size - start < 64);
    const noun = nounOf(element, header);
    if (!starts.has(vertices) || !sound)
      throw cutShort(source, 'byte', source.size, element.count, done, noun);
    warnOfMissing(reading, element.count, done, noun);
    return starts;
  }
  // Some writers add a line end.
  if (source.size - position > 2) {
    reading.warnings.push(
      `The file has ${plural(source.size - position, 'byte')} more than its header accounts for.`,
    );
  }
  return starts;
}

async function openBinary(
  reading: Reading,
  header: PlyHeader,
  corners?: NumberList,
): Promise<BinaryTable> {
  const { source } = reading;
  const { vertices, littleEndian } = header;
  const starts = await locate(reading, header, corners);
  const splats = littleEndian && splatTable(reading, vertices, starts);
  if (splats) return splats;
  const { fields, recordLength } = scalarsOf(vertices);
  const [start, count] = [starts.get(vertices) ?? 0, vertices.count];
  async function* withoutLists(): AsyncGenerator<Uint8Array> {
    for await (const { scalars } of walk(source, vertices, start, littleEndian, 'scalars'))
      yield scalars;
  }
  const blocks = hasLists(vertices)
    ? withoutLists
    : () => fixedRecords(source, start, recordLength, count);
  const layout = chooseNamedColumns(reading, fields);
  return { fields, littleEndian, count, recordLength, layout, blocks };
}

const openVertices = (
  reading: Reading,
  header: PlyHeader,
  corners?: NumberList,
): Promise<OpenedFile> | OpenedFile =>
  (header.text ? openText : openBinary)(reading, header, corners);

async function readSampled(reading: Reading, header: PlyHeader): Promise<ReadPoints> {
  // `columns` picks among the samples' coordinates, not the vertices'.
  const inner = new Reading(reading.source, { ...reading.options, columns: undefined });
  const corners = new NumberList(reading);
  const opened = await openVertices(inner, header, corners);
  const { positions, dim } = await (typeof opened === 'function'
    ? opened()
    : readTable(inner, opened));
  reading.warnings.push(...inner.warnings);
  reading.singlePrecision = inner.singlePrecision;
  if (dim !== 3) reading.refuseOption(`${reading.nameOf('sampleFaces')} needs three coordinates`);
  if (!areFaces(corners.values, positions.length / 3, 0))
    reading.refuseFile('a face uses a vertex that the file lacks', 'Read its vertices instead.');
  return sampleFaces(reading, { vertices: positions, faces: corners.values });
}

export async function openPly(reading: Reading): Promise<OpenedFile> {
  const header = await readPlyHeader(reading.source);
  if (reading.options.sampleFaces) return () => readSampled(reading, header);
  noteUnsampledFaces(reading, header.faces?.count ?? 0);
  return openVertices(reading, header);
}
