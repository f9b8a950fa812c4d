// The suite in Node, with the sections that need files or other processes.
import { availableParallelism, cpus } from 'node:os';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.mjs';
import { measureMemory } from './memory.mjs';
import { comparePeers } from './peers.mjs';

export async function runInNode(plan, onSection) {
  const url = pathToFileURL(
    await bundle('node/library.mjs', 'library.mjs', { platform: 'node' }),
  ).href;
  const library = await import(url);
  return library.runSuite(library.openNodeDevice, plan, {
    machine: {
      runtime: `Node ${process.versions.node}`,
      processor: cpus()[0]?.model,
      cores: availableParallelism(),
    },
    sections: {
      memory: () => measureMemory(url, plan.memoryCounts),
      reading: async () =>
        (await import('../read.mjs')).benchmarkReading({ count: plan.readPoints, runs: plan.runs }),
      files: async (rigs) => (await import('./files.mjs')).measureFiles(library, rigs, plan),
      peers: ({ webgpu }) => comparePeers(library, webgpu, plan),
    },
    onSection,
  });
}
