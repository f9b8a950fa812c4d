// Eye-dome lighting: a pixel darkens by how far it lies behind its neighbours, which shows shape without normals.
import {
  AlwaysDepth,
  DepthTexture,
  FloatType,
  Mesh,
  NearestFilter,
  NoBlending,
  PlaneGeometry,
  ShaderMaterial,
  Vector2,
  WebGLRenderTarget,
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
  // The span is 0 in perspective, and in plan the distance from which the same would show.
  uniform float near, far, span, strength, setback;
  uniform bool closing;
  varying vec2 place;

  float distanceAt(vec2 at) {
    float depth = textureLod(depths, at, 0.0).x * (far - near);
    return span > 0.0 ? near + depth : near * far / (far - depth);
  }

  // The distance of a surface that lies on both sides of a place, along one line through it.
  float across(vec2 way) {
    return max(distanceAt(place + way), distanceAt(place - way));
  }

  void main() {
    vec2 source = place;
    float own = distanceAt(place);
    // Points fall at random, so even a dense surface has pinholes. One that is closed in along two lines takes its rim's colour.
    for (int k = 0; k < 4; k++) {
      vec2 way = (k < 2 ? 1.2 : 2.4) * (k % 2 == 0 ? vec2(1.0, 0.0) : vec2(0.7071));
      float rim = max(across(way * pixel), across(vec2(-way.y, way.x) * pixel));
      if (closing && rim < own - 0.02 * (span > 0.0 ? span : own)) {
        source = place + way * pixel;
        own = distanceAt(source);
      }
    }
    vec4 color = textureLod(colors, source, 0.0);
    if (color.a == 0.0) discard;
    // Two neighbours side by side must both be in front, so that a lone stray casts no halo.
    vec2 shadow = vec2(0.0), last = vec2(0.0);
    for (int k = 0; k <= 8; k++) {
      vec2 way = vec2(cos(0.7854 * float(k)), sin(0.7854 * float(k))) * pixel;
      vec2 rise = clamp((own - vec2(distanceAt(place + 2.5 * way), distanceAt(place + 8.0 * way))) / (span > 0.0 ? span : own), vec2(0.0), vec2(0.012, 0.03));
      shadow += min(rise, last);
      last = rise;
    }
    gl_FragColor = vec4(color.rgb * exp(-strength * dot(shadow, vec2(7.0, 3.2))), 1.0);
    // Outlines lie in the midst of their points. Setting the points back lets them show, yet hides those behind a wall.
    gl_FragDepth = min((own + setback - near) / (far - near) * (span > 0.0 ? 1.0 : far / (own + setback)), 1.0);
  }`;

/** Points are drawn into `target`; `screen` then puts them on the canvas, lit. */
export class Lighting {
  readonly target = new WebGLRenderTarget(1, 1, {
    depthTexture: new DepthTexture(1, 1, FloatType),
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  readonly uniforms = {
    colors: { value: this.target.texture },
    depths: { value: this.target.depthTexture },
    pixel: { value: new Vector2() },
    near: { value: 0 },
    far: { value: 1 },
    span: { value: 0 },
    strength: { value: 1 },
    setback: { value: 0 },
    closing: { value: true },
  };
  readonly screen = new Mesh(
    new PlaneGeometry(2, 2),
    new ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      depthFunc: AlwaysDepth,
      blending: NoBlending,
    }),
  );

  constructor() {
    this.screen.frustumCulled = false;
    this.screen.renderOrder = -1;
  }

  resize(width: number, height: number, pixelRatio: number): void {
    this.target.setSize(Math.floor(width * pixelRatio), Math.floor(height * pixelRatio));
    this.uniforms.pixel.value.set(1 / width, 1 / height);
  }
}
