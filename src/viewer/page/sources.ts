// The ways in which a cloud arrives: dropped, chosen, a sample, or served by `hyperplanes view`.
import type { OpenedSource } from '../worker/protocol.js';
import { byId } from './dom.js';
import { runTask } from './tasks.js';

const listed = ([first, ...others]: string[]): string =>
  others.length ? `${first} and ${others.length} more` : first;

export const nameOf = (source: OpenedSource): string =>
  'files' in source ? listed(source.files.map(({ name }) => name)) : source.sample;

/** What downloads are named after. */
export const stemOf = (source: OpenedSource): string =>
  'files' in source ? source.files[0].name.replace(/(\.copc)?\.\w+(\.gz)?$/i, '') : source.sample;

export function watchSources(open: (source: OpenedSource) => void): void {
  const chooser = byId<HTMLInputElement>('chooser');
  chooser.addEventListener('change', () => {
    const files = [...(chooser.files ?? [])];
    // Else choosing the same file again, once it is mended, would do nothing.
    chooser.value = '';
    if (files.length) open({ files });
  });
  for (const button of document.querySelectorAll('.choose'))
    button.addEventListener('click', () => chooser.click());

  const samples = [...byId('samples').querySelectorAll('button')];
  for (const button of samples) {
    const copy = byId('sample-menu').appendChild(button.cloneNode(true));
    for (const each of [button, copy])
      each.addEventListener('click', () => open({ sample: button.value }));
  }
  watchDrops(open);

  const served = document.querySelector<HTMLMetaElement>('meta[name=served-file]')?.content;
  const sample = new URLSearchParams(location.search).get('sample');
  if (sample) open({ sample });
  else if (served) fetchServed(served.split(',').map(decodeURIComponent), open);
}

function watchDrops(open: (source: OpenedSource) => void): void {
  const veil = byId('veil');
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener('dragleave', () => (veil.hidden = true));
  addEventListener('drop', (event) => {
    veil.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    open({ files });
  });
}

function fetchServed(names: string[], open: (source: OpenedSource) => void): void {
  const name = listed(names);
  void runTask(`Fetching ${name}`, `Could not fetch ${name}`, async (signal) => {
    const files: File[] = [];
    for (const [k, name] of names.entries()) {
      const response = await fetch(k ? `file/${k}` : 'file', { signal });
      if (!response.ok) throw new Error(await response.text());
      files.push(new File([await response.blob()], name));
    }
    open({ files });
  });
}
