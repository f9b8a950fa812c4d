// The ways in which a cloud arrives: dropped, chosen, a sample, or served by `hyperplanes view`.
import type { Source } from '../worker/protocol.js';
import { byId } from './dom.js';
import { runTask } from './tasks.js';

export function watchSources(open: (source: Source) => void): void {
  const chooser = byId<HTMLInputElement>('chooser');
  chooser.addEventListener('change', () => {
    const file = chooser.files?.[0];
    // Else choosing the same file again, once it is mended, would do nothing.
    chooser.value = '';
    if (file) open({ file });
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
  else if (served) fetchServed(decodeURIComponent(served), open);
}

function watchDrops(open: (source: Source) => void): void {
  const veil = byId('veil');
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener('dragleave', () => (veil.hidden = true));
  addEventListener('drop', (event) => {
    veil.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    open({ file });
  });
}

function fetchServed(name: string, open: (source: Source) => void): void {
  void runTask(`Fetching ${name}`, `Could not fetch ${name}`, async (signal) => {
    const response = await fetch('file', { signal });
    if (!response.ok) throw new Error(await response.text());
    open({ file: new File([await response.blob()], name) });
  });
}
