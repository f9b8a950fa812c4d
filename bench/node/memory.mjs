// A process's peak memory never falls, so each fit gets a process of its own: this file, run as a program.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runForJson } from './program.mjs';

const self = fileURLToPath(import.meta.url);

export async function measureMemory(libraryUrl, counts) {
  const rows = [];
  for (const count of counts) {
    for (const backend of ['webgpu', 'cpu'])
      rows.push(
        await runForJson(process.execPath, ['--expose-gc', self, libraryUrl, backend, count]),
      );
  }
  return rows;
}

function peakBytes() {
  // On Linux, maxRSS starts from the parent's size.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

if (process.argv[1] === self) {
  const [libraryUrl, backend, count] = process.argv.slice(2);
  const { generateScene, openNodeDevice, openRig } = await import(libraryUrl);
  // The whole scene stays referenced, or the fit could reuse the room of its true labels.
  const scene = generateScene('district', { count: Number(count) });
  globalThis.gc();
  const before = process.memoryUsage.rss();
  const rig = await openRig(openNodeDevice, backend);
  const openBytes = process.memoryUsage.rss() - before;
  await rig.fit({ positions: scene.positions, dim: 3 });
  const beyondBytes = peakBytes() - before;
  rig.dispose();
  console.log(
    JSON.stringify({
      backend,
      points: scene.labels.length,
      inputBytes: scene.positions.byteLength,
      openBytes,
      beyondBytes,
    }),
  );
}
