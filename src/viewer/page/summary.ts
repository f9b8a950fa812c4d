// The head of the panel: what was found, on what, how fast, and what the user should know.
import type { FitResult } from '../../types.js';
import type { Opened } from '../worker/protocol.js';
import { byId, element, swatch } from './dom.js';
import { counted, duration, fixed, nounFor, percent } from './format.js';

export function showSummary(
  { count, dim, display, notes, warnings }: Opened,
  result?: FitResult,
  later: string[] = [],
): void {
  const planes = result?.hyperplanes ?? [];
  const valid = count - (result?.invalid ?? 0),
    clutter = planes.reduce((rest, plane) => rest - plane.count, valid);
  byId('found').textContent = !result
    ? 'Not fitted yet'
    : planes.length
      ? counted(planes.length, nounFor(dim))
      : `No ${nounFor(dim)}s`;
  byId('counts').replaceChildren(
    counted(count, 'point'),
    ...(result ? [swatch(-1), `${percent(clutter, valid)} clutter`] : []),
  );
  byId('ran').textContent = result
    ? `${duration(result.stats.ms)} on ${result.backend === 'cpu' ? 'the CPU' : `WebGPU (${result.adapter})`}`
    : '';
  byId('shares').replaceChildren(
    ...planes.slice(0, 200).map((plane, label) => {
      const share = swatch(label);
      share.style.width = `${(100 * plane.count) / valid}%`;
      return share;
    }),
  );
  const remarks = [
    result?.reason,
    dim > 3 &&
      `These points have ${dim} dimensions. The fit uses them all, but the picture shows only the first three, ` +
        'where hyperplanes need not look flat.',
    display.thinned &&
      `The picture shows ${fixed(display.indices.length)} of the points. The fit and the downloads use them all.`,
    result?.invalid && `Left out: ${counted(result.invalid, 'point')} with a missing coordinate.`,
    display.up === '-y' &&
      'This looks like a depth camera’s view, so it opened with y down. Slopes still take z as up.',
    ...notes,
  ];
  byId('notes').replaceChildren(
    ...[...warnings, ...(result?.warnings ?? []), ...later].map((text) =>
      Object.assign(element('li', text), { className: 'warning' }),
    ),
    ...remarks.flatMap((text) => (text ? [element('li', text)] : [])),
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
