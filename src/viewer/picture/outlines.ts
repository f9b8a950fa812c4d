// Outlines as one mesh of thin quads: WebGL's own lines have no width, and instances crawl without a GPU.
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  ShaderMaterial,
  Sphere,
  Vector2,
  Vector3,
} from 'three';
import { STYLES, type Styles } from './styles.js';

const VERTEX = /* glsl */ `
  ${STYLES}
  attribute vec3 other;
  attribute float side, face;
  uniform vec2 size;
  uniform vec3 ink;
  uniform float width, inked;
  varying vec3 shade;
  varying float height;
  void main() {
    mat4 toClip = projectionMatrix * modelViewMatrix;
    vec4 here = toClip * vec4(position, 1.0), there = toClip * vec4(other, 1.0);
    // With no division by w, this holds for an end behind the eye too.
    vec2 way = normalize((there.xy * here.w - here.xy * there.w) * size);
    gl_Position = here + vec4(side * width * here.w * vec2(-way.y, way.x) / size, 0.0, 0.0);
    vec4 style = styleOf(face);
    shade = mix(style.rgb, ink, inked);
    height = (modelMatrix * vec4(position, 1.0)).z;
    if (!isListed(style)) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const FRAGMENT = /* glsl */ `
  uniform float opacity, ceiling;
  varying vec3 shade;
  varying float height;
  void main() {
    if (height > ceiling) discard;
    gl_FragColor = vec4(shade, opacity);
  }`;

export const UNCUT = 1e30;

/** A face's id, and two vertices for each of its sides, in the data's coordinates. */
export interface Outline {
  id: number;
  ends: number[][];
}

export class Outlines extends Mesh<BufferGeometry, ShaderMaterial> {
  sides = 0;

  /** `width` is in CSS pixels. Bold outlines are all ink, and on top. */
  constructor(styles: Styles, width: number, bold: boolean) {
    super(
      new BufferGeometry(),
      new ShaderMaterial({
        uniforms: {
          styles: styles.uniform,
          size: { value: new Vector2() },
          ink: { value: new Vector3() },
          width: { value: width },
          inked: { value: bold ? 1 : 0.6 },
          opacity: { value: 1 },
          ceiling: { value: UNCUT },
        },
        vertexShader: VERTEX,
        fragmentShader: FRAGMENT,
        side: DoubleSide,
        forceSinglePass: true,
        transparent: true,
        depthWrite: false,
        depthTest: !bold,
      }),
    );
    this.frustumCulled = this.matrixAutoUpdate = false;
    this.renderOrder = Number(bold);
  }

  trace(outlines: Outline[], { centre, radius }: { centre: number[]; radius: number }): void {
    const count = outlines.reduce((sum, { ends }) => sum + 2 * ends.length, 0);
    const [position, other, side, face] = [3, 3, 1, 1].map(
      (size) => new BufferAttribute(new Float32Array(size * count), size),
    );
    const index = new Uint32Array(1.5 * count);
    let at = 0;
    for (const { id, ends } of outlines) {
      // Each end is there twice, once for each flank.
      for (let i = 0; i < 2 * ends.length; i++, at++) {
        for (let k = 0; k < 3; k++) {
          position.array[3 * at + k] = ((ends[i >> 1][k] ?? 0) - centre[k]) / radius;
          other.array[3 * at + k] = ((ends[(i >> 1) ^ 1][k] ?? 0) - centre[k]) / radius;
        }
        side.array[at] = i % 2 ? 1 : -1;
        face.array[at] = id;
      }
    }
    const corners = [0, 1, 2, 2, 3, 0];
    for (let i = 0; i < index.length; i++) index[i] = 4 * Math.floor(i / 6) + corners[i % 6];
    this.geometry.dispose();
    this.geometry = new BufferGeometry().setIndex(new BufferAttribute(index, 1));
    this.geometry.attributes = { position, other, side, face };
    this.geometry.boundingSphere = new Sphere(new Vector3(), 1);
    this.sides = count / 4;
  }

  style(canvas: HTMLCanvasElement, ink: number[], opacity = 1, ceiling = UNCUT): void {
    const { uniforms } = this.material;
    uniforms.size.value.set(canvas.clientWidth, canvas.clientHeight);
    uniforms.ink.value.fromArray(ink);
    uniforms.opacity.value = opacity;
    uniforms.ceiling.value = ceiling;
    this.visible = opacity > 0 && this.sides > 0;
  }
}
