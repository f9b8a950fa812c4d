import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { momentsOf } from '../../src/math/moments.js';
import { Random } from '../../src/math/random.js';
import { partPinched } from '../../src/methods/robust/part-pinched.js';
import { load, useRoute } from '../kernels/support.js';

const [FACES, FACE_POINTS, WALL_POINTS] = [80, 700, 300];

/** Level faces with a gap across the middle, from none to a wide one, and an upright wall in each gap. */
function gappedFaces() {
  const random = new Random(1);
  return Array.from({ length: FACES }, (_, k) => {
    const [gap, y] = [(0.6 * k) / FACES, 2 * k - FACES];
    const draw = (length, point) => Array.from({ length }, (_, i) => point(i)).flat();
    const across = () => y + random.between(0, 0.5);
    return [
      draw(FACE_POINTS, (i) => [(i % 2 ? 1 : -1) * random.between(gap, 1), across(), 0]),
      draw(WALL_POINTS, () => [0, across(), random.between(0, 0.1)]),
    ];
  });
}

/** For each face, the points that it keeps. Also how many points came to the host. */
async function parted(kernels, faces) {
  const parts = faces.flat();
  const positions = Float64Array.from(parts.flat());
  const solution = {
    planes: parts.map((_, j) => ({ normal: j % 2 ? [1, 0, 0] : [0, 0, 1] })),
    moments: parts.map((part) => momentsOf(part, 3)),
    labels: Int32Array.from(parts.flatMap((part, j) => Array(part.length / 3).fill(j))),
  };
  let taken = 0;
  const take = async (indices) => {
    taken += indices.length;
    const points = Array.from(indices, (i) => [...positions.subarray(3 * i, 3 * i + 3)]);
    return { positions: Float64Array.from(points.flat()) };
  };
  const cloud = await load(kernels, { positions, dim: 3 });
  const touching = parts.map((_, j) => [j ^ 1]);
  await partPinched({ kernels, cloud, take, options: {} }, solution, touching).finally(() =>
    cloud.release(),
  );
  return { kept: faces.map((_, k) => solution.moments[2 * k].weight), taken };
}

describe('among many small planes', () => {
  const context = useRoute('llvmpipe');

  it.each(['cpu', 'webgpu'])(
    'the %s tally spares the host most points, and hides no pinch',
    async (backend) => {
      const kernels = backend === 'cpu' ? createCpuKernels() : context.gpu;
      const faces = gappedFaces();
      const all = await parted(kernels, faces);
      // Half as many are too few for the tally.
      const halves = [
        await parted(kernels, faces.slice(0, FACES / 2)),
        await parted(kernels, faces.slice(FACES / 2)),
      ];
      expect(halves[0].taken + halves[1].taken).toBe(FACES * (FACE_POINTS + WALL_POINTS));
      expect(all.taken).toBeLessThan(FACES * FACE_POINTS);
      expect(all.kept).toEqual(halves.flatMap(({ kept }) => kept));
      expect([all.kept[0], all.kept.at(-1)]).toEqual([FACE_POINTS, FACE_POINTS / 2]);
    },
  );
});
