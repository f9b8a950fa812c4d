// The sortable table of faces. Only the rows in sight exist, so that its length costs nothing.
import type { Color } from '../../io/write/palette.js';
import type { FitResult } from '../../types.js';
import type { Face } from '../model/faces.js';
import { element, swatch } from './dom.js';
import {
  bearingText,
  capital,
  degrees,
  faceNoun,
  fixed,
  measure,
  NONE,
  unitsOf,
} from './format.js';

interface Column {
  name: string;
  hint: string;
  value(face: Face): number | undefined;
  text(value: number, face: Face): string;
}

function columnsFor({ dim, crs, hyperplanes }: FitResult): Column[] {
  const column = (
    name: string,
    hint: string,
    value: Column['value'],
    text: Column['text'] = (number) => measure(number),
  ): Column => ({ name: name.trim(), hint, value, text });
  const { size } = unitsOf(crs, dim);
  const rms = column(
    'RMS',
    'Of its plane’s points’ distances from that plane',
    (face) => hyperplanes[face.plane].rms,
    (value) => measure(value, 2),
  );
  const shape =
    dim === 2
      ? [
          column(`Length ${size}`, 'From end to end', (face) => face.size),
          column('Angle', 'Anticlockwise from +x', (face) => face.angle, degrees),
          rms,
        ]
      : dim === 3
        ? [
            column(`Area ${size}`, 'True area, measured in the plane', (face) => face.size),
            column('Slope', 'Pitch or dip, from the horizontal', (face) => face.slope, degrees),
            column('Bearing', 'Dip direction, from north', (face) => face.bearing, bearingText),
          ]
        : [column('Offset', 'normal · x = offset', (face) => hyperplanes[face.plane].offset), rms];
  return [
    column(
      capital(faceNoun(dim)),
      'Its plane’s label in downloads, and then its part if the plane has several',
      (face) => face.id,
      (_, face) => face.name,
    ),
    ...shape,
    column(
      'Points',
      'How many points lie on it',
      (face) => face.count,
      (count) => fixed(count),
    ),
  ];
}

export interface TableActions {
  select(ids: number[]): void;
  toggle(id: number): void;
  hover(id?: number): void;
  zoom(): void;
}

/** In CSS pixels, as in the style sheet. */
const ROW = 30;
const SPARE_ROWS = 8;

const STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

export class FaceTable {
  private readonly list: HTMLElement;
  private readonly head: HTMLTableRowElement;
  private readonly body: HTMLTableSectionElement;
  private columns: Column[] = [];
  private order = { by: 0, rising: true };
  private faces: Face[] = [];
  private colors: Color[] = [];
  private selected: ReadonlySet<number> = new Set();
  /** Places in `faces`: the row that keys act on, and where a range starts. */
  private active = 0;
  private anchor = 0;
  /** The rows that exist, by their places. */
  private rows = new Map<number, HTMLTableRowElement>();

  constructor(
    private readonly table: HTMLTableElement,
    private readonly actions: TableActions,
  ) {
    this.list = table.parentElement as HTMLElement;
    this.head = table.createTHead().insertRow();
    this.body = table.createTBody();
    this.body.addEventListener('pointerleave', () => actions.hover());
    this.list.addEventListener('scroll', () => this.render());
    new ResizeObserver(() => this.render()).observe(this.list);
    table.addEventListener('keydown', (event) => {
      if (event.target === table && this.press(event)) event.preventDefault();
    });
  }

  /** The order stays while the columns do. */
  setColumns(result: FitResult): void {
    const columns = columnsFor(result);
    if (columns[0].name !== this.columns[0]?.name) this.order = { by: 0, rising: true };
    this.columns = columns;
    this.head.replaceChildren(
      ...columns.map(({ name, hint }, by) => {
        const button = Object.assign(element('button', name), { title: hint });
        button.addEventListener('click', () => {
          this.order = { by, rising: by === this.order.by ? !this.order.rising : by === 0 };
          this.list.scrollTop = 0;
          this.show(this.faces, this.colors);
        });
        return Object.assign(element('th', button), { scope: 'col' });
      }),
    );
  }

  /** `colors` is by id. Rows with no value go last either way. */
  show(faces: Face[], colors: Color[]): void {
    const { by, rising } = this.order;
    for (const cell of this.head.cells)
      cell.ariaSort = cell.cellIndex !== by ? null : rising ? 'ascending' : 'descending';
    const key = (face: Face): number => {
      const value = this.columns[by].value(face);
      return value === undefined ? Number.MAX_VALUE : rising ? value : -value;
    };
    this.faces = faces.toSorted((a, b) => key(a) - key(b) || a.id - b.id);
    this.colors = colors;
    this.active = this.anchor = 0;
    this.table.hidden = faces.length === 0;
    this.table.ariaRowCount = String(faces.length + 1);
    this.body.replaceChildren();
    this.rows.clear();
    this.render();
  }

  /** Brings the row of the face `lead` into sight. */
  select(selected: ReadonlySet<number>, lead?: number): void {
    this.selected = selected;
    const at = this.faces.findIndex(({ id }) => id === lead);
    if (at >= 0) this.activate(at);
    if (at >= 0 && selected.size === 1) this.anchor = at;
    this.render();
  }

  private activate(at: number): void {
    const { list } = this;
    this.active = at;
    // Only the list scrolls: in a narrow window the page would carry the picture away.
    const bottom = this.head.offsetHeight + (at + 1) * ROW - list.clientHeight;
    list.scrollTop = Math.min(at * ROW, Math.max(list.scrollTop, bottom));
  }

  private choose(at: number, { shiftKey }: MouseEvent | KeyboardEvent): void {
    if (!shiftKey) this.anchor = at;
    const run = this.faces.slice(Math.min(at, this.anchor), Math.max(at, this.anchor) + 1);
    // The last one leads.
    this.actions.select((at < this.anchor ? run.reverse() : run).map(({ id }) => id));
  }

  private press(event: KeyboardEvent): boolean {
    const step = STEPS[event.key],
      { id } = this.faces[this.active];
    if (step) {
      const at = Math.min(Math.max(this.active + step, 0), this.faces.length - 1);
      if (event.ctrlKey || event.metaKey) this.activate(at);
      else this.choose(at, event);
      this.render();
    } else if (event.key === ' ') this.actions.toggle(id);
    else if (event.key === 'Enter') {
      if (!this.selected.has(id)) this.actions.select([id]);
      this.actions.zoom();
    } else return false;
    return true;
  }

  private render(): void {
    const { list, table, faces, rows } = this;
    const seen = Math.ceil(innerHeight / ROW);
    const top = Math.min(Math.floor(list.scrollTop / ROW), faces.length - 1);
    const first = Math.max(0, top - SPARE_ROWS),
      end = Math.min(faces.length, top + seen + SPARE_ROWS);
    table.style.setProperty('--above', `${first * ROW}px`);
    table.style.setProperty('--below', `${(faces.length - end) * ROW}px`);
    for (const [at, row] of rows) {
      if (at >= first && at < end) continue;
      row.remove();
      rows.delete(at);
    }
    // A row that stays is left in place, or a double click on it would be lost.
    for (let at = end - 1; at >= first; at--) {
      const row = rows.get(at) ?? this.body.insertBefore(this.rowOf(at), rows.get(at + 1) ?? null);
      rows.set(at, row);
      row.ariaSelected = String(this.selected.has(faces[at].id));
      row.classList.toggle('active', at === this.active);
    }
    table.setAttribute('aria-activedescendant', rows.get(this.active)?.id ?? '');
  }

  private rowOf(at: number): HTMLTableRowElement {
    const face = this.faces[at];
    const row = element(
      'tr',
      ...this.columns.map((column) => {
        const value = column.value(face);
        return element('td', value === undefined ? NONE : column.text(value, face));
      }),
    );
    const dot = swatch(this.colors[face.id]);
    if (face.curved) {
      dot.classList.add('facet');
      dot.role = 'img';
      dot.ariaLabel = row.title = 'A facet of a curved surface';
    }
    row.cells[0].prepend(dot);
    row.id = `row-${at}`;
    row.ariaRowIndex = String(at + 2);
    row.addEventListener('click', (event) => {
      if (event.ctrlKey || event.metaKey) this.actions.toggle(face.id);
      else if (event.detail > 1) this.actions.zoom();
      else this.choose(at, event);
    });
    row.addEventListener(
      'pointerenter',
      ({ pointerType }) => pointerType === 'mouse' && this.actions.hover(face.id),
    );
    return row;
  }
}
