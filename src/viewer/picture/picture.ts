// The canvas. It is drawn with WebGL 2, so it needs no WebGPU, and only when something has changed.
import { Box3, Matrix4, Quaternion, Scene, Vector3, WebGLRenderer } from 'three';
import { compass, heightScale, upVector } from '../../geometry/orientation.js';
import type { Up } from '../../types.js';
import type { Area } from '../model/area.js';
import type { ColorScheme } from '../model/colors.js';
import type { Face } from '../model/faces.js';
import { unitsOf } from '../page/format.js';
import type { FitOutcome, Opened } from '../worker/protocol.js';
import { PointLayer } from './cloud.js';
import { drawGauges } from './gauges.js';
import { Lighting } from './lighting.js';
import { drawDimensions, drawRim, type Dimension, type Spot } from './marks.js';
import { Outlines, UNCUT, type Outline } from './outlines.js';
import { Pacer } from './pacer.js';
import { ABOVE, firstDirection, Rig } from './rig.js';
import { Styles } from './styles.js';

export interface Look {
  up: Up;
  outlines: boolean;
  lengths: boolean;
  /** Whether points that are on no listed face show. */
  others: boolean;
  /** A factor on the size of points. */
  size: number;
  /** The share of the cloud's height that shows, from the bottom. */
  height: number;
  /** The least and the greatest distance from its plane at which a point has its colour. */
  gaps: number[];
}

/** The most points to draw at rest and while the camera moves, and the most sides of outlines then. */
const BUDGETS = {
  hardware: { still: 2_500_000, moving: 800_000, sides: 500_000 },
  software: { still: 400_000, moving: 50_000, sides: 5000 },
};
const SMOOTHED_PIXELS = 2e6;
const FRAMED_POINTS = 4000;
const THEMES = {
  light: { ink: [0.08, 0.1, 0.15], paper: [0.93, 0.94, 0.96] },
  dark: { ink: [0.96, 0.96, 0.98], paper: [0.13, 0.15, 0.19] },
};

export class Picture {
  readonly budget: typeof BUDGETS.hardware;
  private readonly renderer: WebGLRenderer;
  private readonly rig: Rig;
  private readonly pacer: Pacer;
  private readonly lighting = new Lighting();
  private readonly styles = new Styles();
  private readonly outlines = {
    all: new Outlines(this.styles, 1.2, false),
    hovered: new Outlines(this.styles, 2, true),
    selected: new Outlines(this.styles, 2.2, true),
  };
  private readonly overlay = new Scene().add(this.lighting.screen, ...Object.values(this.outlines));
  private readonly dark = matchMedia('(prefers-color-scheme: dark)');
  /** From the drawn points to east, north and up, all in one unit. */
  private readonly turn = new Matrix4();
  private opened?: Opened;
  private cloud?: PointLayer;
  private body: Vector3[] = [];
  /** Some of the area's points, which the camera frames in place of the body. */
  private chosen: Vector3[] = [];
  private rim: number[] = [];
  private draft?: number[];
  private dimensions: Dimension[] = [];
  /** Whether the camera is still where `reset` put it. */
  private home = true;

  /** Throws where there is no WebGL 2. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private look: Look,
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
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

  get plan(): boolean {
    return this.rig.plan;
  }

  /** With `again`, these are other points of the cloud on show, and the camera stays. */
  show(opened: Opened, look: Look, again: boolean): void {
    this.cloud?.dispose();
    [this.cloud, this.opened, this.look] = [
      new PointLayer(opened.display, this.styles),
      opened,
      look,
    ];
    this.overlay.add(this.cloud.ghost);
    for (const each of Object.values(this.outlines)) each.trace([], opened.display);
    this.orient();
    if (!again) {
      this.rig.steer(opened.dim === 2 ? 'pan' : 'turn');
      this.home = true;
    }
    this.resize();
  }

  showFaces(found: FitOutcome, outlines: Outline[]): void {
    this.cloud?.label(found);
    this.trace('all', outlines);
  }

  paint(coloring: ColorScheme): void {
    this.cloud?.paint(coloring);
  }

  mark({ faces }: ColorScheme, listed: Face[], selected: Outline[], dimensions: Dimension[]): void {
    this.styles.set(
      faces,
      listed,
      selected.map(({ id }) => id),
    );
    if (this.cloud) this.cloud.uniforms.selecting.value = selected.length > 0;
    this.dimensions = dimensions;
    this.trace('selected', selected);
  }

  trace(kind: keyof Picture['outlines'], outlines: Outline[]): void {
    if (this.cloud) this.outlines[kind].trace(outlines, this.cloud.display);
    this.pacer.redraw();
  }

  setLook(look: Look): void {
    const turned = look.up !== this.look.up;
    this.look = look;
    if (!turned) return this.pacer.move();
    this.orient();
    this.reset();
  }

  setPlan(plan: boolean): void {
    if (plan === this.plan) return;
    this.rig.steer(plan ? 'pan' : 'turn');
    if (this.home) return this.reset();
    this.rig.lookFrom(this.direction());
    this.pacer.rest();
  }

  /** `outside` is 1 for each drawn point that is not in the area. */
  showArea(area?: Area, outside?: Uint8Array): void {
    const { positions = [] } = this.cloud?.display ?? {};
    this.cloud?.crop(outside);
    if (area || this.rim.length) this.home = false;
    this.rim = area?.ring ?? [];
    this.chosen = [];
    for (let i = 0; outside && i < outside.length && this.chosen.length < FRAMED_POINTS; i++)
      if (!outside[i]) this.chosen.push(new Vector3().fromArray(positions, 3 * i));
    for (const point of this.chosen) point.applyMatrix4(this.turn);
    this.pacer.redraw();
  }

  /** Shows the corners of an area that is being drawn on the plan. */
  sketch(ring?: number[]): void {
    this.draft = ring;
    if (this.plan) this.rig.steer(ring ? 'draw' : 'pan');
    this.drawMarks();
  }

  /** A place on the plan, as an area's ring holds it. */
  planAt([x, y]: Spot): number[] {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.rig.focus();
    const place = new Vector3((2 * x) / width - 1, 1 - (2 * y) / height).unproject(this.rig.eye);
    return [place.x, place.y].map((value) => value * (this.cloud?.display.radius ?? 1));
  }

  spotOnPlan(east: number, north: number): Spot {
    this.rig.focus();
    const place = new Vector3(east, north).divideScalar(this.cloud?.display.radius ?? 1);
    return this.spotOf(place) ?? [0, 0];
  }

  areaWithin(ring: number[]): Area {
    const m = this.turn.elements;
    const axes = [0, 1].map((row) => [m[row], m[row + 4], m[row + 8]]);
    return { axes, origin: this.cloud?.display.centre ?? [], ring };
  }

  /** The id of the listed face at a place. */
  pick([x, y]: Spot): number | undefined {
    this.rig.focus();
    return this.cloud?.pick(this.rig.eye, x, y, this.canvas.clientWidth, this.canvas.clientHeight);
  }

  /** Frames the area, or else the whole cloud. */
  reset(): void {
    const { length } = this.chosen;
    const rim = this.plan && length ? this.rim : [];
    const corners = Array.from({ length: rim.length / 2 }, (_, i) =>
      new Vector3(rim[2 * i], rim[2 * i + 1])
        .divideScalar(this.cloud?.display.radius ?? 1)
        .setZ(this.chosen[0].z),
    );
    this.aim(length ? [...this.chosen, ...corners] : this.body, this.direction());
    this.home = true;
  }

  /** Fills the picture with some points. With a `normal`, it turns to face the side of their plane that the camera is on. */
  zoomTo(points: number[][], normal?: number[]): void {
    if (points.length === 0) return;
    const from = this.rig.camera.getWorldDirection(new Vector3()).negate();
    if (normal && !this.plan) {
      const facing = new Vector3().fromArray(normal).transformDirection(this.turn);
      from.addScaledVector(facing, facing.dot(from) < 0 ? -2 : 2);
    }
    this.aim(
      points.map((point) => this.toWorld(point)),
      this.plan ? ABOVE : from,
    );
  }

  private direction(): Vector3 {
    if (this.plan) return ABOVE;
    // A depth camera's cloud reads best from just above where the camera stood.
    return this.look.up === '-y' ? new Vector3(-0.2, -1, 0.25) : firstDirection(this.body);
  }

  private aim(points: Vector3[], from: Vector3): void {
    this.rig.frame(points, from);
    this.pacer.rest();
  }

  private toWorld([x, y, z = 0]: number[]): Vector3 {
    const { centre = [0, 0, 0], radius = 1 } = this.cloud?.display ?? {};
    return new Vector3(x - centre[0], y - centre[1], z - centre[2])
      .divideScalar(radius)
      .applyMatrix4(this.turn);
  }

  private spotOf(world: Vector3): Spot | undefined {
    const { x, y, z } = world.project(this.rig.eye);
    if (Math.abs(z) > 1) return undefined;
    return [((1 + x) * this.canvas.clientWidth) / 2, ((1 - y) * this.canvas.clientHeight) / 2];
  }

  private orient(): void {
    const [east, north, up] = compass(upVector(this.look.up)).map((row) => new Vector3(...row));
    const stretch = new Vector3(1, 1, heightScale(this.opened?.crs));
    this.turn.makeBasis(east, north, up).transpose().scale(stretch);
    for (const object of [this.cloud?.object, this.cloud?.ghost, ...Object.values(this.outlines)]) {
      object?.matrix.copy(this.turn);
      object?.updateMatrixWorld(true);
    }
    const { body = [] } = this.cloud?.display ?? {};
    this.body = body.map((point) => new Vector3(...point).applyMatrix4(this.turn));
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

  private drawMarks(): void {
    this.rig.focus();
    const ring = this.plan ? (this.draft ?? this.rim) : [];
    drawRim(
      Array.from({ length: ring.length / 2 }, (_, i) =>
        this.spotOnPlan(ring[2 * i], ring[2 * i + 1]),
      ),
      Boolean(this.draft),
    );
    drawDimensions(this.look.lengths ? this.dimensions : [], (point) =>
      this.spotOf(this.toWorld(point)),
    );
  }

  private draw(moving: boolean): void {
    const { renderer, rig, lighting, look, canvas, cloud, opened, plan } = this;
    if (!cloud || !opened || !canvas.clientHeight) return;
    this.drawMarks();
    const { camera, eye } = rig,
      { spacing, radius } = cloud.display,
      { uniforms } = cloud;
    const count = moving ? Math.min(cloud.count, this.budget.moving) : cloud.count;
    const pixelRatio = renderer.getPixelRatio(),
      focal = (camera.projectionMatrix.elements[5] * canvas.clientHeight) / 2;
    const { min, max } = new Box3().setFromPoints(this.body);
    const theme = THEMES[this.dark.matches ? 'dark' : 'light'];
    const solid = opened.dim === 3,
      selecting = uniforms.selecting.value;
    // Surfaces need points that grow until they close up. Anything else is a scatter plot, with dots of one size.
    const dot = Math.min(Math.max(26 / cloud.count ** 0.2, 1.5), 7);
    cloud.object.geometry.setDrawRange(0, count);
    uniforms.diameter.value = 3.2 * look.size * spacing * Math.sqrt(cloud.count / count);
    cloud.ghost.visible = selecting && solid;
    uniforms.pixelRatio.value = pixelRatio;
    uniforms.focal.value = (focal * pixelRatio) / (plan ? rig.distance : 1);
    uniforms.least.value = Math.max(1, (solid ? 2 : dot) * look.size * pixelRatio);
    uniforms.most.value = Math.max(1, (solid ? 13 : dot) * look.size * pixelRatio);
    uniforms.ceiling.value = look.height < 1 ? min.z + look.height * (max.z - min.z) : UNCUT;
    uniforms.others.value = look.others;
    uniforms.gaps.value.fromArray(look.gaps);
    uniforms.paper.value.fromArray(theme.paper);
    lighting.uniforms.near.value = eye.near;
    lighting.uniforms.far.value = eye.far;
    lighting.uniforms.span.value = plan ? rig.distance : 0;
    lighting.uniforms.strength.value = opened.dim === 2 ? 0 : selecting ? 0.5 : 1;
    lighting.uniforms.closing.value = solid;
    lighting.uniforms.setback.value = 3 * spacing + 0.005 * rig.distance;
    const { all, hovered, selected } = this.outlines;
    const affords = ({ sides }: Outlines): number => Number(!moving || sides <= this.budget.sides);
    const opacity = !look.outlines ? 0 : selecting ? 0.3 : 0.85;
    all.style(canvas, theme.ink, opacity * affords(all), uniforms.ceiling.value);
    for (const bold of [hovered, selected]) bold.style(canvas, theme.ink, affords(bold));
    renderer.setRenderTarget(lighting.target);
    renderer.render(cloud.object, eye);
    renderer.setRenderTarget(null);
    renderer.render(this.overlay, eye);

    const axes = new Quaternion().setFromRotationMatrix(new Matrix4().extractRotation(this.turn));
    drawGauges(
      plan ? new Quaternion() : camera.quaternion.clone().invert().multiply(axes),
      (radius * rig.distance) / focal,
      [...(!plan ? 'xyz' : solid ? 'EN' : 'xy')],
      unitsOf(opened.crs).length,
    );
  }
}
