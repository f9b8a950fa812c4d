import source from '../../../shaders/expect.wgsl';
import { HyperplanesError } from '../../errors.js';
import { dot } from '../../manifold/vector.js';
import {
  ballOf,
  CORE,
  furthestTallied,
  LEAST_REST,
  LEAST_VOTE,
  PROFILE_BINS,
  SHOULDER,
  splitTallies,
  TAIL,
  TALLY_UNIT,
  tallyCount,
  type Expectation,
  type MixturePass,
  type MixturePlane,
} from '../mixture.js';
import type { GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { momentIterations, runMomentPass } from './moment-pass.js';
import { distanceIterations, UNIFORM_QUADS, uploadPlanes } from './plane-table.js';

const CONSTANTS = {
  tail: TAIL,
  core: CORE,
  shoulder: SHOULDER,
  profileBins: PROFILE_BINS,
  tallyUnit: TALLY_UNIT,
  leastVote: LEAST_VOTE,
  leastRest: LEAST_REST,
};
/** Places in the tables reach the shader as f32. */
const MOST_TALLIES = 2 ** 24;
/** As in the shader. */
const BLOCK = 128;
const LEAST_DENSITY = 1e-30;
/** Each size is compiled, which only a large cloud repays. */
const UNROLLED = { planes: [16, 32, 48, 64, 128], fromPoints: 2 ** 18 };

function packDensities(
  peak: Float32Array,
  clutter: Float32Array,
  unit: number,
  out: Float32Array,
): void {
  for (let cell = 0; cell < peak.length; cell++) {
    if (!(peak[cell] > 0)) continue;
    out[2 * cell] = Math.max(peak[cell] / unit, LEAST_DENSITY);
    out[2 * cell + 1] = (out[2 * cell] * clutter[cell]) / peak[cell];
  }
}

function inPoints(votes: Uint32Array): Float32Array {
  const counts = new Float32Array(votes.length);
  for (let k = 0; k < votes.length; k++) counts[k] = votes[k] / TALLY_UNIT;
  return counts;
}

export async function expect(
  job: Job,
  cloud: GpuCloud,
  planes: readonly MixturePlane[],
  pass: MixturePass,
): Promise<Expectation> {
  const { dim } = cloud;
  const hard = pass === 'hard';
  // Only ratios of densities matter, and in many dimensions the densities themselves can leave the range of f32.
  const unit = planes.reduce((most, { support }) => Math.max(most, support.bulk), Number.MIN_VALUE);
  const cellCount = planes.reduce((sum, { support }) => sum + support.peak.length, 0);
  const rows = Math.max(1, Math.ceil(cellCount / 2 / UNIFORM_QUADS));
  const densities = new Float32Array(4 * UNIFORM_QUADS * rows);
  let firstCell = 0;
  let firstTally = 0;
  const attributes = planes.map((plane) => {
    const { support, grid } = plane;
    const record = [
      plane.cut,
      furthestTallied(plane, pass),
      plane.scale,
      plane.trust,
      support.left,
      support.bottom,
      1 / support.cell,
      firstCell,
      grid.left,
      grid.bottom,
      1 / grid.cell,
      firstTally,
      support.columns,
      support.rows,
      grid.columns,
      grid.rows,
      Math.max(support.bulk / unit, LEAST_DENSITY),
      0,
      0,
      0,
      ...ballOf(plane),
    ];
    packDensities(support.peak, support.clutter, unit, densities.subarray(2 * firstCell));
    firstCell += support.peak.length;
    firstTally += tallyCount(plane, pass);
    return record;
  });
  if (Math.max(firstCell, firstTally) > MOST_TALLIES) {
    throw new HyperplanesError(
      'out-of-memory',
      `The WebGPU kernels have no room for the grids of ${planes.length} planes`,
    );
  }

  const { planeTable, parameters } = uploadPlanes(job, dim, planes, attributes);
  const supports = job.texture(UNIFORM_QUADS, rows);
  job.writeRows(supports, 0, densities);
  const votes = new Uint32Array(firstTally);
  const tallies = hard ? undefined : job.storage(votes.byteLength);
  const worthUnrolling =
    job.runtime.software && dim <= 3 && pass !== 'soft' && cloud.count >= UNROLLED.fromPoints;
  const unrolled = worthUnrolling
    ? (UNROLLED.planes.find((size) => size >= planes.length) ?? 0)
    : 0;
  const firstPlanes = new Float32Array(8 * unrolled).fill(-1);
  planes
    .slice(0, unrolled)
    .forEach(({ normal, origin }, j) =>
      firstPlanes.set(
        [normal[0], normal[1], normal[2] ?? 0, dot(normal, origin), ...attributes[j].slice(0, 2)],
        8 * j,
      ),
    );
  const variant = {
    soft: pass === 'soft',
    survey: pass === 'survey',
    blocks: planes.length > BLOCK,
    unrolled,
  };
  const labels = new Int32Array(cloud.count);
  // Up to four dimensions every inner loop is unrolled. Above that, each plane may cost a point its whole frame.
  const perPlane = dim <= 4 ? 2.2 : 2 * distanceIterations(dim) + momentIterations(dim);
  const { moments, extras } = await runMomentPass(job, cloud, {
    shader: { name: 'expect', source, parameters: { ...parameters, ...CONSTANTS, ...variant } },
    bindings: { planeTable, planes: Uint32Array.of(planes.length), supports, tallies, firstPlanes },
    planes,
    extras: hard ? 0 : 2,
    iterations: Math.ceil((hard ? 1 : 2) * planes.length * perPlane) + momentIterations(dim),
    exclusive: pass !== 'soft',
    labels,
    outputs: tallies && [[tallies, votes]],
  });

  return {
    labels,
    tallies: splitTallies(inPoints(votes), planes, pass).map((tables, j) => ({
      ...tables,
      moments: moments[j],
      mass: hard ? moments[j].weight : extras[j][0],
      loss: pass === 'soft' ? extras[j][1] : 0,
    })),
  };
}
