// The canvas. It is drawn with WebGL 2, so it needs no WebGPU, and only when something has changed.
import { Box3, Quaternion, Scene, Vector3, WebGLRenderer } from 'three';
import type { FitResult } from '../../types.js';
import type { Display, Up } from '../worker/display.js';
import { Cloud } from './cloud.js';
import { drawGauges } from './gauges.js';
import { Lighting } from './lighting.js';
import { edgesOf, Outlines } from './outlines.js';
import { Pacer } from './pacer.js';
import { firstDirection, Rig } from './rig.js';

export interface Look {
  up: Up;
  outlines: boolean;
  clutter: boolean;
  fileColors: boolean;
  /** A factor on the size of points. */
  size: number;
  /** The share of the cloud's height that shows, from the bottom. */
  height: number;
}

/** The most points to draw at rest, and while the camera moves. */
const BUDGETS = {
  hardware: { still: 2_500_000, moving: 800_000 },
  software: { still: 400_000, moving: 50_000 },
};
const SMOOTHED_PIXELS = 2e6;
const UNCUT = 1e30;
const ROLL: Record<Up, number> = { z: 0, y: Math.PI / 2, '-y': -Math.PI / 2 };
const THEMES = {
  light: { ink: '#141a26', gain: 0.25, paper: [0.93, 0.94, 0.96] },
  dark: { ink: '#f4f6fb', gain: 2.6, paper: [0.13, 0.15, 0.19] },
};

export class Picture {
  readonly budget: { still: number; moving: number };
  private readonly renderer: WebGLRenderer;
  private readonly rig: Rig;
  private readonly pacer: Pacer;
  private readonly lighting = new Lighting();
  private readonly outlines = new Outlines();
  private readonly overlay = new Scene().add(this.lighting.screen, this.outlines);
  private readonly dark = matchMedia('(prefers-color-scheme: dark)');
  private readonly turn = new Quaternion();
  private cloud?: Cloud;
  private result?: FitResult;
  private dim = 3;
  private body: Vector3[] = [];
  /** Whether the camera is still where `reset` put it. */
  private home = true;

  /** Throws where there is no WebGL 2. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private look: Look,
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
    this.renderer.localClippingEnabled = true;
    const gl = this.renderer.getContext() as WebGL2RenderingContext;
    const name = gl.getParameter(
      gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
    );
    this.budget = /swiftshader|llvmpipe|software|basic render/i.test(name)
      ? BUDGETS.software
      : BUDGETS.hardware;
    this.pacer = new Pacer(gl, (moving) => this.draw(moving));
    this.rig = new Rig(canvas);
    this.rig.controls.addEventListener('start', () => this.pacer.hold(true));
    this.rig.controls.addEventListener('end', () => this.pacer.hold(false));
    this.rig.controls.addEventListener('change', () => {
      this.home = false;
      this.pacer.move();
    });
    new ResizeObserver(() => this.resize()).observe(canvas);
    this.dark.addEventListener('change', () => this.pacer.redraw());
  }

  show(display: Display, dim: number, look: Look): void {
    this.cloud?.dispose();
    [this.cloud, this.result, this.dim, this.look] = [new Cloud(display), undefined, dim, look];
    this.cloud.paint(look.fileColors);
    this.overlay.add(this.cloud.ghost);
    this.rig.flat = dim === 2;
    for (const strokes of [this.outlines.all, this.outlines.selected, this.outlines.hovered])
      strokes.trace([]);
    this.home = true;
    this.orient();
    this.resize();
  }

  showResult(result: FitResult): void {
    this.result = result;
    this.cloud?.label(result.labels);
    this.cloud?.paint(this.look.fileColors);
    this.outlines.traceAll(result.hyperplanes.map((_, label) => this.edges(label)));
    this.hover(-1);
  }

  setLook(look: Look): void {
    const before = this.look;
    this.look = look;
    if (look.fileColors !== before.fileColors) this.cloud?.paint(look.fileColors);
    if (look.up === before.up) return this.pacer.move();
    this.orient();
    this.reset();
  }

  /** -1 selects nothing. */
  select(label: number): void {
    if (this.cloud) this.cloud.uniforms.selected.value = label;
    this.outlines.selected.trace(this.edges(label));
    this.pacer.redraw();
  }

  hover(label: number): void {
    this.outlines.hovered.trace(this.edges(label));
    this.pacer.redraw();
  }

  pick(x: number, y: number): ReturnType<Cloud['pick']> {
    return this.cloud?.pick(
      this.rig.camera,
      x,
      y,
      this.canvas.clientWidth,
      this.canvas.clientHeight,
    );
  }

  reset(): void {
    // A depth camera's cloud reads best from just above where the camera stood.
    const from =
      this.dim === 2
        ? new Vector3(0, -1, 0)
        : this.look.up === '-y'
          ? new Vector3(-0.2, -1, 0.25)
          : firstDirection(this.body);
    this.aim(this.body, from);
    this.home = true;
  }

  /** Fills the picture with a plane, seen from the side that the camera is on. */
  face(label: number): void {
    const ends = this.edges(label).map((point) => this.toWorld(point));
    if (!this.result || ends.length === 0) return;
    const from = this.rig.camera.getWorldDirection(new Vector3()).negate();
    if (this.dim === 3) {
      const normal = this.toWorld(this.result.hyperplanes[label].normal);
      from.addScaledVector(normal, normal.dot(from) < 0 ? -2 : 2);
    }
    this.aim(ends, from);
  }

  private aim(points: Vector3[], from: Vector3): void {
    this.rig.frame(points, from);
    this.pacer.rest();
  }

  private edges(label: number): number[][] {
    const plane = this.result?.hyperplanes[label];
    return plane && this.cloud ? edgesOf(plane, this.cloud.display) : [];
  }

  private toWorld(point: number[]): Vector3 {
    return new Vector3().fromArray(point).applyQuaternion(this.turn);
  }

  private orient(): void {
    this.turn.setFromAxisAngle(new Vector3(1, 0, 0), ROLL[this.look.up]);
    for (const object of [this.cloud?.object, this.cloud?.ghost, this.outlines])
      object?.quaternion.copy(this.turn);
    this.body = this.cloud?.display.body.map((point) => this.toWorld(point)) ?? [];
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !height) return;
    // Where the hardware can afford it, twice the pixels smooth the points' edges on any screen.
    const smooth = this.budget === BUDGETS.hardware && width * height < SMOOTHED_PIXELS;
    const pixelRatio = smooth ? 2 : Math.min(Math.max(devicePixelRatio, 1), 2);
    this.renderer.setDrawingBufferSize(width, height, pixelRatio);
    this.lighting.resize(width, height, pixelRatio);
    this.rig.camera.aspect = width / height;
    if (this.home) this.reset();
    else this.pacer.redraw();
  }

  private draw(moving: boolean): void {
    const { renderer, rig, lighting, look, canvas, cloud } = this;
    if (!cloud || !canvas.clientHeight) return;
    const { camera } = rig,
      { spacing, radius } = cloud.display,
      { uniforms } = cloud;
    rig.focus();
    const count = moving ? Math.min(cloud.count, this.budget.moving) : cloud.count;
    const pixelRatio = renderer.getPixelRatio(),
      focal = (camera.projectionMatrix.elements[5] * canvas.clientHeight) / 2;
    const { min, max } = new Box3().setFromPoints(this.body);
    const theme = THEMES[this.dark.matches ? 'dark' : 'light'];
    const solid = this.dim === 3,
      selecting = uniforms.selected.value >= 0;
    // Surfaces need points that grow until they close up. Anything else is a scatter plot, with dots of one size.
    const dot = Math.min(Math.max(26 / cloud.count ** 0.2, 1.5), 7);
    cloud.object.geometry.setDrawRange(0, count);
    uniforms.diameter.value = 3.2 * look.size * spacing * Math.sqrt(cloud.count / count);
    cloud.ghost.visible = selecting && solid;
    uniforms.pixelRatio.value = pixelRatio;
    uniforms.focal.value = focal * pixelRatio;
    uniforms.least.value = Math.max(1, (solid ? 2 : dot) * look.size * pixelRatio);
    uniforms.most.value = Math.max(1, (solid ? 9 : dot) * look.size * pixelRatio);
    uniforms.ceiling.value = look.height < 1 ? min.z + look.height * (max.z - min.z) : UNCUT;
    uniforms.clutter.value = Number(look.clutter);
    uniforms.paper.value.fromArray(theme.paper);
    lighting.uniforms.near.value = camera.near;
    lighting.uniforms.far.value = camera.far;
    lighting.uniforms.strength.value = this.dim === 2 ? 0 : selecting ? 0.5 : 1;
    lighting.uniforms.closing.value = solid;
    lighting.uniforms.setback.value = 3 * spacing + 0.005 * rig.distance;
    this.outlines.style(theme, !look.outlines ? 0 : selecting ? 0.25 : 0.9, uniforms.ceiling.value);
    renderer.setRenderTarget(lighting.target);
    renderer.render(cloud.object, camera);
    renderer.setRenderTarget(null);
    renderer.render(this.overlay, camera);
    drawGauges(
      camera.quaternion.clone().invert().multiply(this.turn),
      (radius * rig.distance) / focal,
      this.dim,
    );
  }
}
