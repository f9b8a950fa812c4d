// The axes and the scale bar in the picture's corner.
import { Vector3, type Quaternion } from 'three';
import { byId } from '../page/dom.js';

const AXIS_PIXELS = 20;
const MOST_BAR_PIXELS = 120;

/** `turn` takes the axes, of which those with `names` show, to the camera's. `pixel` is the data's length of one CSS pixel at the centre of the view. */
export function drawGauges(turn: Quaternion, pixel: number, names: string[], unit: string): void {
  byId('axes')
    .querySelectorAll('g')
    .forEach((group, k) => {
      const { x, y } = new Vector3().setComponent(k, AXIS_PIXELS).applyQuaternion(turn);
      const [line, name] = group.children;
      group.style.display = names[k] ? '' : 'none';
      name.textContent = names[k] ?? '';
      line.setAttribute('d', `M0 0L${x} ${-y}`);
      name.setAttribute('transform', `translate(${1.4 * x} ${-1.4 * y})`);
    });
  const most = MOST_BAR_PIXELS * pixel,
    power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const bar = byId('scale');
  bar.style.width = `${length / pixel}px`;
  bar.textContent = `${Number(length.toPrecision(1))} ${unit}`;
}
