import { BufferAttribute, Color, SRGBColorSpace } from 'three';
import { refuseOption } from '../input/check-options.js';
import { describe } from '../points/describe.js';
import { planeColor } from '../io/write/palette.js';
import type { FitResult } from '../types.js';
import { geometryOf, type GeometrySource } from './geometry.js';
import { isPotreeCloud, type PotreeCloud } from './potree/cloud.js';
import { colorPotree, type Coloring } from './potree/color.js';

/** The attributes that were made here. Only these are written over. */
const ours = new WeakSet<object>();

/** In three.js's working colour space. */
export function labelColor(label: number): Color {
  const [red, green, blue] = planeColor(label);
  return new Color().setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
}

/**
 * Colours the points of a Potree cloud that lie on a plane, also in nodes that load later. The rest keep their colours.
 * The function that it returns undoes this.
 */
export function colorByPlane(target: PotreeCloud, result: Coloring): () => void;
/** Gives the geometry a `color` attribute with each plane's colour and grey for the rest, and turns on an object's `vertexColors`. */
export function colorByPlane(target: GeometrySource, result: Pick<FitResult, 'labels'>): void;
export function colorByPlane(
  target: GeometrySource | PotreeCloud,
  result: Coloring | Pick<FitResult, 'labels'>,
): (() => void) | undefined {
  if (isPotreeCloud(target)) return colorPotree(target, result as Coloring);
  colorVertices(target, result as Pick<FitResult, 'labels'>);
  return undefined;
}

function colorVertices(target: GeometrySource, result: Pick<FitResult, 'labels'>): void {
  const geometry = geometryOf(target);
  const {
    position: { count },
    color: present,
  } = geometry.attributes;
  const labels = result?.labels;
  if (labels?.length !== count)
    refuseOption(
      `colorByPlane needs a result with a label for each of the ${count} vertices, not ${describe(labels)}`,
    );
  const attribute =
    ours.has(present) && present.count === count
      ? present
      : new BufferAttribute(new Float32Array(3 * count), 3);
  const colors: Color[] = [];
  for (let i = 0; i < count; i++)
    (colors[labels[i] + 1] ??= labelColor(labels[i])).toArray(attribute.array, 3 * i);
  ours.add(attribute);
  attribute.needsUpdate = true;
  geometry.setAttribute('color', attribute);
  for (const material of 'material' in target ? [target.material].flat() : []) {
    if (!material.vertexColors) Object.assign(material, { vertexColors: true, needsUpdate: true });
  }
}
