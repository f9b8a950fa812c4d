// Unpacks a gzip file into memory, within limits. It goes member by member, as a standard DecompressionStream takes only one.
import { HyperplanesError } from '../../errors.js';
import { faultAt } from './faults.js';
import { hasSignature, MemberCutter } from './gzip-members.js';
import type { Reading } from './reading.js';
import { type ByteSource, memorySource } from './source.js';

/** Points pack to between a half and a twentieth. Deflate itself reaches a thousandth. */
const MOST_GROWTH = 100;
const ALWAYS_ALLOWED = 64 * 2 ** 20;
const MOST_BYTES = 4 * 2 ** 30;
/** Each false header has its member unpacked again. After so many, the rest is taken as one member. */
const MOST_FALSE_HEADERS = 8;

interface Member {
  parts: Uint8Array[];
  /** How far the packed file and the unpacked one have got. */
  packed: number;
  unpacked: number;
}

export const isGzip = async (source: ByteSource, offset = 0): Promise<boolean> =>
  hasSignature(await source.read(offset, 3));

function checkGrowth(source: ByteSource, { packed, unpacked }: Member): void {
  if (unpacked <= Math.min(MOST_BYTES, ALWAYS_ALLOWED + MOST_GROWTH * packed)) return;
  const limit = unpacked > MOST_BYTES ? '4 GiB' : `${MOST_GROWTH} times its size`;
  const remedy = 'If it does hold points, unpack it first.';
  throw faultAt(source, 'byte', packed, `it unpacks to more than ${limit}`, remedy);
}

/** Fills `member` up to the first header beyond `passed`, and says whether it was whole there. */
async function unpack(
  reading: Reading,
  cutter: MemberCutter,
  member: Member,
  passed: number,
): Promise<boolean> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];

  async function feed(): Promise<void> {
    for (;;) {
      const piece = await cutter.pieceAt(member.packed, passed);
      if (piece.length === 0) return writer.close();
      member.packed += piece.length;
      await writer.write(piece as Uint8Array<ArrayBuffer>);
      await reading.advance(0);
    }
  }

  async function collect(): Promise<void> {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      member.parts.push(step.value);
      member.unpacked += step.value.length;
      checkGrowth(reading.source, member);
    }
  }

  try {
    await Promise.all([feed(), collect()]);
    return true;
  } catch (error) {
    reader.cancel().catch(() => {});
    reading.options.signal?.throwIfAborted();
    if (error instanceof HyperplanesError) throw error;
    return false;
  }
}

export async function gunzip(reading: Reading): Promise<ByteSource> {
  const { source } = reading;
  const cutter = new MemberCutter(source);
  const members: Uint8Array[][] = [];
  let [packed, unpacked, passed, falseHeaders] = [0, 0, 0, 0];
  while (packed < source.size) {
    const member: Member = { parts: [], packed, unpacked };
    if (await unpack(reading, cutter, member, passed)) {
      members.push(member.parts);
      ({ packed, unpacked } = member);
      passed = packed;
    } else if (passed < source.size && (await isGzip(source, member.packed))) {
      passed = ++falseHeaders < MOST_FALSE_HEADERS ? member.packed : source.size;
    } else throw faultAt(source, 'byte', member.packed, 'the gzip data is damaged or cut short');
  }
  return memorySource(source.name, members.flat());
}
