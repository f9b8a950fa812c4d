// Runs in the page. Keep every name: test/release/manual.md needs them too.
// These are the names that the manual's fragments assume, as globals, which a fragment's own declarations hide.
import * as THREE from 'three';
import { createFitter, planeAt } from 'hyperplanes';
import { createWorkerFitter } from 'hyperplanes/worker';
import { house } from '/examples/house.js';
import { MIDDLE } from '/examples/potree/octree.js';

/** The village, and a box and a ray that meet its middle house. */
async function potreeNames() {
  const cloud = await new (await import('/potree-core.js')).Potree().loadPointCloud(
    'metadata.json',
    '/',
  );
  const middle = new THREE.Vector3(...MIDDLE).add(cloud.position);
  const at = (...offset) => new THREE.Vector3(...offset).add(middle);
  return {
    cloud,
    box: new THREE.Box3(at(-7, -5, -1), at(7, 5, 7)),
    raycaster: new THREE.Raycaster(at(0, -1, 20), new THREE.Vector3(0, 0, -1)),
  };
}

export async function run(code) {
  const cloud = house(20);
  const rows = Array.from({ length: cloud.positions.length / 3 }, (_, i) => [
    ...cloud.positions.subarray(3 * i, 3 * i + 3),
  ]);
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const buffer = device.createBuffer({
    size: 16 * rows.length,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, Float32Array.from(rows.flatMap((row) => [...row, 1])));
  const node = new THREE.Points(
    new THREE.BufferGeometry().setAttribute(
      'position',
      new THREE.BufferAttribute(cloud.positions, 3),
    ),
  );
  const fitter = await createFitter();
  Object.assign(globalThis, {
    createFitter,
    createWorkerFitter,
    planeAt,
    device,
    buffer,
    fitter,
    count: rows.length,
    file: new File([rows.join('\n')], 'house.csv'),
    controller: new AbortController(),
    progress: document.createElement('progress'),
    link: document.createElement('a'),
    points: code.includes('hyperplanes/three') ? node : cloud,
    result: await fitter.fit(cloud),
    scene: new THREE.Scene(),
    nodes: [node],
    volume: { matrixWorld: new THREE.Matrix4().makeScale(20, 20, 20) },
    pickedPoint: new THREE.Vector3(0, -1.5, 5),
  });
  if (code.includes('(cloud,')) Object.assign(globalThis, await potreeNames());
  // A fragment's own fit hides the one above, so this is the count that it found.
  const found = `export default (typeof hyperplanes === 'undefined' ? result.hyperplanes : hyperplanes).length;`;
  return (await import(URL.createObjectURL(new Blob([code, found], { type: 'text/javascript' }))))
    .default;
}
