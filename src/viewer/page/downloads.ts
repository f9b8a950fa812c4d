// The Download menu. Its headings say what each group of files will hold.
import type { OutputFormat } from '../../io/index.js';
import { byId, element } from './dom.js';
import { counted, faceNoun, fixed } from './format.js';

/** Time for the browser to start a download before its data is let go. */
const DOWNLOAD_MS = 60_000;

const isChecked = (id: string): boolean => byId<HTMLInputElement>(id).checked;

export const readDownload = (): { onlySelected: boolean; withDistances: boolean } => ({
  onlySelected: isChecked('only-selected'),
  withDistances: isChecked('with-distances'),
});

export function showScope(dim: number, listed: number, selected: number, inArea: boolean): void {
  const box = byId<HTMLInputElement>('only-selected'),
    label = box.parentElement as HTMLElement;
  box.checked &&= selected > 0;
  label.hidden = selected === 0;
  (box.nextElementSibling as HTMLElement).textContent = `Only the ${fixed(selected)} selected`;
  byId('shape-scope').textContent = `The ${counted(listed, `listed ${faceNoun(dim)}`)}`;
  byId('point-scope').textContent = inArea ? 'The points in the area' : 'All the points';
  for (const button of byId('shape-files').querySelectorAll('button')) button.disabled = !listed;
}

export function watchDownloads(download: (format: OutputFormat, ending: string) => void): void {
  for (const button of byId('download-menu').querySelectorAll('button')) {
    button.addEventListener('click', () =>
      download(button.value as OutputFormat, button.dataset.ending ?? ''),
    );
  }
}

export function save(blob: Blob, name: string): void {
  const link = Object.assign(element('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}
