// Runs in the page: a viewer on either Potree library, and what potree.test.js does with it.
import * as THREE from 'three';
import { planeColor } from 'hyperplanes/io';
import { colorByPlane, fitGeometry, PatchesHelper } from 'hyperplanes/three';
import { createWorkerFitter } from 'hyperplanes/worker';

const LOADERS = {
  async 'potree-core'(base, file) {
    const potree = new (await import('/node_modules/potree-core/dist/index.js')).Potree();
    return { potree, cloud: await potree.loadPointCloud(file, base) };
  },
  async '@pnext/three-loader'(base, file) {
    // It is a UMD bundle.
    globalThis.three = THREE;
    await import('/node_modules/@pnext/three-loader/build/potree.js');
    const potree = new globalThis.potree.Potree(file === 'cloud.js' ? 'v1' : 'v2');
    const getUrl = (url) => (url.startsWith('/') ? url : base + url);
    return { potree, cloud: await potree.loadPointCloud(base + file, getUrl) };
  },
};

const renderer = new THREE.WebGLRenderer();
renderer.setSize(160, 160);
const fitter = await createWorkerFitter({ backend: 'cpu' });

async function openViewer({ library, base, file, clip }) {
  const { potree, cloud } = await LOADERS[library](base, file);
  const scene = new THREE.Scene().add(cloud);
  const camera = new THREE.PerspectiveCamera(34, 1, 0.5, 5000);
  const box = new THREE.Box3(new THREE.Vector3(...clip.min), new THREE.Vector3(...clip.max));
  /** Looks down on the box until every node in view is drawn. */
  async function lookFrom(height) {
    box.getCenter(camera.position).z += height;
    scene.updateMatrixWorld();
    camera.updateMatrixWorld();
    do {
      potree.updatePointClouds([cloud], camera, renderer);
      await new Promise((resolve) => setTimeout(resolve));
    } while (cloud.progress < 1 || !cloud.pcoGeometry.root.loaded);
    renderer.render(scene, camera);
  }
  return { potree, cloud, box, lookFrom };
}

/** Of the points that are drawn: how many have each plane's colour, how many of those are off that plane, and their nodes. */
function census({ visibleNodes }, { hyperplanes }) {
  const labels = new Map(hyperplanes.map((_, j) => [`${planeColor(j)}`, j]));
  const tally = { counts: hyperplanes.map(() => 0), astray: 0, nodes: visibleNodes.length };
  const point = new THREE.Vector3();
  for (const { sceneNode } of visibleNodes) {
    const { position, color, rgba = color } = sceneNode.geometry.attributes;
    for (let i = 0; rgba && i < position.count; i++) {
      const label = labels.get(`${rgba.array.subarray(rgba.itemSize * i, rgba.itemSize * i + 3)}`);
      if (label === undefined) continue;
      const { normal, offset } = hyperplanes[label];
      point.fromBufferAttribute(position, i).applyMatrix4(sceneNode.matrixWorld);
      tally.counts[label]++;
      tally.astray += Math.abs(point.dot(new THREE.Vector3(...normal)) - offset) > 0.1;
    }
  }
  return tally;
}

const plain = ({ hyperplanes, octree, warnings, reason }) => ({
  hyperplanes,
  octree,
  warnings,
  reason,
});
const refusal = ({ name, code, message }) => ({ name, code, message });

export async function fromAfarAndNear(setting) {
  const { potree, cloud, box, lookFrom } = await openViewer(setting);
  const options = { clip: setting.clip, fitter, transfer: true };
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const unseen = await fitGeometry(cloud, { ...options, onProgress });
  await lookFrom(400);
  const undo = colorByPlane(cloud, unseen);
  const afar = census(cloud, unseen);
  cloud.minNodePixelSize = 0;
  await lookFrom(25);
  const seen = await fitGeometry(cloud, options);
  const near = census(cloud, unseen);

  // The viewer evicts nodes while they are being fitted, and later loads them again.
  const evicting = fitGeometry(cloud, options);
  const { pointBudget } = potree;
  potree.pointBudget = 2000;
  potree.pointBudget = pointBudget;
  const evicted = await evicting;
  await lookFrom(25);
  const reloaded = census(cloud, unseen);
  undo();

  const above = box.getCenter(new THREE.Vector3()).add(new THREE.Vector3(0, -1, 30));
  const hit = new PatchesHelper(seen).pick(new THREE.Raycaster(above, new THREE.Vector3(0, 0, -1)));
  const results = [unseen, seen, evicted].map(plain);
  return { results, fractions, afar, near, reloaded, undone: census(cloud, unseen), hit };
}

export async function withinBudget(setting, pointBudget) {
  const { cloud, lookFrom } = await openViewer(setting);
  const result = await fitGeometry(cloud, { clip: setting.clip, fitter, pointBudget });
  colorByPlane(cloud, result);
  cloud.minNodePixelSize = 0;
  await lookFrom(25);
  return { ...plain(result), ...census(cloud, result) };
}

/** `turn` stands the cloud in a y-up scene, and makes the clip a unit box under a matrix, as Potree's volumes are. */
export async function outcomeOf(setting, options, { turn, abort, dispose } = {}) {
  const { cloud, box } = await openViewer(setting);
  let { clip } = setting;
  if (turn) {
    const volume = new THREE.Object3D();
    box.getCenter(volume.position);
    box.getSize(volume.scale);
    new THREE.Group()
      .add(cloud, volume)
      .rotateX(-Math.PI / 2)
      .rotateZ(0.5);
    volume.updateWorldMatrix(true, false);
    clip = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5], matrix: volume.matrixWorld.elements };
  }
  if (dispose) cloud.dispose();
  const controller = new AbortController();
  const onProgress = () => abort && controller.abort();
  return fitGeometry(cloud, {
    clip,
    fitter,
    signal: controller.signal,
    onProgress,
    ...options,
  }).then(plain, refusal);
}
