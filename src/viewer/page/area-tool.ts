// Draws an area on the plan. A drag or two corners make a box, and more corners a polygon.
import { signedArea } from '../../geometry/ring.js';
import type { Spot } from '../picture/marks.js';
import type { Picture } from '../picture/picture.js';
import { byId } from './dom.js';
import { announce } from './tasks.js';

/** In CSS pixels: a press that travels further is a drag, and a click this near a corner means it. */
export const CLICK_TRAVEL = 6;

const boxOf = ([left, top]: number[], [right, bottom]: number[]): number[][] => [
  [left, top],
  [left, bottom],
  [right, bottom],
  [right, top],
];

const near = (a: Spot, b: Spot): boolean => Math.hypot(a[0] - b[0], a[1] - b[1]) <= CLICK_TRAVEL;

export class AreaTool {
  /** On the plan, while the tool is on. */
  private corners?: number[][];
  private pressed?: Spot;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly picture: Picture,
    private readonly choose: (ring: number[]) => void,
  ) {
    const spotOf = ({ offsetX, offsetY }: PointerEvent): Spot => [offsetX, offsetY];
    canvas.addEventListener('pointerdown', (event) => {
      const draws = this.corners && event.button === 0 && event.isPrimary;
      this.pressed = draws ? spotOf(event) : undefined;
    });
    canvas.addEventListener('pointermove', (event) => {
      const spot = spotOf(event);
      if (this.corners)
        picture.sketch((this.dragged(spot) ?? [...this.corners, picture.planAt(spot)]).flat());
    });
    canvas.addEventListener('pointerup', (event) => {
      const box = this.dragged(spotOf(event));
      if (box) this.close(box);
      else if (this.pressed) this.add(spotOf(event));
      this.pressed = undefined;
    });
    byId('close-area').addEventListener('click', () => this.close());
    byId('drop-area').addEventListener('click', () => this.stop());
  }

  get active(): boolean {
    return Boolean(this.corners);
  }

  start(): void {
    this.update([]);
    this.canvas.focus();
  }

  stop(): void {
    this.update(undefined);
  }

  /** Whether the key was the tool's. */
  press(key: string): boolean {
    if (!this.corners) return false;
    if (key === ' ') this.add([this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]);
    else if (key === 'Enter') this.close();
    else if (key === 'Backspace' || key === 'Delete') this.update(this.corners.slice(0, -1));
    else return false;
    return true;
  }

  private dragged(spot: Spot): number[][] | undefined {
    const { pressed, picture } = this;
    if (!pressed || this.corners?.length !== 0 || near(pressed, spot)) return undefined;
    return boxOf(picture.planAt(pressed), picture.planAt(spot));
  }

  /** A click on the first corner closes the polygon, and so does a second click on the last. */
  private add(spot: Spot): void {
    const { corners = [], picture } = this;
    const ends = [...corners.slice(0, 1), ...corners.slice(-1)];
    if (ends.some(([x, y]) => near(picture.spotOnPlan(x, y), spot))) return this.close();
    this.update([...corners, picture.planAt(spot)]);
    announce(`Corner ${corners.length + 1}.`);
  }

  private close(corners = this.corners ?? []): void {
    const ring = (corners.length === 2 ? boxOf(corners[0], corners[1]) : corners).flat();
    if (!signedArea(ring)) return;
    this.stop();
    this.choose(ring);
  }

  private update(corners?: number[][]): void {
    this.corners = corners;
    this.picture.sketch(corners?.flat());
    byId('view').classList.toggle('drawing', this.active);
    byId('drawing').hidden = !corners;
    byId('choose-area').ariaPressed = String(this.active);
    byId<HTMLButtonElement>('close-area').disabled = (corners?.length ?? 0) < 2;
  }
}
