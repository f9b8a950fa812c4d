// Seeded sample scenes with their true planes and labels.
import { HyperplanesError } from '../errors.js';
import { Random } from '../math/random.js';
import { building, buildingMap } from './building.js';
import { district } from './district.js';
import { floorplan, lines } from './flat.js';
import { cube, room, stairs } from './indoor.js';
import { rubble } from './rubble.js';
import {
  sampleLayout,
  streamLayout,
  type Layout,
  type Scene,
  type SceneStream,
} from './sampler.js';
import { town } from './town.js';

export { CURVED } from './sampler.js';
export type { Scene, SceneStream };

export interface SceneOptions {
  /** How many points. Each scene has a default that shows it well. 'district' and 'rubble' grow with it. */
  count?: number;
  /** Draws other points, and other planes too where a scene's layout is random. Default: 0. */
  seed?: number;
}

const SCENES = new Map<string, { build: (random: Random, count: number) => Layout; count: number }>(
  [
    ['room', { build: room, count: 200_000 }],
    ['stairs', { build: stairs, count: 100_000 }],
    ['town', { build: town, count: 300_000 }],
    ['district', { build: district, count: 1_000_000 }],
    ['rubble', { build: rubble, count: 1_000_000 }],
    ['building', { build: building, count: 1_000_000 }],
    ['cube', { build: cube, count: 30_000 }],
    ['lines', { build: lines, count: 2_000 }],
    ['floorplan', { build: floorplan, count: 6_000 }],
    ['building-map', { build: buildingMap, count: 40_000 }],
  ],
);

export const sceneNames: readonly string[] = [...SCENES.keys()];

function prepare(
  name: string,
  options: SceneOptions,
): [layout: Layout, count: number, seed: number] {
  const scene = SCENES.get(name);
  if (!scene)
    throw new HyperplanesError(
      'invalid-option',
      `There is no scene ${JSON.stringify(name)}. Choose from ${sceneNames.join(', ')}.`,
    );
  const { count = scene.count, seed = 0 } = options;
  if (!Number.isSafeInteger(count) || count < 1) {
    throw new HyperplanesError(
      'invalid-option',
      `count must be a whole number of at least 1, not ${count}.`,
    );
  }
  if (!Number.isSafeInteger(seed))
    throw new HyperplanesError('invalid-option', `seed must be a whole number, not ${seed}.`);
  // The layout has a random stream apart from the points'.
  return [scene.build(new Random(~seed), count), count, seed];
}

export function generateScene(name: string, options: SceneOptions = {}): Scene {
  return sampleLayout(...prepare(name, options));
}

/** The points of `generateScene`, a chunk at a time, for counts too large to hold. */
export function streamScene(
  name: string,
  options: SceneOptions & { chunkPoints?: number } = {},
): SceneStream {
  const { chunkPoints } = options;
  if (chunkPoints !== undefined && !(Number.isSafeInteger(chunkPoints) && chunkPoints > 0)) {
    throw new HyperplanesError(
      'invalid-option',
      `chunkPoints must be a whole number of at least 1, not ${chunkPoints}.`,
    );
  }
  return streamLayout(...prepare(name, options), chunkPoints);
}
