import type { ColorBy, ColorScheme } from '../model/colors.js';
import { byId, css, element, swatch } from './dom.js';
import { compassPoint, measure, type Units } from './format.js';

export function showLegend(by: ColorBy, { ramp, keys = [] }: ColorScheme, units: Units): void {
  const rows: HTMLElement[] = keys.map(([name, color]) => element('div', swatch(color), name));
  if (ramp) {
    const unit = by === 'size' ? units.size : units.distance;
    const text = (tick: number, k: number): string => {
      if (by === 'slope') return `${tick}°`;
      if (by === 'bearing') return compassPoint(tick);
      return measure(tick, by === 'size' ? 2 : 1) + (k === ramp.ticks.length - 1 ? ` ${unit}` : '');
    };
    const bar = Object.assign(element('div'), { className: 'ramp' });
    bar.style.background = `linear-gradient(90deg, ${ramp.colors.map(css)})`;
    const ticks = ramp.ticks.map((tick, k) => element('span', text(tick, k)));
    rows.unshift(bar, Object.assign(element('div', ...ticks), { className: 'ticks' }));
  }
  byId('legend').replaceChildren(...rows);
  byId('legend').hidden = rows.length === 0;
}
