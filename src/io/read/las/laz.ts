// LAZ and COPC, decoded front to back through a small window. Chunks follow one another with no gap, so the
// chunk table serves only as a check: the last chunk must end where the table starts.
import { HyperplanesError } from '../../../errors.js';
import { endsInside, faultAt, unsupported } from '../faults.js';
import { BLOCK_BYTES, type ByteSource, viewOf } from '../source.js';
import { BASE_RECORD_LENGTHS, findVlr, type LasHeader } from './header.js';
import { type ChunkDecoder, createChunkDecoder } from './laz-perf.js';

const UNCHUNKED = 1;
const LAYERED = 3;
const VARIABLE_CHUNKS = 0xffffffff;
/** The layers of each layered point format, before one more for every extra byte. */
const LAYERS: Partial<Record<number, number>> = { 6: 9, 7: 10, 8: 11 };
const DECOMPRESS = 'Decompress it to LAS first, with laszip or PDAL.';

interface Compression {
  compressor: number;
  chunkSize: number;
}

async function readCompression(source: ByteSource, header: LasHeader): Promise<Compression> {
  const vlr = findVlr(header, 'laszip encoded', 22204);
  if (!vlr || vlr.dataLength < 40)
    throw faultAt(source, 'byte', 104, 'the points are compressed, but no LASzip record says how');
  const view = viewOf(await source.read(vlr.dataStart, 40));
  const [compressor, chunkSize, itemVersion] = [
    view.getUint16(0, true),
    view.getUint32(12, true),
    view.getUint16(38, true),
  ];
  const { pointFormat } = header;
  if (pointFormat > 3 && !LAYERS[pointFormat])
    throw unsupported(source, `LAZ with waveforms (point format ${pointFormat})`, DECOMPRESS);
  const known = LAYERS[pointFormat]
    ? compressor === LAYERED
    : itemVersion === 2 &&
      (compressor === UNCHUNKED ||
        (compressor === 2 && chunkSize > 0 && chunkSize !== VARIABLE_CHUNKS));
  if (!known) {
    throw unsupported(
      source,
      `this kind of LAZ (compressor ${compressor}, version ${itemVersion}, chunk size ${chunkSize})`,
      DECOMPRESS,
    );
  }
  return { compressor, chunkSize: compressor === UNCHUNKED ? Infinity : chunkSize };
}

/** Where the chunks end, if the file says. */
async function readTableStart(
  source: ByteSource,
  { pointsStart }: LasHeader,
): Promise<number | undefined> {
  if (pointsStart + 8 > source.size) throw endsInside(source, 'the compressed points');
  const start = Number(viewOf(await source.read(pointsStart, 8)).getBigInt64(0, true));
  if (start + 8 > source.size)
    throw endsInside(source, `the compressed points, which should run to byte ${start}`);
  // A writer that could not seek back leaves -1 here, and an interrupted one this field's own place.
  return start > pointsStart ? start : undefined;
}

/** Compressed bytes on their way through the decoder's memory. */
class Window {
  private at = 0;
  private capacity = 0;
  private readonly output: number;
  readonly batch: number;

  constructor(
    private readonly source: ByteSource,
    private readonly header: LasHeader,
    private readonly decoder: ChunkDecoder,
    public position: number,
    private readonly end: number,
  ) {
    this.batch = Math.ceil(BLOCK_BYTES / 4 / header.recordLength);
    this.output = decoder.allocate(this.batch * header.recordLength);
  }

  damaged(): HyperplanesError {
    return faultAt(
      this.source,
      'byte',
      this.position,
      'the compressed points are damaged, or do not match the count in the header',
    );
  }

  /** Decodes `count` points, at most a batch, from the next `length` bytes or fewer. */
  async decode(count: number, length: number, startsChunk: boolean): Promise<Uint8Array> {
    const {
      decoder,
      output,
      header: { pointFormat, recordLength },
    } = this;
    const bytes = await this.source.read(
      this.position,
      Math.max(0, Math.min(length, this.end - this.position)),
    );
    try {
      if (bytes.length >= this.capacity) {
        decoder.free(this.at);
        this.at = decoder.allocate((this.capacity = bytes.length + 1));
      }
      decoder.memory().set(bytes, this.at);
      if (startsChunk) decoder.open(pointFormat, recordLength, this.at);
      else decoder.cursor = this.at;
      for (let i = 0; i < count; i++) decoder.decodePoint(output + i * recordLength);
    } catch {
      throw this.damaged();
    }
    if (decoder.cursor - this.at > bytes.length) throw this.damaged();
    this.position += decoder.cursor - this.at;
    return decoder.memory().slice(output, output + count * recordLength);
  }

  /** A layered chunk starts with one raw record, its count of points and the sizes of its layers. */
  async measureLayeredChunk(layers: number): Promise<{ count: number; length: number }> {
    const { recordLength } = this.header;
    let length = recordLength + 4 + 4 * layers;
    if (this.position + length > this.end) throw this.damaged();
    const view = viewOf(await this.source.read(this.position, length));
    for (let layer = 1; layer <= layers; layer++)
      length += view.getUint32(recordLength + 4 * layer, true);
    if (this.position + length > this.end) throw this.damaged();
    return { count: view.getUint32(recordLength, true), length };
  }
}

export async function* lazRecords(
  source: ByteSource,
  header: LasHeader,
): AsyncGenerator<Uint8Array> {
  const { pointFormat, recordLength, pointsStart } = header;
  const { compressor, chunkSize } = await readCompression(source, header);
  const chunked = compressor !== UNCHUNKED;
  const end = chunked ? await readTableStart(source, header) : undefined;
  const window = new Window(
    source,
    header,
    await createChunkDecoder(),
    pointsStart + (chunked ? 8 : 0),
    end ?? source.size,
  );
  const layers = (LAYERS[pointFormat] ?? 0) + recordLength - BASE_RECORD_LENGTHS[pointFormat];

  for (let left = header.count; left > 0;) {
    const layered = compressor === LAYERED ? await window.measureLayeredChunk(layers) : undefined;
    const count = layered?.count ?? Math.min(left, chunkSize);
    if (count === 0 || count > left) throw window.damaged();
    for (let done = 0; done < count; done += window.batch) {
      const batch = Math.min(window.batch, count - done);
      // The decoder takes in a layered chunk whole with its first point. Other points never double in size.
      const length = layered ? (done ? 0 : layered.length) : 2 * batch * recordLength + 64;
      yield await window.decode(batch, length, done === 0);
    }
    left -= count;
  }
  if (end !== undefined && header.count > 0 && window.position !== end) throw window.damaged();
}
