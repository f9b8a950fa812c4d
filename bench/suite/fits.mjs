// The sections that time whole fits. Each takes `{ webgpu, cpu, open }` and the plan.
import { generatePaperData } from '../../src/paper-tools/generate.js';
import { generateScene, sceneNames } from '../../src/scenes/index.js';
import { deviceTimes, openRig, warmFit } from './measure.mjs';
import { panels, sheaf } from './scenes.mjs';

/** The JavaScript engine goes on compiling, on the same cores, for a hundred fits or more. */
const TINY = { runs: 51, warmUps: 20, moreWarmUps: 129 };

/** It must come first: only the first fit of a process is cold. */
export async function stages({ webgpu, cpu }, { points, runs }) {
  const scene = generateScene('room', { count: points });
  return {
    points,
    cold: await warmFit(webgpu, scene, 1, 0),
    warm: await warmFit(webgpu, scene, runs),
    shaders: await deviceTimes(webgpu.gpu, webgpu.opened.device, () =>
      webgpu.fit({ positions: scene.positions, dim: 3 }),
    ),
    cpu: await warmFit(cpu, scene, runs),
  };
}

async function growth({ webgpu, cpu }, runs, sizes, make) {
  const rows = [];
  for (const size of sizes) {
    const scene = make(size);
    rows.push({
      size,
      points: scene.labels.length,
      webgpu: await warmFit(webgpu, scene, runs),
      cpu: await warmFit(cpu, scene, runs),
    });
  }
  return rows;
}

export const points = (rigs, plan) =>
  growth(rigs, plan.runs, plan.pointCounts, (count) => generateScene('room', { count }));
export const planes = (rigs, plan) =>
  growth(rigs, plan.runs, plan.planeCounts, (size) => panels(size, plan.planePoints));
export const dimensions = (rigs, plan) =>
  growth(rigs, plan.runs, plan.dims, (dim) => sheaf(dim, plan.dimPoints));

export async function tiny({ webgpu, cpu, open }) {
  const scene = generatePaperData({ dim: 2, planes: 4, count: 120 });
  const auto = await openRig(open, 'auto');
  const rows = [];
  try {
    for (const [asked, rig] of Object.entries({ auto, webgpu, cpu })) {
      const early = await warmFit(rig, scene, TINY.runs, TINY.warmUps);
      rows.push({
        asked,
        earlyMs: early.ms,
        ...(await warmFit(rig, scene, TINY.runs, TINY.moreWarmUps)),
      });
    }
  } finally {
    auto.dispose();
  }
  return rows;
}

export async function accuracy({ webgpu }, { seeds, scenePoints }) {
  const rows = [];
  for (const name of sceneNames) {
    const scenes = Array.from({ length: seeds }, (_, seed) =>
      generateScene(name, { seed, count: scenePoints }),
    );
    const fits = [];
    for (const scene of scenes) {
      const { truePlanes, found, f1, wrong } = await warmFit(webgpu, scene, 1, 0);
      fits.push({ truePlanes, found, f1, wrong });
    }
    rows.push({ scene: name, points: scenes[0].labels.length, fits });
  }
  return rows;
}
