// Has the robust method work on a cloud in its own pose, and brings the planes back.
import type { HostSource } from '../input/host.js';
import { movePoints, Poser } from '../input/own-pose.js';
import type { Resident } from '../input/resident.js';
import { inverseOf, momentsIn, planeIn } from '../math/pose.js';
import type { Problem, Solution } from '../methods/problem.js';
import { GLANCE_POINTS } from '../methods/robust/constants.js';
import type { Mapping } from '../points/chunk.js';

/** `problem` is in the coordinates of `mapping`, as the solution is. */
export async function fitPosed(
  method: (problem: Problem) => Promise<Solution>,
  problem: Omit<Problem, 'cloud'>,
  source: HostSource,
  mapping: Mapping,
  resident: Resident,
): Promise<Solution> {
  const poser = new Poser(source, mapping, GLANCE_POINTS);
  const { pose } = poser;
  const back = inverseOf(pose);
  const cloud = await resident.replace(pose, () =>
    source.load(mapping, (counting) => poser.after(counting)),
  );
  const solution = await method({
    ...problem,
    cloud,
    async take(indices) {
      const { positions, normals } = await problem.take(indices);
      movePoints(pose, positions);
      if (!normals) return { positions };
      const turned = new Float64Array(normals);
      movePoints({ ...pose, origin: [0, 0, 0] }, turned);
      return { positions, normals: new Float32Array(turned) };
    },
    posed: {
      inputAxes: back.axes,
      witnesses: poser.witnesses(),
    },
  });
  return {
    ...solution,
    planes: solution.planes.map((plane) => planeIn(back, plane)),
    moments: solution.moments.map((moments) => momentsIn(back, moments)),
  };
}
