// Eye-dome lighting: a pixel darkens by how far it lies behind its neighbours, which shows shape without normals.
import {
  AlwaysDepth, DepthTexture, FloatType, Mesh, NoBlending, PlaneGeometry, ShaderMaterial, Vector2, WebGLRenderTarget,
} from 'three';

const VERTEX = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }`;

const FRAGMENT = /* glsl */ `
  uniform sampler2D colors, depths;
  uniform vec2 pixel;
  uniform float near, far, strength, setback;
  varying vec2 place;

  float distanceAt(vec2 at) {
    return near * far / (far - textureLod(depths, at, 0.0).x * (far - near));
  }

  void main() {
    vec4 color = texture2D(colors, place);
    if (color.a == 0.0) discard;
    float own = distanceAt(place), edge = 0.0, hollow = 0.0;
    for (int k = 0; k < 6; k++) {
      vec2 way = vec2(cos(1.0472 * float(k)), sin(1.0472 * float(k))) * pixel;
      edge += clamp(1.0 - distanceAt(place + 1.5 * way) / own, 0.0, 0.012);
      hollow += clamp(1.0 - distanceAt(place + 7.0 * way.yx) / own, 0.0, 0.03);
    }
    gl_FragColor = vec4(color.rgb * exp(-strength * (11.0 * edge + 3.5 * hollow)), 1.0);
    // Outlines lie in the midst of their points. Setting the points back lets them show, yet hides those behind a wall.
    gl_FragDepth = min(far * (1.0 - near / (own + setback)) / (far - near), 1.0);
  }`;

/** Points are drawn into `target`; `screen` then puts them on the canvas, lit. */
export class Lighting {
  readonly target = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1, FloatType) });
  readonly uniforms = {
    colors: { value: this.target.texture },
    depths: { value: this.target.depthTexture },
    pixel: { value: new Vector2() },
    near: { value: 0 },
    far: { value: 1 },
    strength: { value: 1 },
    setback: { value: 0 },
  };
  readonly screen = new Mesh(new PlaneGeometry(2, 2), new ShaderMaterial({
    uniforms: this.uniforms, vertexShader: VERTEX, fragmentShader: FRAGMENT, depthFunc: AlwaysDepth, blending: NoBlending,
  }));

  constructor() {
    this.screen.frustumCulled = false;
    this.screen.renderOrder = -1;
  }

  resize(width: number, height: number, pixelRatio: number): void {
    this.target.setSize(Math.floor(width * pixelRatio), Math.floor(height * pixelRatio));
    this.uniforms.pixel.value.set(1 / width, 1 / height);
  }
}
