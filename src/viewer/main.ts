// The viewer: opens a cloud, fits it, and keeps the picture, the table and the card on one selection.
import type { OutputFormat } from '../io/index.js';
import type { FitResult } from '../types.js';
import { showDetails } from './page/details.js';
import { byId, element } from './page/dom.js';
import { counted, nounFor } from './page/format.js';
import { readColumns, readLook, readSettings, resetForms } from './page/forms.js';
import { watchSources } from './page/sources.js';
import { checkWebGpu, showSummary } from './page/summary.js';
import { PlaneTable } from './page/table.js';
import { announce, cancelTask, runTask } from './page/tasks.js';
import { Picture } from './picture/picture.js';
import { CloudWorker } from './worker/client.js';
import type { Opened, Source } from './worker/protocol.js';

/** A press that travels further, in CSS pixels, is a drag. */
const CLICK_TRAVEL = 5;
/** Time for the browser to start a download before its data is let go. */
const DOWNLOAD_MS = 60_000;

const canvas = byId<HTMLCanvasElement>('canvas');
const picture = openPicture();
const table = new PlaneTable(byId('table'), {
  select,
  face,
  hover: (label) => picture?.hover(label),
});

let shown:
  | {
      name: string;
      source: Source;
      columns: string;
      worker: CloudWorker;
      cloud: Opened;
      result?: FitResult;
    }
  | undefined;
let selected = -1;

/** Without WebGL 2 there is no picture, but the rest works. */
function openPicture(): Picture | undefined {
  try {
    return new Picture(canvas, readLook());
  } catch {
    byId('no-webgl').hidden = false;
    byId('stage-tools').hidden = canvas.hidden = true;
    return undefined;
  }
}

/** `columns` is a list with commas. The cloud on show stays until the new one has been read. */
function open(source: Source, columns?: string): void {
  const name = 'file' in source ? source.file.name : source.sample;
  void runTask(`Opening ${name}`, `Could not open ${name}`, async (signal, report) => {
    const worker = new CloudWorker();
    const request = {
      source,
      columns: columns ? columns.split(/\s*,\s*/) : undefined,
      mostDrawn: picture?.budget.still ?? 1,
    };
    const cloud = await worker.run('open', request, signal, report).catch((error) => {
      worker.end();
      throw error;
    });
    shown?.worker.end();
    shown = { name, source, columns: columns ?? '', worker, cloud };
    cloud.display.thinned &&= picture !== undefined;
    document.title = `${name} · hyperplanes`;
    byId('name').textContent = name;
    byId('welcome').hidden = true;
    byId('workspace').hidden = false;
    resetForms(cloud, 'file' in source, shown.columns);
    picture?.show(cloud.display, cloud.dim, readLook());
    showResult();
    refit();
  });
}

function refit(): void {
  const current = shown;
  if (!current) return;
  const noun = nounFor(current.cloud.dim);
  void runTask(`Finding ${noun}s`, `Could not fit ${current.name}`, async (signal, report) => {
    current.result = await current.worker.run(
      'fit',
      readSettings(current.cloud.dim),
      signal,
      report,
    );
    showResult();
    announce(`Found ${counted(current.result.hyperplanes.length, noun)}.`);
  }).then(() => {
    // After a cancelled or failed first fit, the way on is to fit again.
    if (shown === current && !current.result) byId<HTMLDetailsElement>('settings').open = true;
  });
}

function showResult(): void {
  if (!shown) return;
  const { cloud, result } = shown;
  if (result) picture?.showResult(result);
  showSummary(cloud, result);
  table.show(result);
  byId<HTMLButtonElement>('download').disabled = !result;
  select(-1);
}

function select(label: number, point?: number[]): void {
  selected = label;
  picture?.select(label);
  // The card takes room from the list, so it comes before the list scrolls.
  showDetails(shown?.result, label, point);
  table.select(label);
}

function face(label: number): void {
  if (label !== selected) select(label);
  picture?.face(label);
}

function download(format: OutputFormat, ending: string): void {
  if (!shown?.result) return;
  const { worker, cloud, result } = shown;
  const name = shown.name.replace(/(\.copc)?\.\w+$/i, '') + ending;
  void runTask(`Preparing ${name}`, `Could not write ${name}`, async (signal, report) => {
    const { blob, warnings } = await worker.run('write', { result, format }, signal, report);
    const link = Object.assign(element('a'), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
    showSummary(cloud, result, warnings);
  });
}

let pressed = { x: 0, y: 0 };
canvas.addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
canvas.addEventListener('click', ({ x, y, offsetX, offsetY, detail }) => {
  if (Math.hypot(x - pressed.x, y - pressed.y) > CLICK_TRAVEL) return;
  if (detail > 1) return face(selected);
  pick(offsetX, offsetY);
});
canvas.addEventListener('keydown', ({ key }) => {
  if (key === 'Enter') pick(canvas.clientWidth / 2, canvas.clientHeight / 2);
  if (key === 'Home' || key === '0') picture?.reset();
});

function pick(x: number, y: number): void {
  const hit = picture?.pick(x, y);
  select(Math.max(hit?.label ?? -1, -1), hit?.point);
}

addEventListener('keydown', ({ key }) => {
  // An open menu takes Escape for itself.
  if (key !== 'Escape' || document.querySelector(':popover-open') || cancelTask()) return;
  if (byId('error').hidden) select(-1);
  byId('error').hidden = true;
});
byId('cancel').addEventListener('click', cancelTask);
byId('dismiss').addEventListener('click', () => (byId('error').hidden = true));
byId('deselect').addEventListener('click', () => select(-1));
byId('face').addEventListener('click', () => face(selected));
byId('reset').addEventListener('click', () => picture?.reset());
byId('look').addEventListener('input', () => picture?.setLook(readLook()));
byId('fit-form').addEventListener('submit', (event) => {
  event.preventDefault();
  if (shown && readColumns() !== shown.columns) open(shown.source, readColumns());
  else refit();
});
for (const button of byId('download-menu').querySelectorAll('button')) {
  button.addEventListener('click', () =>
    download(button.value as OutputFormat, button.dataset.ending ?? ''),
  );
}
for (const menu of document.querySelectorAll<HTMLElement>('.menu'))
  menu.addEventListener('click', () => menu.hidePopover());

watchSources(open);
void checkWebGpu();
