// Unpacks a scan's binary section: packets that each carry a piece of every channel's byte stream.
import { cutShort, faultAt } from '../faults.js';
import { BLOCK_BYTES, viewOf } from '../source.js';
import type { Pages } from './pages.js';
import type { Channel, Scan } from './scans.js';

const SECTION_HEADER = 32;
const COMPRESSED_VECTOR = 1;
const [DATA_PACKET, LAST_PACKET_TYPE] = [1, 2];
/** Records in a batch: few enough to stay in cache. */
const BATCH = 1 << 13;
/** Integers are fetched by the word, which may reach past the last one. */
const SLACK = 8;

/** A channel's bytes that have arrived and are not yet unpacked. */
class Unpacker {
  readonly values = new Float64Array(BATCH);
  private bytes = new Uint8Array(SLACK);
  private length = 0;
  private bit = 0;

  constructor(readonly channel: Channel) {}

  /** A constant takes no bits. */
  get ready(): number {
    const { bits } = this.channel;
    return bits ? Math.floor((8 * this.length - this.bit) / bits) : Infinity;
  }

  add(piece: Uint8Array): void {
    if (this.length + piece.length + SLACK > this.bytes.length) {
      const rest = this.bytes.subarray(Math.floor(this.bit / 8), this.length);
      const room = 2 * (rest.length + piece.length) + SLACK;
      if (room > this.bytes.length) this.bytes = new Uint8Array(room);
      this.bytes.set(rest);
      [this.length, this.bit] = [rest.length, this.bit % 8];
    }
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  /** Fills the start of `values`. */
  unpack(count: number): void {
    const { values } = this;
    const { float, bits, scale, shift } = this.channel;
    const view = viewOf(this.bytes.subarray(Math.floor(this.bit / 8)));
    let bit = this.bit % 8;
    this.bit += count * bits;
    if (bits === 0) values.fill(shift);
    else if (float && bits === 32)
      for (let i = 0; i < count; i++) values[i] = view.getFloat32(4 * i, true);
    else if (float) for (let i = 0; i < count; i++) values[i] = view.getFloat64(8 * i, true);
    else if (bits <= 32)
      for (let i = 0; i < count; i++, bit += bits)
        values[i] = bitsAt(view, bit, bits) * scale + shift;
    else {
      const middle = 2 ** (bits - 33);
      for (let i = 0; i < count; i++, bit += bits) {
        const high = bitsAt(view, bit + 32, bits - 32) - middle;
        values[i] = (high * 2 ** 32 + bitsAt(view, bit, 32)) * scale + shift;
      }
    }
  }
}

/** From 1 to 32 bits, the lowest first. */
function bitsAt(view: DataView, bit: number, bits: number): number {
  const at = bit >>> 3;
  const skip = bit & 7;
  const word = (view.getInt32(at, true) >>> skip) | ((view.getUint8(at + 4) << 24) << (8 - skip));
  return (word << (32 - bits)) >>> (32 - bits);
}

/** Where a scan's packets lie, as logical offsets. It checks that they have room for the scan's count. */
export async function findPackets(
  pages: Pages,
  scan: Scan,
): Promise<{ start: number; end: number }> {
  const { source } = pages;
  const section = pages.logical(scan.start);
  const view = viewOf(await pages.read(section, SECTION_HEADER, 'the points'));
  const end = section + Number(view.getBigUint64(8, true));
  const start = pages.logical(Number(view.getBigUint64(16, true)));
  if (view.getUint8(0) !== COMPRESSED_VECTOR || start < section || end > pages.logical(source.size))
    throw faultAt(source, 'byte', scan.start, 'no section of points starts here');
  const bits = [...scan.channels.values()].reduce((sum, channel) => sum + channel.bits, 0);
  // Records of constants take no room, so their count alone could ask for any memory.
  const room = Math.floor((8 * (end - section)) / Math.max(1, bits));
  if (scan.count > room) throw cutShort(source, 'byte', pages.physical(end), scan.count, room);
  return { start, end };
}

/** Yields an array of values for each of `channels`. They are overwritten by the next batch. */
export async function* scanBatches(
  pages: Pages,
  scan: Scan,
  channels: Channel[],
): AsyncGenerator<{ count: number; values: Float64Array[] }> {
  const unpackers = channels.map((channel) => new Unpacker(channel));
  const { start, end } = await findPackets(pages, scan);
  let [position, done] = [start, 0];
  const damaged = (at: number): never => {
    throw faultAt(pages.source, 'byte', pages.physical(position + at), 'a packet is damaged');
  };

  function share(packet: Uint8Array, at: number): void {
    const view = viewOf(packet);
    const starts = [6 + 2 * scan.streams];
    if (packet.length < starts[0] || view.getUint16(4, true) !== scan.streams) damaged(at);
    for (let k = 0; k < scan.streams; k++) starts.push(starts[k] + view.getUint16(6 + 2 * k, true));
    if (starts[scan.streams] > packet.length) damaged(at);
    for (const unpacker of unpackers) {
      const { stream } = unpacker.channel;
      unpacker.add(packet.subarray(starts[stream], starts[stream + 1]));
    }
  }

  for (let block: Uint8Array = new Uint8Array(0), at = 0; done < scan.count;) {
    const count = Math.min(BATCH, scan.count - done, ...unpackers.map(({ ready }) => ready));
    if (count > 0) {
      for (const unpacker of unpackers) unpacker.unpack(count);
      done += count;
      yield { count, values: unpackers.map(({ values }) => values) };
      continue;
    }
    const length = at + 4 <= block.length ? block[at + 2] + 256 * block[at + 3] + 1 : Infinity;
    if (at + length <= block.length) {
      if (block[at] > LAST_PACKET_TYPE || length < 4) damaged(at);
      if (block[at] === DATA_PACKET) share(block.subarray(at, at + length), at);
      at += length;
    } else if (position + block.length >= end) {
      throw cutShort(pages.source, 'byte', pages.physical(end), scan.count, done);
    } else {
      [position, at] = [position + at, 0];
      block = await pages.read(position, Math.min(BLOCK_BYTES, end - position), 'the points');
    }
  }
}
