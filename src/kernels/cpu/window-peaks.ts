import type { WindowPeak, WindowSearch } from '../kernels.js';
import { binCount, peakAt } from '../windows.js';
import type { CpuCloud } from './cloud.js';
import { measureDistances, packEquations } from './planes.js';

export function windowPeaks(
  cloud: CpuCloud,
  search: WindowSearch,
): { peaks: WindowPeak[]; voters: number } {
  const { dim } = cloud;
  const voters = freePoints(cloud, search);
  const histogram = new Uint32Array(binCount(search));
  const peaks: WindowPeak[] = [];
  for (let at = 0; at < search.normals.length; at += dim) {
    const slope = search.normals.slice(at, at + dim).map((value) => (2 * value) / search.window);
    vote(voters, slope, (2 * search.reach) / search.window, histogram.fill(0));
    let best = 0;
    let fullest = 0;
    for (let w = 0; w + 1 < histogram.length; w++) {
      const count = histogram[w] + histogram[w + 1];
      if (count > fullest && count <= search.maxPoints) {
        fullest = count;
        best = w;
      }
    }
    peaks.push(peakAt(search, best, fullest));
  }
  return { peaks, voters: voters.length / dim };
}

/** The valid points that no plane has taken, packed, so that the loop over normals has no test to make. */
function freePoints({ positions, dim }: CpuCloud, { taken, window }: WindowSearch): Float64Array {
  const equations = packEquations(taken);
  const distances = new Float64Array(taken.length);
  const free = new Float64Array(positions.length);
  let end = 0;
  for (let at = 0; at < positions.length; at += dim) {
    measureDistances(positions, at, dim, equations, distances);
    let votes = !Number.isNaN(positions[at]);
    for (let j = 0; votes && j < distances.length; j++) votes = distances[j] > window / 2;
    if (votes) for (let k = 0; k < dim; k++) free[end++] = positions[at + k];
  }
  return free.subarray(0, end);
}

function vote(
  points: Float64Array,
  slope: Float64Array,
  intercept: number,
  histogram: Uint32Array,
): void {
  const dim = slope.length;
  const bins = histogram.length;
  if (dim === 3) {
    const x = slope[0],
      y = slope[1],
      z = slope[2];
    for (let at = 0; at < points.length; at += 3) {
      const bin = intercept + x * points[at] + y * points[at + 1] + z * points[at + 2];
      if (bin >= 0 && bin < bins) histogram[bin | 0]++;
    }
    return;
  }
  for (let at = 0; at < points.length; at += dim) {
    let bin = intercept;
    for (let k = 0; k < dim; k++) bin += slope[k] * points[at + k];
    if (bin >= 0 && bin < bins) histogram[bin | 0]++;
  }
}
