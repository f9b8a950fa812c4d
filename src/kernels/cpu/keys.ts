// Each point's key on the curve: the work of shaders/sort-keys.wgsl.
import { MOST_DIM } from '../../manifold/vector.js';
import { INDEX_BITS, lastStep, type Curve } from '../curve.js';
import type { Packed } from './cloud.js';
import { workspace } from './workspace.js';

export const INDEX_MASK = 2 ** INDEX_BITS - 1;

/** Fills in each valid point's key, and its index under its place within the key's cell. Returns how many there are. */
export const encode = workspace(() => {
  // A step along one axis has up to twice BITS.
  const [BLOCK, BITS, PLACE] = [1000, 11, INDEX_BITS];
  const DIGITS = 1 << BITS;
  /** For each axis, the bits of a key that the low half of a step gives, and then those of the high half. */
  const deposits = new Int32Array(2 * DIGITS * MOST_DIM);
  const blockKeys = new Int32Array(BLOCK);
  const withins = new Int32Array(BLOCK);
  /** The part of a place from the axes beyond the third. */
  const rest = new Float64Array(BLOCK);

  function prepare(mask: number, k: number): void {
    for (let bits = mask | 0, place = 0; bits; bits &= bits - 1, place++) {
      const half = (2 * k + Number(place >= BITS)) * DIGITS;
      const filled = 1 << (place % BITS);
      for (let i = half; i < half + filled; i++)
        deposits[i + filled] = deposits[i] | (bits & -bits);
    }
  }

  function addAxis(cloud: Packed, curve: Curve, k: number, first: number, size: number): void {
    const { positions, dim } = cloud;
    const axis = curve.axes[k];
    const [low, scale, last] = [+curve.low[k], +curve.scale[k], lastStep(curve.masks[k]) | 0];
    const [a, b, c] = [+axis[0], +axis[1], dim > 2 ? +axis[2] : 0];
    const third = dim > 2 ? 2 : 0;
    const [lower, upper] = [2 * k * DIGITS, (2 * k + 1) * DIGITS];
    for (let i = 0; i < size && dim > 3; i++) {
      rest[i] = 0;
      for (let j = 3; j < dim; j++) rest[i] += axis[j] * positions[(first + i) * dim + j];
    }
    for (let i = 0, at = first * dim; i < size; i++, at += dim) {
      let along = a * positions[at] + b * positions[at + 1] + c * positions[at + third];
      if (dim > 3) along += rest[i];
      const place = (along - low) * scale;
      const step = place > last ? last : place > 0 ? place | 0 : 0;
      blockKeys[i] |= deposits[lower + (step & (DIGITS - 1))] | deposits[upper + (step >> BITS)];
      withins[i] = (7 * withins[i] + ((place * 8) & 7)) & 255;
    }
  }

  function emit(
    { positions, dim }: Packed,
    first: number,
    size: number,
    keys: Int32Array,
    words: Int32Array,
    put: number,
  ): number {
    for (let i = 0; i < size; i++) {
      if (Number.isNaN(positions[(first + i) * dim])) continue;
      keys[put] = blockKeys[i];
      words[put++] = (withins[i] << PLACE) | (first + i);
    }
    return put;
  }

  return (cloud: Packed, curve: Curve, keys: Int32Array, words: Int32Array): number => {
    curve.masks.forEach(prepare);
    let valid = 0;
    for (let first = 0; first < cloud.count; first += BLOCK) {
      const size = Math.min(BLOCK, cloud.count - first);
      blockKeys.fill(0);
      withins.fill(0);
      for (let k = 0; k < cloud.dim; k++) addAxis(cloud, curve, k, first, size);
      valid = emit(cloud, first, size, keys, words, valid);
    }
    return valid;
  };
});
