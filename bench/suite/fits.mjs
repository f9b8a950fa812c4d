// The sections that any runtime can run. Each takes `{ webgpu, cpu, wide, open }` and the plan.
import { generatePaperData } from '../../src/paper-tools/generate.js';
import { generateScene } from '../../src/scenes/index.js';
import { deviceTimes, openRig, pointsOf, profiledFit, warmFit } from './measure.mjs';
import { sheaf } from './scenes.mjs';
import { byKernel, traceFit } from './trace.mjs';

/** The JavaScript engine goes on compiling, on the same cores, for a hundred fits or more. */
const TINY_WARM_UPS_A_RUN = 50;
const TINY_FITS_A_RUN = 17;

/** It must come first: only the first fit of a process is cold. */
export async function stages({ webgpu }, { scenes: [name], points, runs }) {
  const scene = generateScene(name, { count: points });
  return {
    scene: name,
    points,
    cold: await warmFit(webgpu, scene, 1, 0),
    warm: await warmFit(webgpu, scene, runs, 0),
    kernels: byKernel(await traceFit(webgpu, pointsOf(scene))),
    shaders: await deviceTimes(webgpu.gpu, webgpu.opened.device, () => webgpu.fit(pointsOf(scene))),
  };
}

export async function scenes(rigs, plan) {
  const rows = [];
  for (const name of plan.scenes) {
    const scene = generateScene(name, { count: plan.points });
    rows.push({
      scene: name,
      webgpu: await profiledFit(rigs, scene, plan.runs),
      // These fits are long beside the engine's compiling, which only the first one pays.
      cpu: await warmFit(rigs.cpu, scene, 1, rows.length ? 0 : 1),
    });
  }
  return rows;
}

export async function growth({ webgpu }, { pointCounts, runs }) {
  const rows = [];
  for (const size of pointCounts) {
    const scene = generateScene('district', { count: size });
    rows.push({ size, webgpu: await warmFit(webgpu, scene, runs, rows.length ? 0 : 1) });
  }
  return rows;
}

export async function dimensions({ webgpu }, { dims, dimPoints, runs }) {
  const rows = [];
  for (const size of dims)
    rows.push({ size, webgpu: await warmFit(webgpu, sheaf(size, dimPoints), runs) });
  return rows;
}

export async function tiny({ webgpu, open }, { runs }) {
  const scene = generatePaperData({ dim: 2, planes: 4, count: 120 });
  const auto = await openRig(open, 'auto');
  try {
    return [
      {
        asked: 'auto',
        ...(await warmFit(auto, scene, TINY_FITS_A_RUN * runs, TINY_WARM_UPS_A_RUN * runs)),
      },
      { asked: 'webgpu', ...(await warmFit(webgpu, scene, runs)) },
    ];
  } finally {
    auto.dispose();
  }
}
