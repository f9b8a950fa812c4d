// PLY in text and both byte orders. Faces and other elements are checked for length and passed over.
import { packFields, readScalar, sizeOf } from '../binary/fields.js';
import { checkRecordsFit, fixedRecords } from '../binary/records.js';
import { chooseColumns } from '../columns/layout.js';
import { cutShort, faultAt, plural, printable } from '../faults.js';
import type { Job } from '../job.js';
import type { OpenedFile } from '../opened.js';
import { BLOCK_BYTES, type ByteSource, viewOf } from '../source.js';
import { readCountedRows } from '../text/counted.js';
import { type Element, readPlyHeader } from './header.js';

const hasLists = ({ properties }: Element): boolean =>
  properties.some(({ lengthType }) => lengthType);

export async function openPly(job: Job): Promise<OpenedFile> {
  const { source } = job;
  const { encoding, elements, vertices, lastLine, end } = await readPlyHeader(source);
  const { fields, recordLength } = packFields(
    vertices.properties.filter(({ lengthType }) => !lengthType),
  );
  const layout = chooseColumns(
    job,
    fields.map(({ name }) => name),
  );
  if (encoding === 'ascii') {
    const points = {
      layout,
      width: fields.length,
      lists: hasLists(vertices)
        ? vertices.properties.map(({ lengthType }) => lengthType !== undefined)
        : undefined,
      fractionalColors: layout.colors !== undefined && fields[layout.colors[0]].type[0] === 'f',
    };
    return () =>
      readCountedRows(
        job,
        lastLine,
        elements.map((element) =>
          element === vertices
            ? { noun: 'point', count: element.count, points }
            : { noun: printable(element.name), count: element.count },
        ),
      );
  }

  const littleEndian = encoding === 'binary_little_endian';
  const { count } = vertices;
  let [start, position] = [end, end];
  for (const element of elements) {
    if (element === vertices) start = position;
    if (hasLists(element)) {
      for await (const block of walk(source, element, position, littleEndian, false)) {
        position = block.end;
        await job.advance(0);
      }
    } else {
      const length = packFields(element.properties).recordLength;
      checkRecordsFit(
        source,
        position,
        length,
        element.count,
        source.size,
        element === vertices ? 'point' : printable(element.name),
      );
      position += length * element.count;
    }
  }
  // Some writers add a line end.
  if (source.size - position > 2) {
    job.warnings.push(
      `The file has ${plural(source.size - position, 'byte')} more than its header accounts for.`,
    );
  }

  async function* withoutLists(): AsyncGenerator<Uint8Array> {
    for await (const { scalars } of walk(source, vertices, start, littleEndian, true))
      yield scalars;
  }
  const blocks = hasLists(vertices)
    ? withoutLists
    : () => fixedRecords(source, start, recordLength, count);
  return { fields, littleEndian, count, recordLength, layout, blocks };
}

/** Steps through records of varying length. It yields where each block of them ends, and with `keep` their scalars. */
async function* walk(
  source: ByteSource,
  element: Element,
  position: number,
  little: boolean,
  keep: boolean,
): AsyncGenerator<{ end: number; scalars: Uint8Array }> {
  const steps = element.properties.map(({ type, lengthType }) => ({
    size: sizeOf(type),
    lengthType,
    lead: sizeOf(lengthType ?? type),
  }));
  for (let done = 0, want = BLOCK_BYTES; done < element.count;) {
    const bytes = await source.read(position, want);
    const view = viewOf(bytes);
    const scalars = new Uint8Array(keep ? bytes.length : 0);
    let [end, kept] = [0, 0];
    records: for (let at = 0, to = 0; done < element.count; done++, end = at, kept = to) {
      for (const { size, lengthType, lead } of steps) {
        if (at + lead > bytes.length) break records;
        const items = lengthType ? readScalar(view, at, lengthType, little) : 0;
        if (!Number.isInteger(items) || items < 0)
          throw faultAt(source, 'byte', position + at, `a list has the length ${items}`);
        if (keep && !lengthType) for (let k = 0; k < size; k++) scalars[to++] = bytes[at + k];
        at += lead + items * size;
        if (at > bytes.length) break records;
      }
    }
    if (end > 0) yield { end: (position += end), scalars: scalars.subarray(0, kept) };
    else if (bytes.length < want)
      throw cutShort(source, 'byte', source.size, element.count, done, printable(element.name));
    else if (8 * want > 64 * BLOCK_BYTES)
      throw faultAt(source, 'byte', position, 'one record is longer than 64 MiB');
    else want *= 8;
  }
}
