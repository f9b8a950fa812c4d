// The listed faces' poles on an equal-area net. A click picks one, and a drag those in a cone.
import type { Color } from '../../io/write/palette.js';
import { dot } from '../../manifold/vector.js';
import type { Face } from '../model/faces.js';
import { offNet, onNet, poleOf } from '../model/poles.js';
import { css } from './dom.js';

/** In CSS pixels. */
const [SIZE, RADIUS, LARGEST_DOT, REACH, CLICK_TRAVEL] = [230, 98, 6, 10, 4];

export class Stereonet {
  private poles: { face: Face; pole: number[]; x: number; y: number }[] = [];
  private colors: Color[] = [];
  private selected: ReadonlySet<number> = new Set();
  /** While a drag lasts: where it began, and the faces in its cone. */
  private drag?: { from: number[]; caught?: Set<number> };

  constructor(
    private readonly canvas: HTMLCanvasElement,
    select: (ids: number[], add: boolean) => void,
  ) {
    const placeOf = ({ offsetX, offsetY }: PointerEvent): number[] => [
      (offsetX - SIZE / 2) / RADIUS,
      (SIZE / 2 - offsetY) / RADIUS,
    ];
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.drag = { from: placeOf(event) };
    });
    canvas.addEventListener('pointermove', (event) => this.stretch(placeOf(event)));
    canvas.addEventListener('pointerup', ({ shiftKey, ctrlKey, metaKey }) => {
      const { drag } = this;
      this.drag = undefined;
      if (drag)
        select([...(drag.caught ?? this.nearest(drag.from))], shiftKey || ctrlKey || metaKey);
    });
    new ResizeObserver(() => this.draw()).observe(canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.draw());
  }

  /** `colors` is by id. */
  show(faces: Face[], colors: Color[]): void {
    this.colors = colors;
    // The largest first, so that they cover no others.
    this.poles = faces
      .toSorted((a, b) => (b.size ?? 0) - (a.size ?? 0))
      .map((face) => {
        const pole = poleOf(face),
          [x, y] = onNet(pole);
        return { face, pole, x, y };
      });
  }

  select(selected: ReadonlySet<number>): void {
    this.selected = selected;
    this.draw();
  }

  private nearest([x, y]: number[]): number[] {
    let [ids, least] = [[] as number[], REACH / RADIUS];
    for (const pole of this.poles) {
      const gap = Math.hypot(pole.x - x, pole.y - y);
      if (gap < least) [ids, least] = [[pole.face.id], gap];
    }
    return ids;
  }

  /** A cone that crosses the rim comes back on the other side. */
  private stretch(to: number[]): void {
    const { drag } = this;
    if (!drag) return;
    const travel = RADIUS * Math.hypot(to[0] - drag.from[0], to[1] - drag.from[1]);
    if (!drag.caught && travel < CLICK_TRAVEL) return;
    const axis = offNet(drag.from),
      least = dot(axis, offNet(to));
    const inside = this.poles.filter(({ pole }) => Math.abs(dot(pole, axis)) >= least);
    drag.caught = new Set(inside.map(({ face }) => face.id));
    this.draw();
  }

  private draw(): void {
    const { canvas, poles } = this;
    const pen = canvas.clientWidth > 0 && canvas.getContext('2d');
    if (!pen) return;
    const scale = Math.max(2, devicePixelRatio);
    canvas.width = canvas.height = SIZE * scale;
    pen.setTransform(scale, 0, 0, scale, canvas.width / 2, canvas.height / 2);
    const circle = (x: number, y: number, radius: number): void => {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    };
    const { color, fontFamily } = getComputedStyle(canvas);
    Object.assign(pen, { strokeStyle: color, fillStyle: color, font: `11px ${fontFamily}` });
    Object.assign(pen, { textAlign: 'center', textBaseline: 'middle' });
    for (const slope of [30, 60, 90]) {
      pen.globalAlpha = slope < 90 ? 0.25 : 0.8;
      circle(0, 0, RADIUS * Math.hypot(...onNet(poleOf({ slope }))));
      pen.stroke();
    }
    [...'NESW'].forEach((name, k) => {
      const [x, y] = [Math.sin((k * Math.PI) / 2), -Math.cos((k * Math.PI) / 2)];
      pen.globalAlpha = 0.25;
      pen.stroke(new Path2D(`M0 0L${RADIUS * x} ${RADIUS * y}`));
      pen.globalAlpha = 1;
      pen.fillText(name, (RADIUS + 10) * x, (RADIUS + 10) * y);
    });

    const chosen = this.drag?.caught ?? this.selected;
    const large = poles[Math.floor(poles.length / 50)]?.face.size || 1;
    const least = Math.min(Math.max(25 / Math.sqrt(poles.length), 1.3), 3);
    for (const bright of [false, true]) {
      pen.globalAlpha = bright ? 0.85 : 0.2;
      for (const { face, x, y } of poles) {
        if (bright !== (chosen.size === 0 || chosen.has(face.id))) continue;
        const share = Math.min(1, Math.sqrt((face.size ?? 0) / large));
        pen.fillStyle = css(this.colors[face.id]);
        circle(RADIUS * x, -RADIUS * y, Math.max(least, LARGEST_DOT * share));
        pen.fill();
        if (bright && chosen.size > 0) pen.stroke();
      }
    }
  }
}
