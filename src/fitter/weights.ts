import type { Frame } from '../input/frame.js';
import type { Resident } from '../input/resident.js';
import type { Cloud } from '../kernels/kernels.js';
import { planeIn, type Pose } from '../math/pose.js';
import { allocate } from '../result/allocate.js';
import type { Labelled } from '../result/labelled.js';
import type { Held } from './held.js';
import type { Attempt, Pass } from './attempt.js';
import { forEachCloud } from './each-cloud.js';

/** Phase I's weights for the final planes, with a row of zeros for each point that has no label. `resident` holds `held`. */
export async function weighPoints(
  attempt: Attempt,
  { planes, labels }: Labelled,
  held: Held,
  resident: Resident,
  frame: Frame,
  pass: Pass,
): Promise<Float32Array> {
  const { kernels, options } = attempt;
  const width = planes.length;
  const weights = allocate(Float32Array, labels.length * width, 'softWeights');
  // Only the paper's kernels are tied to the caller's unit of length.
  const kind = {
    kernel: options.kernel ?? 'inverse-square',
    unit: options.method === 'paper' ? frame.unit : 1,
  };
  const weigh = async (part: Cloud, rowOf: (i: number) => number, pose?: Pose): Promise<void> => {
    const values = await kernels.softWeights(
      part,
      pose ? planes.map((plane) => planeIn(pose, plane)) : planes,
      kind,
    );
    for (let i = 0; i < part.count; i++) {
      const row = rowOf(i);
      if (labels[row] >= 0)
        for (let j = 0; j < width; j++) weights[row * width + j] = values[i * width + j];
    }
  };
  if (!width) return weights;
  if (held.share < 1)
    await forEachCloud(attempt, frame, pass, (part, first) => weigh(part, (i) => first + i));
  else {
    const { cloud, pose } = await resident.get();
    await weigh(cloud, (i) => held.rows?.[i] ?? i, pose);
  }
  return weights;
}
