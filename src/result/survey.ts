// Runs the tally kernel over labelled points, for outlines.
import type { Mapping } from '../points/chunk.js';
import { HostSource } from '../input/host.js';
import type { Resident } from '../input/resident.js';
import type { Source } from '../input/source.js';
import type { CpuCloud } from '../kernels/cpu/cloud.js';
import { openTally } from '../kernels/cpu/tally.js';
import type { Kernels } from '../kernels/kernels.js';
import { tallier, type Tallier, type TallyLayout } from '../kernels/tally.js';
import type { Pose } from '../math/pose.js';

/** Up to this many coordinates take the host less time than compiling a shader and two round trips. */
const MOST_ON_HOST = 3 * 2 ** 17;

function layoutIn(pose: Pose, layout: TallyLayout): TallyLayout {
  const { dim } = layout;
  const axes = new Float64Array(layout.axes.length);
  for (let at = 0; at < axes.length; at += dim + 1) {
    axes[at + dim] = layout.axes[at + dim];
    for (let k = 0; k < dim; k++) {
      const factor = layout.axes[at + k];
      axes[at + dim] += factor * pose.origin[k];
      for (let i = 0; i < dim; i++) axes[at + i] += factor * pose.axes[i][k];
    }
  }
  return { ...layout, axes };
}

/** For the points of `source`, which `resident` holds. */
export async function heldTallier(
  kernels: Kernels,
  source: Source,
  resident: Resident,
  labels: Int32Array,
  mapping: Mapping,
): Promise<Tallier> {
  const { dim, count } = source;
  if (kernels.backend === 'cpu' || count * dim > MOST_ON_HOST || !(source instanceof HostSource)) {
    const { cloud, pose } = await resident.get();
    const tally = tallier(kernels, (visit) => visit(cloud, labels));
    return pose ? (layout) => tally(layoutIn(pose, layout)) : tally;
  }
  const all = new Uint32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  const { positions } = await source.take(all, mapping);
  const copy: CpuCloud = { dim, count, positions, release: () => undefined };
  return tallier({ openTally: async (layout) => openTally(layout) }, (visit) =>
    visit(copy, labels),
  );
}
