// What the two forms say: how to fit, and how to draw.
import type { Look } from '../picture/picture.js';
import type { Up } from '../worker/display.js';
import type { Opened, Settings } from '../worker/protocol.js';
import { byId } from './dom.js';

const field = (id: string): HTMLInputElement => byId(id);

/** An empty field leaves the choice to the fit. */
const optional = (id: string): number | undefined =>
  field(id).value === '' ? undefined : field(id).valueAsNumber;

export function readSettings(dim: number): Settings {
  const keep = field('keep').value;
  return {
    window: optional('window'),
    minPoints: optional('min-points'),
    maxPlanes: optional('max-planes'),
    axis: keep
      ? { direction: dim === 2 ? [0, 1] : [0, 0, 1], perpendicular: keep === 'upright' }
      : undefined,
    splitPatches: field('split').checked,
    backend: field('backend').value as Settings['backend'],
  };
}

export function readColumns(): string {
  return field('columns').value.trim();
}

export function readLook(): Look {
  return {
    up: field('up').value as Up,
    outlines: field('outlines').checked,
    clutter: field('clutter').checked,
    fileColors: field('file-colors').checked,
    size: 2 ** field('size').valueAsNumber,
    height: field('height').valueAsNumber,
  };
}

/** Lengths and counts that suited the last cloud would mislead on this one, so only the backend carries over. */
export function resetForms({ dim, display }: Opened, fromFile: boolean, columns: string): void {
  const backend = field('backend').value;
  for (const form of document.forms) form.reset();
  field('backend').value = backend;
  field('columns').value = columns;
  field('up').value = display.up;
  const holds: Record<string, boolean> = {
    flat: dim === 2,
    solid: dim > 2,
    shaped: dim <= 3,
    colors: Boolean(display.colors),
    file: fromFile,
  };
  for (const control of document.querySelectorAll<HTMLElement>('[data-needs]'))
    control.hidden = !holds[control.dataset.needs ?? ''];
}
