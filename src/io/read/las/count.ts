import { faultAt } from '../faults.js';
import { layeredChunks, readCompression } from '../laz/chunks.js';
import { type ByteSource, viewOf } from '../source.js';
import { type LasHeader, roomForPoints } from './layout.js';

/** How many points a file holds whose writer never went back to fill in the count. */
export async function recoverCount(source: ByteSource, header: LasHeader): Promise<number> {
  if (!header.compressed) return roomForPoints(source, header) ?? 0;
  const compression = await readCompression(source, header);
  const { layered, start, end } = compression;
  if ((end ?? source.size) - start < header.recordLength) return 0;
  let count = 0;
  if (layered && end !== undefined)
    for await (const chunk of layeredChunks(source, header, compression)) count += chunk.count;
  // Other chunks do not hold their counts. Decoding will prove or refute the header's counts by return.
  else for (let at = 111; at < 131; at += 4) count += viewOf(header.bytes).getUint32(at, true);
  if (count > 0) return count;
  const remedy = 'Its writer did not finish: export it again, or repair it with `lasinfo -repair`.';
  throw faultAt(source, 'byte', 107, 'the header counts no points, but there are some', remedy);
}
