// The clouds of potree.html, as mounts for the server.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format2 } from './format-2.mjs';
import { MIDDLE, villageOctree } from './octree.js';

export const SCAN = fileURLToPath(
  new URL('../../../shared/data/potree/vol_total/', import.meta.url),
);

// Each box is in metres from the least corner of its cloud.
const CLOUDS = {
  scan: {
    file: 'cloud.js',
    credit: 'Scan by sigeom sa.',
    centre: [16, 49, 58],
    size: [40, 44, 30],
  },
  village: {
    file: 'metadata.json',
    credit: 'A generated village.',
    centre: [MIDDLE[0], MIDDLE[1], 4],
    size: [14, 10, 8],
  },
};

export function potreeMounts() {
  const scanned = existsSync(SCAN);
  const listed = scanned ? CLOUDS : { village: CLOUDS.village };
  let village;
  return {
    '/clouds/': new Map([['list.json', Buffer.from(JSON.stringify(listed))]]),
    '/clouds/village/': { get: (name) => (village ??= format2(villageOctree())).get(name) },
    ...(scanned && { '/clouds/scan/': SCAN }),
  };
}
