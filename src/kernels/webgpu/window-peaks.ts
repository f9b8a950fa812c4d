import peakSource from '../../../shaders/window-peaks.wgsl';
import voteSource from '../../../shaders/window-votes.wgsl';
import type { WindowPeak, WindowSearch } from '../kernels.js';
import { binCount, peakAt } from '../windows.js';
import { quadsFor } from '../cloud.js';
import { padToQuads, type GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { distanceIterations, UNIFORM_QUADS, uploadPlanes } from './plane-table.js';
import { slices, uniformOf } from './slices.js';

/** The 16 KiB of workgroup memory that every device has. */
const LOCAL_BINS = 4096;
const MOST_NORMALS_PER_GROUP = 32;
/** Enough votes to pay for clearing and merging a workgroup's histograms. */
const POINTS_PER_THREAD = 64;
/** The windows that one workgroup searches. */
const STRETCH = 2 ** 16;

export async function windowPeaks(
  job: Job,
  cloud: GpuCloud,
  search: WindowSearch,
): Promise<{ peaks: WindowPeak[]; voters: number }> {
  const { dim } = cloud;
  const { window, reach, taken } = search;
  const total = search.normals.length / dim;
  const bins = binCount(search);
  const stretches = Math.ceil(bins / STRETCH);
  const localBins = bins <= LOCAL_BINS ? LOCAL_BINS : 0;
  const normalsPerGroup = Math.min(
    MOST_NORMALS_PER_GROUP,
    Math.floor(localBins / bins) || Infinity,
  );
  // A dispatch takes as many normals as a uniform and the histograms' memory hold.
  const batch = Math.max(
    1,
    Math.min(
      total,
      Math.floor(UNIFORM_QUADS / quadsFor(dim)),
      Math.floor(job.scratchBytes / (4 * bins)),
    ),
  );

  const { planeTable, parameters } = uploadPlanes(job, dim, taken);
  const voteShader = {
    name: 'window-votes',
    source: voteSource,
    parameters: { ...parameters, localBins },
  };
  const peakShader = { name: 'window-peaks', source: peakSource, parameters: {} };
  const iterations = (taken.length + normalsPerGroup + 2) * distanceIterations(dim);
  const histograms = job.storage(4 * bins * batch);
  const peaks = job.storage(8 * stretches * batch);
  const voters = job.storage(4);
  const found = new Uint32Array(2 * stretches * total);
  const voterCount = new Uint32Array(1);

  // With no normals, one batch still counts the voters.
  for (let first = 0; first < Math.max(1, total); first += batch) {
    const normals = Math.min(batch, total - first);
    const slopes = new Float32Array(4 * UNIFORM_QUADS);
    padToQuads(
      Float32Array.from(
        search.normals.subarray(first * dim, (first + normals) * dim),
        (value) => (2 * value) / window,
      ),
      dim,
      slopes,
    );
    const settings = uniformOf(
      [normals, normalsPerGroup, bins, taken.length],
      [(2 * reach) / window, window / 2],
    );
    const layers = Math.max(1, Math.ceil(normals / normalsPerGroup));
    if (first > 0) job.clear(histograms);
    for (const { texture, count } of cloud.chunks) {
      for (const slice of slices(count, { iterations, layers, perThread: POINTS_PER_THREAD })) {
        const bindings = {
          points: texture,
          slice: slice.uniform,
          planeTable,
          search: settings,
          slopes,
          histograms,
          voters,
        };
        await job.dispatch(voteShader, bindings, slice.workgroups, layers);
      }
    }
    if (first === 0) await job.fetch(voters, voterCount);
    if (normals === 0) break;
    const limits = Uint32Array.of(
      bins,
      STRETCH,
      stretches,
      Math.min(search.maxPoints, 2 ** 32 - 1),
    );
    await job.dispatch(peakShader, { search: limits, histograms, peaks }, stretches, normals);
    await job.fetch(
      peaks,
      found.subarray(2 * stretches * first, 2 * stretches * (first + normals)),
    );
  }
  await job.collect();

  const peakOf = (_: unknown, normal: number): WindowPeak => {
    let best = 2 * stretches * normal;
    for (let at = best; at < 2 * stretches * (normal + 1); at += 2)
      if (found[at] > found[best]) best = at;
    return peakAt(search, found[best + 1], found[best]);
  };
  return { peaks: Array.from({ length: total }, peakOf), voters: voterCount[0] };
}
