// What the panel's four forms say: what to list, which points to read, how to fit, and how to draw.
import { upVector } from '../../geometry/orientation.js';
import type { ReadChoices } from '../../io/read/types.js';
import type { Up } from '../../types.js';
import { classColor, className, type ColorBy } from '../model/colors.js';
import type { Filter, Range } from '../model/filter.js';
import type { Look } from '../picture/picture.js';
import type { Opened, Settings } from '../worker/protocol.js';
import { button, byId, element, swatch } from './dom.js';
import { fixed, unitsOf } from './format.js';

const field = (id: string): HTMLInputElement => byId(id);

/** An empty field sets no limit. */
const optional = (id: string): number | undefined =>
  field(id).value === '' ? undefined : field(id).valueAsNumber;

const range = (name: string): Range => [optional(`${name}-from`), optional(`${name}-to`)];

export const readUp = (): Up => field('up').value as Up;

export const readColorBy = (): ColorBy => field('color-by').value as ColorBy;

export function setUp(up: string): void {
  field('up').value = up;
  field('up').dispatchEvent(new Event('input', { bubbles: true }));
}

export function readSettings(dim: number): Settings {
  const keep = field('keep').value;
  return {
    window: optional('window'),
    minPoints: optional('min-points'),
    maxPlanes: optional('max-planes'),
    axis: keep
      ? { direction: dim === 2 ? [0, 1] : upVector(readUp()), perpendicular: keep === 'upright' }
      : undefined,
    up: readUp() === 'z' ? undefined : readUp(),
    facets: field('facets').value !== 'out',
    splitPatches: field('split').checked,
    regularize: field('regularize').checked,
    backend: field('backend').value as Settings['backend'],
  };
}

/** From the fields whose ids start with `prefix`. */
export function readLayout(prefix = ''): ReadChoices {
  const columns = field(`${prefix}columns`).value.trim();
  return {
    columns: columns ? columns.split(/\s*,\s*/) : undefined,
    format: (field(`${prefix}format`).value || undefined) as ReadChoices['format'],
  };
}

export function readChoices({ format }: Opened): ReadChoices {
  const boxes = [...byId('classes').querySelectorAll('input')];
  const classes = boxes.filter(({ checked }) => checked).map(({ value }) => Number(value));
  const returns = field('returns').value as 'first' | 'last' | '';
  const sampled = field('sample-faces').checked;
  return {
    ...readLayout(),
    classes: classes.length < boxes.length ? classes : undefined,
    returns: returns ? [Number(returns) || returns] : undefined,
    keepWithheld: field('withheld').checked || undefined,
    sampleFaces: sampled === (format === 'stl') ? undefined : sampled,
  };
}

export function readFilter(): Filter {
  return {
    slope: range('slope'),
    bearing: range('bearing'),
    size: range('size'),
    facets: field('list-facets').checked,
  };
}

export const isFiltering = (): boolean =>
  [...byId('filter-form').querySelectorAll('input')].some((input) =>
    input.type === 'checkbox' ? !input.checked : input.value !== '',
  );

export function readLook(): Look {
  const [nearest = 0, furthest = 1e30] = range('gap');
  return {
    up: readUp(),
    outlines: field('outlines').checked,
    lengths: field('lengths').checked,
    others: field('others').checked,
    size: 2 ** field('size').valueAsNumber,
    height: field('height').valueAsNumber,
    gaps: [nearest, furthest],
  };
}

/** Lengths and counts that suited the last cloud would mislead on this one, so only the backend carries over. */
export function resetForms({ display }: Opened): void {
  const backend = field('backend').value;
  for (const form of document.forms) form.reset();
  field('backend').value = backend;
  field('up').value = display.up;
  field('color-by').value = 'plane';
  byId<HTMLDetailsElement>('remarks').open = true;
  openTab();
}

function keepOnly(box: HTMLInputElement): void {
  for (const other of byId('classes').querySelectorAll('input')) other.checked = other === box;
  byId('classes').dispatchEvent(new Event('input'));
  box.form?.requestSubmit();
}

/** Offers only the controls that suit the cloud, and shows how it was read. A sample has no `format`. */
export function suitForms(opened: Opened, choices: ReadChoices): void {
  const { dim, display, format = '', classes, crs } = opened;
  const holds: Record<string, boolean> = {
    flat: dim === 2,
    '3d': dim === 3,
    solid: dim > 2,
    shaped: dim <= 3,
    colors: Boolean(display.colors),
    classes: classes.length > 0,
    returns: Boolean(display.returns),
    file: format !== '',
    las: ['las', 'laz'].includes(format),
    mesh: ['ply', 'obj', 'stl'].includes(format),
  };
  for (const control of document.querySelectorAll<HTMLElement>('[data-needs]')) {
    control.hidden = !holds[control.dataset.needs ?? ''];
    if (control instanceof HTMLOptionElement) control.disabled = control.hidden;
  }
  const units = unitsOf(crs, dim);
  const named = (name: string, unit: string): string => (unit ? `${name}, ${unit}` : name);
  byId('by-plane').textContent = `Colour by ${dim === 2 ? 'line' : 'plane'}`;
  byId('size-name').textContent = named(dim === 2 ? 'Length' : 'Area', units.size);
  byId('gap-name').textContent = named('Point’s distance from plane', units.distance);

  field('columns').value = choices.columns?.join(', ') ?? '';
  field('format').value = choices.format ?? '';
  field('returns').value = choices.returns?.join() ?? '';
  field('withheld').checked = Boolean(choices.keepWithheld);
  field('sample-faces').checked = Boolean(choices.sampleFaces ?? format === 'stl');
  byId('classes').replaceChildren(
    ...classes.map(([code, count]) => {
      const checked = choices.classes?.includes(code) ?? true;
      const box = Object.assign(element('input'), { type: 'checkbox', value: code, checked });
      const rest = [swatch(classColor(code)), className(code), element('small', fixed(count))];
      const only = button('Only', () => keepOnly(box), 'quiet');
      only.ariaLabel = `Only class ${code}`;
      const label = Object.assign(element('label', box, ...rest), { className: 'check' });
      return element('div', label, only);
    }),
  );
}

const tabs = (): HTMLButtonElement[] => [...byId('tabs').querySelectorAll('button')];

/** With no form's id, closes them all. */
export function openTab(id?: string): void {
  for (const tab of tabs()) {
    const form = byId(tab.getAttribute('aria-controls') as string);
    form.hidden = form.id !== id;
    tab.ariaExpanded = String(!form.hidden);
  }
}

export function reveal(id: string): void {
  openTab(byId(id).closest('form')?.id);
  byId(id).focus();
}

export function watchForms(): void {
  for (const tab of tabs()) {
    tab.addEventListener('click', () =>
      openTab(tab.ariaExpanded === 'true' ? undefined : (tab.getAttribute('aria-controls') ?? '')),
    );
  }
  for (const form of document.forms)
    form.addEventListener('submit', (event) => event.preventDefault());
  byId('classes').addEventListener('input', () => {
    const none = !byId('classes').querySelector(':checked');
    byId('classes')
      .querySelector('input')
      ?.setCustomValidity(none ? 'Choose at least one class.' : '');
  });
}
