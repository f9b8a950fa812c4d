// The drawn points: their colours, their size, and which of them is under the pointer.
import {
  BufferAttribute,
  BufferGeometry,
  GreaterDepth,
  Matrix4,
  Points,
  ShaderMaterial,
  Sphere,
  Vector3,
  type PerspectiveCamera,
} from 'three';
import { planeColor } from '../../io/write/palette.js';
import type { Display } from '../worker/display.js';

const VERTEX = /* glsl */ `
  attribute float label;
  attribute vec3 tint;
  uniform float diameter, focal, least, most, selected, ceiling, clutter;
  uniform vec3 paper;
  varying vec3 shade;
  void main() {
    vec4 world = modelMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * viewMatrix * world;
    gl_PointSize = clamp(diameter * focal / gl_Position.w, least, most);
    shade = tint;
    if (label == -1.0) gl_PointSize = max(0.5 * gl_PointSize, 0.75 * least);
    if (selected >= 0.0 && label != selected) shade = mix(tint, paper, 0.66);
    bool hidden = world.z > ceiling || (label == -1.0 && clutter == 0.0);
    #ifdef GHOST
      hidden = hidden || label != selected;
    #endif
    if (hidden) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const FRAGMENT = /* glsl */ `
  uniform float pixelRatio;
  varying vec3 shade;
  void main() {
    if (length(gl_PointCoord - 0.5) > 0.53) discard;
    #ifdef GHOST
      if (mod(gl_FragCoord.x + gl_FragCoord.y, 6.0 * pixelRatio) >= 2.0 * pixelRatio) discard;
    #endif
    gl_FragColor = vec4(shade, 1.0);
  }`;

/** Until the fit ends, points are neither on a plane nor clutter. */
const UNFITTED = -2;
const UNFITTED_COLOR = [168, 178, 194];

/** How far from a point, in CSS pixels, a click still takes it. */
const REACH = 10;

export class Cloud {
  readonly uniforms = {
    diameter: { value: 0 },
    focal: { value: 1 },
    pixelRatio: { value: 1 },
    least: { value: 1 },
    most: { value: 1 },
    selected: { value: -1 },
    ceiling: { value: 0 },
    clutter: { value: 1 },
    paper: { value: new Vector3() },
  };
  private readonly shaders = {
    uniforms: this.uniforms,
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
  };
  readonly object = new Points(new BufferGeometry(), new ShaderMaterial(this.shaders));
  /** Hatches the parts of the selected plane that lie behind something. */
  readonly ghost = new Points(
    this.object.geometry,
    new ShaderMaterial({
      ...this.shaders,
      defines: { GHOST: 1 },
      depthFunc: GreaterDepth,
      depthWrite: false,
    }),
  );
  readonly count: number;
  private readonly labels: Float32Array;
  private readonly tints: Uint8Array;

  constructor(readonly display: Display) {
    this.count = display.indices.length;
    this.labels = new Float32Array(this.count).fill(UNFITTED);
    this.tints = new Uint8Array(3 * this.count);
    this.object.frustumCulled = this.ghost.frustumCulled = false;
    this.object.geometry
      .setAttribute('position', new BufferAttribute(display.positions, 3))
      .setAttribute('label', new BufferAttribute(this.labels, 1))
      .setAttribute('tint', new BufferAttribute(this.tints, 3, true));
    // Else three.js walks every point to find one.
    this.object.geometry.boundingSphere = new Sphere(new Vector3(), 1);
  }

  /** `labels` has an entry for every point of the file. */
  label(labels: Int32Array): void {
    const { indices } = this.display;
    for (let i = 0; i < indices.length; i++) this.labels[i] = labels[indices[i]];
    this.object.geometry.attributes.label.needsUpdate = true;
  }

  paint(fileColors: boolean): void {
    const {
      labels,
      tints,
      display: { colors },
    } = this;
    const palette: (readonly number[])[] = [UNFITTED_COLOR];
    if (colors && (fileColors || labels[0] === UNFITTED)) tints.set(colors);
    else {
      for (let i = 0; i < labels.length; i++) {
        const color = (palette[labels[i] - UNFITTED] ??= planeColor(labels[i]));
        for (let k = 0; k < 3; k++) tints[3 * i + k] = color[k];
      }
    }
    this.object.geometry.attributes.tint.needsUpdate = true;
  }

  /** The front point of those that cover a place in the picture, or else the nearest within reach. Lengths are CSS pixels. */
  pick(
    camera: PerspectiveCamera,
    x: number,
    y: number,
    width: number,
    height: number,
  ): { label: number; point: number[] } | undefined {
    const {
      labels,
      display: { positions, centre, radius },
    } = this;
    const { diameter, focal, least, most, ceiling, clutter, pixelRatio } = this.uniforms;
    const world = this.object.matrixWorld.elements;
    const m = new Matrix4()
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(this.object.matrixWorld).elements;
    let best = -1,
      bestGap = REACH,
      bestDepth = Infinity;
    for (let i = 0; i < labels.length; i++) {
      const a = positions[3 * i],
        b = positions[3 * i + 1],
        c = positions[3 * i + 2];
      const depth = m[3] * a + m[7] * b + m[11] * c + m[15];
      const dx = (((m[0] * a + m[4] * b + m[8] * c + m[12]) / depth + 1) * width) / 2 - x;
      if (depth < camera.near || Math.abs(dx) > 2 * REACH) continue;
      if (
        world[2] * a + world[6] * b + world[10] * c > ceiling.value ||
        (labels[i] === -1 && !clutter.value)
      )
        continue;
      const dy = ((1 - (m[1] * a + m[5] * b + m[9] * c + m[13]) / depth) * height) / 2 - y;
      const size =
        Math.min(Math.max((diameter.value * focal.value) / depth, least.value), most.value) /
        pixelRatio.value;
      // A plane's points get some slack, to close the gaps between them. Clutter must be hit, or strays would steal clicks.
      const gap = Math.max(0, Math.hypot(dx, dy) - (labels[i] < 0 ? 0.25 * size : 0.5 * size + 2));
      if (gap < bestGap || (gap === bestGap && depth < bestDepth))
        [best, bestGap, bestDepth] = [i, gap, depth];
    }
    return best < 0
      ? undefined
      : {
          label: labels[best],
          point: centre.map((value, k) => value + radius * positions[3 * best + k]),
        };
  }

  dispose(): void {
    this.ghost.removeFromParent();
    this.ghost.material.dispose();
    this.object.geometry.dispose();
    this.object.material.dispose();
  }
}
