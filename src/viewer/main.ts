// The viewer: binds the page's controls and keys to the workspace and its commands.
import { Commands } from './commands.js';
import { AreaTool, CLICK_TRAVEL } from './page/area-tool.js';
import { byId } from './page/dom.js';
import { watchDownloads } from './page/downloads.js';
import { readLook, watchForms } from './page/forms.js';
import { watchSources } from './page/sources.js';
import { checkWebGpu } from './page/summary.js';
import { cancelTask } from './page/tasks.js';
import type { Spot } from './picture/marks.js';
import { Picture } from './picture/picture.js';
import { Workspace } from './workspace.js';

const canvas = byId<HTMLCanvasElement>('canvas');
const picture = openPicture();
const workspace = new Workspace(picture);
const commands = new Commands(workspace, picture?.budget.still ?? 0, () => {
  setPlan(picture?.plan ?? false);
  if (byId('net-toggle').hidden) showNet(false);
});
const areaTool =
  picture &&
  new AreaTool(canvas, picture, (ring) => {
    workspace.setArea(picture.areaWithin(ring));
    picture.reset();
  });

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

function setPlan(plan: boolean): void {
  areaTool?.stop();
  picture?.setPlan(plan);
  byId('plan').ariaPressed = String(plan);
  byId('solid').ariaPressed = String(!plan);
}

function showNet(shown: boolean): void {
  byId('net').hidden = !shown;
  byId('net-toggle').ariaPressed = String(shown);
}

function pick(spot: Spot, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
  const id = picture?.pick(spot);
  if (!shiftKey && !ctrlKey && !metaKey) workspace.select(id === undefined ? [] : [id]);
  else if (id !== undefined) workspace.toggle(id);
}

function filter(): void {
  picture?.setLook(readLook());
  workspace.relist();
}

/** Each press undoes one thing, the most fleeting first. */
function escape(): void {
  if (areaTool?.active) return areaTool.stop();
  if (cancelTask()) return;
  if (byId('error').hidden) workspace.select([]);
  byId('error').hidden = true;
}

const CLICKS: Record<string, () => void> = {
  cancel: cancelTask,
  dismiss: () => (byId('error').hidden = true),
  undo: () => commands.step(-1),
  redo: () => commands.step(1),
  solid: () => setPlan(false),
  plan: () => setPlan(true),
  'net-toggle': () => showNet(Boolean(byId('net').hidden)),
  'choose-area': () => {
    if (areaTool?.active) return areaTool.stop();
    setPlan(true);
    areaTool?.start();
  },
  'fit-area': () => commands.fit(),
  'clear-area': () => workspace.setArea(),
  reset: () => picture?.reset(),
  unfilter: () => {
    byId<HTMLFormElement>('filter-form').reset();
    filter();
  },
  'select-all': () => workspace.selectAll(),
  deselect: () => workspace.select([]),
  face: () => workspace.zoom(),
  merge: () => commands.edit('merge'),
  delete: () => commands.edit('delete'),
};
for (const [id, act] of Object.entries(CLICKS)) byId(id).addEventListener('click', act);

/** The button that a key stands for. Letters alone count only in the picture and the table. */
function shortcut({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string | undefined {
  const focus = document.activeElement,
    name = key.toLowerCase();
  if (altKey || focus?.matches('input:not([type=checkbox], [type=range])')) return undefined;
  if (ctrlKey || metaKey)
    return { z: shiftKey ? 'redo' : 'undo', y: 'redo', a: 'select-all' }[name];
  if (!focus?.matches('#canvas, #table')) return undefined;
  const view = picture?.plan ? 'solid' : 'plan';
  return { a: 'choose-area', p: view, m: 'merge', delete: 'delete', backspace: 'delete' }[name];
}

addEventListener('keydown', (event) => {
  // An open menu takes the keys for itself.
  if (event.defaultPrevented || document.querySelector(':popover-open')) return;
  if (event.key === 'Escape') return escape();
  const id = shortcut(event);
  if (!id || byId(id).closest('[hidden]')) return;
  event.preventDefault();
  byId(id).click();
});

let pressed: Spot | undefined;
canvas.addEventListener('pointerdown', ({ x, y }) => {
  pressed = areaTool?.active ? undefined : [x, y];
});
canvas.addEventListener('click', (event) => {
  if (!pressed || Math.hypot(event.x - pressed[0], event.y - pressed[1]) > CLICK_TRAVEL) return;
  if (event.detail > 1) workspace.zoom();
  else pick([event.offsetX, event.offsetY], event);
});
canvas.addEventListener('keydown', (event) => {
  if (areaTool?.press(event.key)) return event.preventDefault();
  if (event.key === 'Enter') pick([canvas.clientWidth / 2, canvas.clientHeight / 2], event);
  if (event.key === 'Home' || event.key === '0') picture?.reset();
});

byId('color-by').addEventListener('input', () => workspace.recolor());
byId('filter-form').addEventListener('input', filter);
byId('read-form').addEventListener('submit', () => commands.reread());
byId('fit-form').addEventListener('submit', () => commands.fit());
byId('look').addEventListener('input', () => picture?.setLook(readLook()));
byId('up').addEventListener('input', () => {
  // An area is drawn in plan, and the plan has turned.
  areaTool?.stop();
  workspace.setArea();
  workspace.showFound(workspace.found);
  commands.showState();
});
for (const menu of document.querySelectorAll<HTMLElement>('.menu')) {
  menu.addEventListener('click', ({ target }) => {
    if ((target as Element).closest('button')) menu.hidePopover();
  });
}

watchForms();
watchDownloads((format, ending) => commands.download(format, ending));
watchSources((source) => commands.open(source));
void checkWebGpu();
