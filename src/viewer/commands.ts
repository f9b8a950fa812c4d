// The work on one cloud that its worker does: reading, fitting, editing and writing. Fits and edits can be undone.
import type { OutputFormat } from '../io/index.js';
import type { ReadChoices } from '../io/read/types.js';
import { History } from './model/history.js';
import { byId } from './page/dom.js';
import { readDownload, save } from './page/downloads.js';
import { counted, faceNoun, nounFor } from './page/format.js';
import {
  openTab,
  readChoices,
  readLayout,
  readSettings,
  resetForms,
  suitForms,
} from './page/forms.js';
import { nameOf, stemOf } from './page/sources.js';
import { showNotes } from './page/summary.js';
import { announce, cancelTask, runTask } from './page/tasks.js';
import { OPTION_NAMES } from './page/words.js';
import { CloudWorker } from './worker/client.js';
import type { FitOutcome, Opened, OpenedSource } from './worker/protocol.js';
import type { Workspace } from './workspace.js';

interface Shown {
  source: OpenedSource;
  choices: ReadChoices;
  worker: CloudWorker;
  cloud: Opened;
  history: History<FitOutcome>;
}

/** Each state holds 4 bytes a point, and 8 more for a drawn one. */
const [MOST_STATES, FEWEST_STATES, HISTORY_BYTES] = [100, 4, 2 ** 29];

function historyFor({ count, display }: Opened): History<FitOutcome> {
  const affordable = Math.floor(HISTORY_BYTES / (4 * count + 8 * display.indices.length));
  return new History(Math.max(FEWEST_STATES, Math.min(MOST_STATES, affordable)));
}

/** Whether two readings give the same points, though they may leave out different ones. */
const samePoints = (one: ReadChoices, two: ReadChoices): boolean =>
  (['columns', 'format', 'sampleFaces'] as const).every(
    (key) => String(one[key]) === String(two[key]),
  );

export class Commands {
  private shown?: Shown;

  /** `mostDrawn` is 0 where there is no picture. `opened` hears of each cloud once it is on show. */
  constructor(
    private readonly workspace: Workspace,
    private readonly mostDrawn: number,
    private readonly opened: () => void,
  ) {}

  /** The cloud on show stays until the new one has been read. */
  open(source: OpenedSource, choices: ReadChoices = {}): void {
    const name = nameOf(source);
    void runTask(`Opening ${name}`, `Could not open ${name}`, async (signal, report) => {
      const worker = new CloudWorker();
      const options = { ...choices, optionNames: OPTION_NAMES };
      const request = { source, options, mostDrawn: this.mostDrawn || 1 };
      const cloud = await worker.run('open', request, signal, report).catch((error) => {
        worker.end();
        throw error;
      });
      const before = this.shown;
      const again = before?.source === source && samePoints(before.choices, choices);
      before?.worker.end();
      this.shown = { source, choices, worker, cloud, history: historyFor(cloud) };
      cloud.display.thinned &&= this.mostDrawn > 0;
      document.title = `${name} · hyperplanes`;
      byId('name').textContent = name;
      byId('welcome').hidden = true;
      byId('workspace').hidden = false;
      if (!again) resetForms(cloud);
      suitForms(cloud, choices);
      this.workspace.showCloud(cloud, again);
      this.showState();
      this.opened();
      this.fit();
    }).then(() => this.offerRetry(source, choices));
  }

  reread(): void {
    if (this.shown) this.open(this.shown.source, readChoices(this.shown.cloud));
  }

  /** Only the area, if there is one. */
  fit(): void {
    const { shown, workspace } = this;
    if (!shown) return;
    const noun = nounFor(shown.cloud.dim);
    const request = { settings: readSettings(shown.cloud.dim), area: workspace.area };
    const failure = `Could not fit ${nameOf(shown.source)}`;
    void runTask(`Finding ${noun}s`, failure, async (signal, report) => {
      const found = await shown.worker.run('fit', request, signal, report);
      this.adopt({ ...found, area: request.area });
      announce(`Found ${counted(found.result.hyperplanes.length, noun)}.`);
    }).then(() => {
      // After a cancelled or failed first fit, the way on is to fit again.
      if (this.shown === shown && !shown.history.current && byId('task').hidden)
        openTab('fit-form');
    });
  }

  edit(action: 'merge' | 'delete'): void {
    const { shown, workspace } = this;
    const faces = [...workspace.selected];
    if (!shown || !workspace.found || faces.length < (action === 'merge' ? 2 : 1)) return;
    const { result, area, fitted, hues, edits } = workspace.found;
    const request = { before: { result, area, fitted, hues, edits }, action, faces };
    const what = counted(faces.length, faceNoun(result.dim));
    const stem = action === 'merge' ? 'Merg' : 'Delet';
    void runTask(`${stem}ing ${what}`, `Could not ${action} ${what}`, async (signal, report) => {
      const { found, merged } = await shown.worker.run('edit', request, signal, report);
      this.adopt({ ...found, area });
      workspace.select(workspace.faces.filter(({ plane }) => plane === merged).map(({ id }) => id));
      // The button that was pressed may have gone.
      if (!document.activeElement?.matches('#canvas, input')) byId('table').focus();
      announce(`${stem}ed ${what}.`);
    });
  }

  /** -1 undoes, and 1 redoes. */
  step(by: number): void {
    if (!this.shown?.history.canStep(by)) return;
    cancelTask();
    this.shown.history.step(by);
    this.workspace.showFound(this.shown.history.current);
    this.showState();
    announce(by < 0 ? 'Undone.' : 'Redone.');
  }

  download(format: OutputFormat, ending: string): void {
    const { shown } = this,
      { result, area, listed, selected } = this.workspace;
    if (!shown || !result) return;
    const { onlySelected, withDistances } = readDownload();
    const faces = onlySelected ? [...selected] : listed.map(({ id }) => id);
    const name = stemOf(shown.source) + ending.replace('face', faceNoun(result.dim));
    void runTask(`Preparing ${name}`, `Could not write ${name}`, async (signal, report) => {
      const request = { result, format, faces, area, withDistances };
      const { blob, warnings } = await shown.worker.run('write', request, signal, report);
      save(blob, name);
      this.showState(warnings);
    });
  }

  /** The notes, with any `warnings` from a download, and whether there is something to undo. */
  showState(warnings?: string[]): void {
    if (!this.shown) return;
    const { source, choices, cloud, history } = this.shown;
    const reread = (more: ReadChoices): void => this.open(source, { ...choices, ...more });
    showNotes(cloud, history.current ?? {}, reread, warnings);
    byId<HTMLButtonElement>('undo').disabled = !history.canStep(-1);
    byId<HTMLButtonElement>('redo').disabled = !history.canStep(1);
    byId('history').hidden = !history.canStep(-1) && !history.canStep(1);
  }

  private adopt(found: FitOutcome): void {
    this.shown?.history.push(found);
    this.workspace.showFound(found);
    this.showState();
  }

  /** A file that did not open has no panel, so an error that names a control brings it along. */
  private offerRetry(source: OpenedSource, choices: ReadChoices): void {
    const named = [OPTION_NAMES.columns, OPTION_NAMES.format].some((name) =>
      byId('error-text').textContent?.includes(name),
    );
    byId('retry').hidden = !named && !choices.columns && !choices.format;
    byId('retry').onsubmit = () => this.open(source, { ...choices, ...readLayout('retry-') });
  }
}
