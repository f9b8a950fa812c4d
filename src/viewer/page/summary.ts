// The head of the panel: what was found, on what, how fast, and what the user should know.
import type { ReadChoices } from '../../io/read/types.js';
import { planeColor, type Color } from '../../io/write/palette.js';
import { likelyUp } from '../../result/notes.js';
import type { FitOutcome, Opened } from '../worker/protocol.js';
import { button, byId, element, swatch } from './dom.js';
import { counted, duration, fixed, nounFor, percent } from './format.js';
import { readUp, reveal, setUp } from './forms.js';
import { controlNamed, inOwnWords } from './words.js';

/** The planes beyond these share one colour in the bar. */
const MOST_SHARES = 60;
const SMALLER_PLANES: Color = [128, 160, 212];

/** A control's name in a note leads to that control. */
function note(text: string, className = ''): HTMLElement {
  const pieces = inOwnWords(text.endsWith('.') ? text : `${text}.`)
    .split(/(“[^“”]+”)/)
    .map((piece) => {
      const id = controlNamed(piece);
      return id ? button(piece.slice(1, -1), () => reveal(id), 'link') : piece;
    });
  return Object.assign(element('li', ...pieces), { className });
}

function offerOf({ columns }: ReadChoices, dim: number): string {
  if (!columns) return 'Fit the mesh’s faces';
  return columns.length < dim ? 'Find its lines in 2D' : 'Swap northing and easting';
}

export function showSummary({ count, dim, crs }: Opened, found?: FitOutcome): void {
  const { result, fitted = count, hues = [], edits, area } = found ?? {};
  const planes = result?.hyperplanes ?? [];
  const clutter = planes.reduce((rest, plane) => rest - plane.count, fitted);
  byId('found').textContent = !result
    ? 'Not fitted yet'
    : planes.length
      ? counted(planes.length, nounFor(dim))
      : `No ${nounFor(dim)}s`;
  byId('counts').replaceChildren(
    (fitted < count ? `${fixed(fitted)} of ` : '') + counted(count, 'point'),
    ...(result ? [swatch(planeColor(-1)), `${percent(clutter, fitted)} clutter`] : []),
  );
  byId('ran').textContent = [
    result &&
      `${area ? 'An area, in ' : ''}${duration(result.stats.ms)} on ${result.backend === 'cpu' ? 'the CPU' : `WebGPU (${result.adapter})`}`,
    edits && counted(edits, 'edit'),
    crs?.name ?? (crs?.epsg && `EPSG:${crs.epsg}`),
  ]
    .filter(Boolean)
    .join(' · ');
  const share = (color: Color, points: number): HTMLElement => {
    const bar = swatch(color);
    bar.style.width = `${(100 * points) / fitted}%`;
    return bar;
  };
  byId('shares').replaceChildren(
    ...planes
      .slice(0, MOST_SHARES)
      .map(({ count }, label) => share(planeColor(hues[label]), count)),
    share(
      SMALLER_PLANES,
      planes.slice(MOST_SHARES).reduce((sum, { count }) => sum + count, 0),
    ),
  );
}

/** `later` are warnings from a download. `reread` takes up what the reader proposed. */
export function showNotes(
  { dim, crs, display, notes, warnings, suggested }: Opened,
  { result }: Partial<FitOutcome>,
  reread: (choices: ReadChoices) => void,
  later: string[] = [],
): void {
  const up = readUp();
  const remarks = [
    result?.reason,
    ...notes,
    // A doubt about z as up is void once another axis is chosen.
    ...(result?.notes ?? []).filter((text) => up === 'z' || !text.includes('z as up')),
    dim > 3 &&
      `These points have ${dim} dimensions. The fit uses them all, but the picture shows only the first three, ` +
        'where hyperplanes need not look flat.',
    display.thinned &&
      `The picture shows ${fixed(display.indices.length)} of the points. The fit and the downloads use them all.`,
    result?.invalid && `Left out: ${counted(result.invalid, 'point')} with a missing coordinate.`,
    display.up === '-y' &&
      up === '-y' &&
      'This looks like a depth camera’s view, so “Up” is −y, for slopes too.',
  ];
  const grave = [...later, ...warnings, ...(result?.warnings ?? [])].map((text) =>
    note(text, 'warning'),
  );
  const mild = remarks.flatMap((text) => (text ? [note(text)] : []));
  byId('notes').replaceChildren(...grave, ...mild);
  byId('remark-count').textContent = Object.entries({ warning: grave, note: mild })
    .flatMap(([noun, { length }]) => (length ? counted(length, noun) : []))
    .join(', ');
  const list = byId<HTMLDetailsElement>('remarks');
  list.hidden = grave.length + mild.length === 0;
  list.open ||= later.length > 0 || Boolean(result?.reason);
  const axis = dim === 3 && up === 'z' && !crs && likelyUp(result?.hyperplanes ?? []);
  byId('offers').replaceChildren(
    ...(suggested ? [button(offerOf(suggested, dim), () => reread(suggested))] : []),
    ...(axis ? [button(`Take +${axis} as up`, () => setUp(axis))] : []),
  );
}

/** Says so where fits cannot run on WebGPU. */
export async function checkWebGpu(): Promise<void> {
  const gpu = navigator.gpu as GPU | undefined;
  if (await gpu?.requestAdapter({ featureLevel: 'compatibility' }).catch(() => null)) return;
  const cause = !isSecureContext
    ? 'WebGPU needs HTTPS or localhost'
    : gpu
      ? 'WebGPU has no adapter here'
      : 'This browser has no WebGPU';
  for (const notice of document.querySelectorAll('.no-webgpu'))
    notice.textContent = `${cause}, so fits run on the CPU.`;
  byId<HTMLOptionElement>('webgpu-option').disabled = true;
}
