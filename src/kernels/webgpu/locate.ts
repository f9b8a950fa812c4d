import source from '../../../shaders/locate.wgsl';
import { PREFIX_SHIFT, tilesByPrefix, type TileMap } from '../tile-map.js';
import type { GpuCloud } from './cloud.js';
import { MIXTURE } from './expect.js';
import type { Job } from './job.js';
import { shaderFor } from './program.js';
import { uniformOf, workgroupsFor } from './slices.js';
import { packCurve } from './sort.js';
import { uploadTable } from './table.js';

export async function locate(
  job: Job,
  cloud: GpuCloud,
  { curve, firstKeys, table }: TileMap,
): Promise<Int32Array> {
  const result = new Int32Array(cloud.count);
  const firstTiles = tilesByPrefix(firstKeys);
  const lookup = new Uint32Array(4 * Math.max(firstTiles.length, firstKeys.length));
  firstKeys.forEach((key, tile) => (lookup[4 * tile + 2] = key));
  for (let prefix = 0; prefix + 1 < firstTiles.length; prefix++) {
    lookup[4 * prefix] = firstTiles[prefix];
    lookup[4 * prefix + 1] = firstTiles[prefix + 1] - firstTiles[prefix] + 1;
  }
  const shader = shaderFor(cloud.dim, 'locate', source, { ...MIXTURE, prefixShift: PREFIX_SHIFT });
  const bindings = {
    given: packCurve(curve),
    tiles: uploadTable(job, table.tiles),
    pairs: uploadTable(job, table.pairs),
    lookup: uploadTable(job, lookup),
    labels: job.scratch(result.byteLength),
  };
  for (const { texture, first, count } of cloud.chunks) {
    await job.dispatch(
      shader,
      {
        ...bindings,
        points: texture,
        settings: uniformOf([count, 0, 0], [table.cut]),
        first: Uint32Array.of(first),
      },
      workgroupsFor(count),
    );
  }
  await job.fetch(bindings.labels, result);
  return result;
}
