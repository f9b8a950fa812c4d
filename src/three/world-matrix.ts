import type { Matrix4, Object3D } from 'three';

/**
 * Brings `matrixWorld` to what the next frame would draw with. `updateWorldMatrix` will not do: where `matrixAutoUpdate`
 * is false, it misses both a matrix that was set by hand and a parent that has moved.
 */
export function freshWorldMatrix(object: Object3D): Matrix4 {
  const above = object.parent && freshWorldMatrix(object.parent);
  if (object.matrixAutoUpdate) object.updateMatrix();
  if (!object.matrixWorldAutoUpdate) return object.matrixWorld;
  object.matrixWorld.copy(object.matrix);
  return above ? object.matrixWorld.premultiply(above) : object.matrixWorld;
}
