// The camera and what moves it. The world has z up; the picture turns the data to suit.
import { Box3, MOUSE, OrthographicCamera, PerspectiveCamera, TOUCH, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const TURN = Math.PI / 24;
const PAN_PIXELS = 40;
const ZOOM = 0.8;
/** The share of the picture's width or height that framed points take. */
const FILL = 0.82;

/** In the cloud's radii: how far above and below its middle a plan sees. */
const PLAN_DEPTH = 10;

/** Straight down would leave north undecided. */
export const ABOVE = new Vector3(0, -1e-5, 1);

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class Rig {
  readonly camera = new PerspectiveCamera(32);
  readonly controls: OrbitControls;
  /** Shows what `camera` does at its target's depth, without perspective. */
  private readonly above = new OrthographicCamera();

  constructor(canvas: HTMLCanvasElement) {
    this.camera.up.set(0, 0, 1);
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), {
      zoomToCursor: true,
      minDistance: 1e-4,
      maxDistance: 100,
    });
    canvas.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event))
        event.preventDefault();
    });
  }

  get distance(): number {
    return this.camera.position.distanceTo(this.controls.target);
  }

  get plan(): boolean {
    return !this.controls.enableRotate;
  }

  /** The camera to draw with. */
  get eye(): PerspectiveCamera | OrthographicCamera {
    return this.plan ? this.above : this.camera;
  }

  /** A plan pans where a solid picture turns. While an area is drawn, a plain drag is not the camera's. */
  steer(drag: 'turn' | 'pan' | 'draw'): void {
    const { controls } = this;
    controls.enableRotate = drag === 'turn';
    controls.mouseButtons.LEFT = { turn: MOUSE.ROTATE, pan: MOUSE.PAN, draw: null }[drag];
    controls.touches.ONE = { turn: TOUCH.ROTATE, pan: TOUCH.PAN, draw: null }[drag];
  }

  /** Keeps the target and the distance. */
  lookFrom(from: Vector3): void {
    const step = from.clone().setLength(this.distance);
    this.camera.position.copy(this.controls.target).add(step);
    this.controls.update();
  }

  /** Looks at `points` from the side that `from` points to, as near as shows them all. */
  frame(points: Vector3[], from: Vector3): void {
    const { camera, controls } = this;
    const back = from.clone().normalize();
    const right = new Vector3().crossVectors(camera.up, back).normalize(),
      up = new Vector3().crossVectors(back, right);
    const tangent = FILL * Math.tan((camera.fov * Math.PI) / 360);
    const depth = new Box3().setFromPoints(points).getCenter(new Vector3()).dot(back);
    const depthOf = (point: Vector3): number => (this.plan ? depth : point.dot(back));
    // Along each axis of the screen, the two sides of the tightest wedge that holds the points meet where the eye belongs.
    const [across, along] = (
      [
        [right, tangent * camera.aspect],
        [up, tangent],
      ] as const
    ).map(([axis, slope]) => {
      const [high, low] = [1, -1].map((sign) =>
        points.reduce(
          (most, point) => Math.max(most, sign * point.dot(axis) + slope * depthOf(point)),
          points.length ? -Infinity : 1,
        ),
      );
      return { middle: (high - low) / 2, eye: (high + low) / (2 * slope) };
    });
    controls.target
      .copy(back)
      .multiplyScalar(depth)
      .addScaledVector(right, across.middle)
      .addScaledVector(up, along.middle);
    const distance = Math.max(across.eye, along.eye) - depth;
    camera.position
      .copy(controls.target)
      .addScaledVector(back, distance > controls.minDistance ? distance : 1);
    controls.update();
  }

  /** Keeps the depth buffer's precision where the eye is. */
  focus(): void {
    this.camera.near = this.distance / 100;
    this.camera.far = this.camera.position.length() + 50;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    const { above } = this,
      { x, y } = this.controls.target;
    const top = this.distance * Math.tan((this.camera.fov * Math.PI) / 360),
      right = top * this.camera.aspect;
    Object.assign(above, { left: -right, right, top, bottom: -top, near: 0, far: 2 * PLAN_DEPTH });
    above.position.set(x, y, PLAN_DEPTH);
    above.updateProjectionMatrix();
    above.updateMatrixWorld();
  }

  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const { controls } = this;
    const arrow = ARROWS[key];
    if (arrow && (shiftKey || !controls.enableRotate))
      controls.pan(arrow[0] * PAN_PIXELS, arrow[1] * PAN_PIXELS);
    else if (arrow) {
      controls.rotateLeft(arrow[0] * TURN);
      controls.rotateUp(arrow[1] * TURN);
    } else if (key === '+' || key === '=') controls.dollyIn(ZOOM);
    else if (key === '-') controls.dollyOut(ZOOM);
    else return false;
    return true;
  }
}

/** A three-quarter view from above, with the long side of the points across the picture, and a hillside facing the eye. */
export function firstDirection(points: Vector3[]): Vector3 {
  const mean = points.reduce(
    (sum, point) => sum.addScaledVector(point, 1 / points.length),
    new Vector3(),
  );
  let [xx, xy, yy, xz, yz, zz] = [0, 0, 0, 0, 0, 0];
  for (const point of points) {
    const { x, y, z } = point.clone().sub(mean);
    [xx, xy, yy] = [xx + x * x, xy + x * y, yy + y * y];
    [xz, yz, zz] = [xz + x * z, yz + y * z, zz + z * z];
  }
  const elongated = Math.hypot(xx - yy, 2 * xy) > 0.45 * (xx + yy);
  const turn = elongated ? Math.atan2(2 * xy, xx - yy) / 2 : 0;
  const [x, y] = [Math.sin(turn), -Math.cos(turn)];
  const depth = x * x * xx + 2 * x * y * xy + y * y * yy;
  const risesNearer = x * xz + y * yz > Math.max(0.5 * Math.sqrt(depth * zz), 0.25 * depth);
  return new Vector3(-0.4, -1, 0.68).applyAxisAngle(
    new Vector3(0, 0, 1),
    turn + (risesNearer ? Math.PI : 0),
  );
}
