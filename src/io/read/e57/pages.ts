// An E57 file is cut into pages, each of which ends in a checksum. Its content runs on across them.
import { endsInside, faultAt } from '../faults.js';
import { type ByteSource, viewOf } from '../source.js';

const CHECKSUM_BYTES = 4;
const CASTAGNOLI = 0x82f63b78;

/** Eight tables, so that a step takes eight bytes. */
const TABLES = new Int32Array(8 * 256);
for (let at = 0; at < TABLES.length; at++) {
  let crc = at < 256 ? at : TABLES[at - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CASTAGNOLI : 0);
  TABLES[at] = crc;
}

function crc32c(view: DataView, at: number, end: number): number {
  const tables = TABLES;
  let crc = -1;
  for (; at + 8 <= end; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc =
      tables[1792 + (low & 255)] ^
      tables[1536 + ((low >>> 8) & 255)] ^
      tables[1280 + ((low >>> 16) & 255)] ^
      tables[1024 + (low >>> 24)] ^
      tables[768 + (high & 255)] ^
      tables[512 + ((high >>> 8) & 255)] ^
      tables[256 + ((high >>> 16) & 255)] ^
      tables[high >>> 24];
  }
  for (; at < end; at++) crc = (crc >>> 8) ^ tables[(crc ^ view.getUint8(at)) & 255];
  return ~crc;
}

/** The content, without the checksums. The file's own pointers are physical offsets, and `read` takes logical ones. */
export class Pages {
  private readonly payload: number;

  constructor(
    readonly source: ByteSource,
    private readonly pageSize: number,
  ) {
    this.payload = pageSize - CHECKSUM_BYTES;
  }

  logical(physical: number): number {
    return physical - CHECKSUM_BYTES * Math.floor(physical / this.pageSize);
  }

  physical(logical: number): number {
    return logical + CHECKSUM_BYTES * Math.floor(logical / this.payload);
  }

  /** `part` names what lies there, for the error where the file ends first. */
  async read(offset: number, length: number, part: string): Promise<Uint8Array> {
    const { source, pageSize, payload } = this;
    const first = Math.floor(offset / payload);
    const count = Math.ceil((offset + length) / payload) - first;
    if ((first + count) * pageSize > source.size) throw endsInside(source, part);
    const bytes = await source.read(first * pageSize, count * pageSize);
    const view = viewOf(bytes);
    const content = new Uint8Array(count * payload);
    for (let page = 0, at = 0; page < count; page++, at += pageSize) {
      if (crc32c(view, at, at + payload) !== view.getInt32(at + payload))
        throw faultAt(source, 'byte', first * pageSize + at, 'a page does not match its checksum');
      content.set(bytes.subarray(at, at + payload), page * payload);
    }
    return content.subarray(offset - first * payload, offset - first * payload + length);
  }
}
