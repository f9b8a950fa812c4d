import type { FitResult, Hyperplane } from '../../types.js';
import { utf8, type ByteChunks } from './bytes.js';

/** An object a patch, with a closed polyline for its outline and for each hole. In 2D, an object a segment, at z = 0. */
export async function* encodeObj({ hyperplanes }: FitResult): ByteChunks {
  yield utf8('# Outlines written by hyperplanes\n');
  let written = 0;
  for (const [label, plane] of hyperplanes.entries()) {
    let text = '';
    for (const [name, paths] of partsOf(plane)) {
      text += `o plane_${label}_${name}\n`;
      for (const path of paths) {
        const indices = path.map(() => ++written);
        if (plane.patches) indices.push(indices[0]);
        text += `${path.map(([x, y, z = 0]) => `v ${x} ${y} ${z}\n`).join('')}l ${indices.join(' ')}\n`;
      }
    }
    yield utf8(text);
  }
}

function partsOf({ patches, segments = [] }: Hyperplane): [name: string, paths: number[][][]][] {
  return (
    patches?.map(({ outline, holes }, k) => [`patch_${k}`, [outline, ...holes]]) ??
    segments.map(({ start, end }, k) => [`segment_${k}`, [[start, end]]])
  );
}
