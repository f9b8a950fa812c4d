// The axes and the scale bar in the picture's corner.
import { Vector3, type Quaternion } from 'three';
import { byId } from '../page/dom.js';

const AXIS_PIXELS = 20;
const MOST_BAR_PIXELS = 120;

/** `turn` takes the data's axes to the camera's. `pixel` is the data's length of one CSS pixel at the centre of the view. */
export function drawGauges(turn: Quaternion, pixel: number, dim: number): void {
  byId('axes')
    .querySelectorAll('g')
    .forEach((group, k) => {
      const { x, y } = new Vector3().setComponent(k, AXIS_PIXELS).applyQuaternion(turn);
      const [line, name] = group.children;
      group.style.display = k < dim ? '' : 'none';
      line.setAttribute('d', `M0 0L${x} ${-y}`);
      name.setAttribute('transform', `translate(${1.4 * x} ${-1.4 * y})`);
    });
  const most = MOST_BAR_PIXELS * pixel,
    power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const bar = byId('scale');
  bar.style.width = `${length / pixel}px`;
  bar.textContent = String(Number(length.toPrecision(1)));
}
