// What is drawn over the canvas: the area's rim, and the lengths of the selection's sides.
import { byId } from '../page/dom.js';

/** A place in the picture, in CSS pixels. */
export type Spot = [x: number, y: number];

export interface Dimension {
  /** In the data's coordinates. */
  start: number[];
  end: number[];
  text: string;
}

const SVG = 'http://www.w3.org/2000/svg';
/** In CSS pixels. */
const [LETTER, LINE] = [7, 16];

export function drawRim(corners: Spot[], draft: boolean): void {
  const path = corners.length ? `M${corners.join('L')}Z` : '';
  byId('rim').setAttribute('d', path);
  byId('rim').classList.toggle('draft', draft);
  byId('corners').setAttribute('d', draft ? corners.map((spot) => `M${spot}h0`).join('') : '');
}

/** Earlier dimensions come first. One is left out where its side is too short for it, or it would cover another. */
export function drawDimensions(
  dimensions: Dimension[],
  project: (point: number[]) => Spot | undefined,
): void {
  const placed: { x: number; y: number; width: number; text: string }[] = [];
  for (const { start, end, text } of dimensions) {
    const [from, to] = [project(start), project(end)];
    const width = LETTER * text.length;
    if (!from || !to || Math.hypot(to[0] - from[0], to[1] - from[1]) < width) continue;
    const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const covers = placed.some(
      (other) => Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.y - y) < LINE,
    );
    if (!covers) placed.push({ x, y, width, text });
  }
  byId('dimensions').replaceChildren(
    ...placed.map(({ x, y, text }) => {
      const label = document.createElementNS(SVG, 'text');
      label.setAttribute('transform', `translate(${x} ${y})`);
      label.textContent = text;
      return label;
    }),
  );
}
