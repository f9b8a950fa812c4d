// The drawn points: their colours, their size, and which of them is under the pointer.
import {
  BufferAttribute,
  BufferGeometry,
  GreaterDepth,
  Matrix4,
  Points,
  ShaderMaterial,
  Sphere,
  Vector2,
  Vector3,
  type Camera,
} from 'three';
import type { ColorScheme } from '../model/colors.js';
import { CLUTTER, UNFITTED } from '../model/faces.js';
import type { Display } from '../worker/display.js';
import type { FitOutcome } from '../worker/protocol.js';
import { STYLES, type Styles } from './styles.js';

const VERTEX = /* glsl */ `
  ${STYLES}
  attribute float face, gap, outside;
  attribute vec3 tint;
  uniform float diameter, focal, least, most, ceiling;
  uniform bool selecting, others, tintListed, tintOthers;
  uniform vec2 gaps;
  uniform vec3 paper;
  varying vec3 shade;
  void main() {
    vec4 world = modelMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * viewMatrix * world;
    gl_PointSize = clamp(diameter * focal / gl_Position.w, least, most);
    vec4 style = styleOf(face);
    bool listed = isListed(style) && abs(gap) >= gaps.x && abs(gap) <= gaps.y;
    bool clutter = face == ${CLUTTER}.0, unfitted = face == ${UNFITTED}.0;
    if (listed) shade = tintListed ? tint : style.rgb;
    else shade = tintOthers ? tint : clutter ? vec3(0.588) : vec3(0.66, 0.7, 0.76);
    if (clutter && !tintOthers) gl_PointSize = max(0.5 * gl_PointSize, 0.75 * least);
    bool faint = selecting ? !(listed && isSelected(style)) : !listed && (outside > 0.0 || face >= 0.0);
    if (faint) shade = mix(shade, paper, listed ? 0.55 : 0.66);
    bool hidden = world.z > ceiling || !(listed || others || (unfitted && outside == 0.0));
    #ifdef GHOST
      hidden = hidden || faint;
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

/** How far from a point, in CSS pixels, a click still takes it. */
const REACH = 10;

export class PointLayer {
  readonly uniforms = {
    diameter: { value: 0 },
    focal: { value: 1 },
    pixelRatio: { value: 1 },
    least: { value: 1 },
    most: { value: 1 },
    ceiling: { value: 0 },
    selecting: { value: false },
    others: { value: true },
    tintListed: { value: false },
    tintOthers: { value: false },
    gaps: { value: new Vector2() },
    paper: { value: new Vector3() },
  };
  readonly object: Points<BufferGeometry, ShaderMaterial>;
  /** Hatches the parts of the selection that lie behind something. */
  readonly ghost: Points<BufferGeometry, ShaderMaterial>;
  readonly count: number;

  constructor(
    readonly display: Display,
    private readonly styles: Styles,
  ) {
    this.count = display.indices.length;
    const shaders = {
      uniforms: { ...this.uniforms, styles: styles.uniform },
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
    };
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(display.positions, 3))
      .setAttribute('face', new BufferAttribute(new Float32Array(this.count).fill(UNFITTED), 1))
      .setAttribute('gap', new BufferAttribute(new Float32Array(this.count), 1))
      .setAttribute('outside', new BufferAttribute(new Uint8Array(this.count), 1))
      .setAttribute('tint', new BufferAttribute(new Uint8Array(3 * this.count), 3, true));
    // Else three.js walks every point to find one.
    geometry.boundingSphere = new Sphere(new Vector3(), 1);
    this.object = new Points(geometry, new ShaderMaterial(shaders));
    const behind = { defines: { GHOST: 1 }, depthFunc: GreaterDepth, depthWrite: false };
    this.ghost = new Points(geometry, new ShaderMaterial({ ...shaders, ...behind }));
    for (const points of [this.object, this.ghost])
      points.frustumCulled = points.matrixAutoUpdate = false;
  }

  label({ faces, distances }: FitOutcome): void {
    this.fill('face', faces);
    this.fill('gap', distances);
  }

  /** `outside` is 1 for each point that is not in the area. */
  crop(outside: Uint8Array = new Uint8Array(this.count)): void {
    this.fill('outside', outside);
  }

  paint({ points, everyPoint = false }: ColorScheme): void {
    if (points) this.fill('tint', points);
    this.uniforms.tintListed.value = Boolean(points);
    this.uniforms.tintOthers.value = Boolean(points) && everyPoint;
  }

  /** The listed face of the front point that covers a place in the picture, or else of the nearest within reach. Lengths are CSS pixels. */
  pick(camera: Camera, x: number, y: number, width: number, height: number): number | undefined {
    const { positions } = this.display;
    const faces = this.object.geometry.attributes.face.array;
    const { diameter, focal, least, most, ceiling, others, pixelRatio } = this.uniforms;
    const world = this.object.matrix.elements;
    const m = new Matrix4()
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(this.object.matrix).elements;
    let best = CLUTTER,
      bestGap = REACH,
      bestDepth = Infinity;
    for (let i = 0; i < faces.length; i++) {
      const a = positions[3 * i],
        b = positions[3 * i + 1],
        c = positions[3 * i + 2];
      const w = m[3] * a + m[7] * b + m[11] * c + m[15];
      const dx = (((m[0] * a + m[4] * b + m[8] * c + m[12]) / w + 1) * width) / 2 - x;
      if (Math.abs(dx) > 2 * REACH) continue;
      const depth = m[2] * a + m[6] * b + m[10] * c + m[14];
      const listed = this.styles.isListed(faces[i]);
      if (depth < -w || world[2] * a + world[6] * b + world[10] * c > ceiling.value) continue;
      if (!listed && !others.value) continue;
      const dy = ((1 - (m[1] * a + m[5] * b + m[9] * c + m[13]) / w) * height) / 2 - y;
      const size =
        Math.min(Math.max((diameter.value * focal.value) / w, least.value), most.value) /
        pixelRatio.value;
      // A face's points get some slack, to close the gaps between them. Others must be hit, or strays would steal clicks.
      const gap = Math.max(0, Math.hypot(dx, dy) - (listed ? 0.5 * size + 2 : 0.25 * size));
      if (gap < bestGap || (gap === bestGap && depth < bestDepth))
        [best, bestGap, bestDepth] = [faces[i], gap, depth];
    }
    return this.styles.isListed(best) ? best : undefined;
  }

  private fill(name: string, values: ArrayLike<number>): void {
    const attribute = this.object.geometry.attributes[name] as BufferAttribute;
    attribute.set(values).needsUpdate = true;
  }

  dispose(): void {
    this.ghost.removeFromParent();
    this.ghost.material.dispose();
    this.object.geometry.dispose();
    this.object.material.dispose();
  }
}
