// The sortable table of planes. One row is in the tab order, and the arrow keys move the selection.
import { totalLength } from '../../io/write/planes-csv.js';
import type { FitResult, Hyperplane } from '../../types.js';
import { element, swatch } from './dom.js';
import { angleOf, capital, dipDirectionOf, fixed, measure, NONE, nounFor } from './format.js';

interface Column {
  name: string;
  hint: string;
  value(plane: Hyperplane, label: number): number | undefined;
  text(value: number): string;
}

const degrees =
  (decimals: number) =>
  (value: number): string =>
    `${fixed(value, decimals)}°`;

function columnsFor(dim: number): Column[] {
  const shape: Column[] =
    dim === 2
      ? [
          { name: 'Length', hint: 'Of all its segments', value: totalLength, text: measure },
          { name: 'Angle', hint: 'Anticlockwise from +x', value: angleOf, text: degrees(1) },
        ]
      : dim === 3
        ? [
            {
              name: 'Area',
              hint: 'True area, measured in the plane',
              value: (plane) => plane.area,
              text: measure,
            },
            {
              name: 'Slope',
              hint: 'From the horizontal, with z up',
              value: (plane) => plane.slope,
              text: degrees(1),
            },
            {
              name: 'Dip dir.',
              hint: 'Bearing of steepest descent, clockwise from +y',
              value: dipDirectionOf,
              text: degrees(0),
            },
          ]
        : [
            {
              name: 'Offset',
              hint: 'normal · x = offset',
              value: (plane) => plane.offset,
              text: measure,
            },
          ];
  return [
    {
      name: capital(nounFor(dim)),
      hint: 'Its label in downloads',
      value: (_, label) => label,
      text: String,
    },
    {
      name: 'Points',
      hint: 'How many points lie on it',
      value: (plane) => plane.count,
      text: fixed,
    },
    ...shape,
    {
      name: 'RMS',
      hint: "Of its points' distances from it",
      value: (plane) => plane.rms,
      text: (value) => measure(value, 2),
    },
  ];
}

export type TableActions = Record<'select' | 'hover' | 'face', (label: number) => void>;

const STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

export class PlaneTable {
  private readonly head: HTMLTableRowElement;
  private readonly body: HTMLTableSectionElement;
  /** By label. */
  private rows: HTMLTableRowElement[] = [];

  constructor(
    private readonly table: HTMLTableElement,
    private readonly actions: TableActions,
  ) {
    this.head = table.createTHead().insertRow();
    this.body = table.createTBody();
    this.body.addEventListener('pointerleave', () => actions.hover(-1));
  }

  show(result?: FitResult): void {
    const planes = result?.hyperplanes ?? [],
      columns = columnsFor(result?.dim ?? 3);
    this.table.hidden = planes.length === 0;
    this.rows = planes.map((plane, label) => this.rowOf(columns, plane, label));
    this.head.replaceChildren(
      ...columns.map((column, k) => {
        const button = Object.assign(element('button', column.name), { title: column.hint });
        const cell = Object.assign(element('th', button), { scope: 'col' });
        button.addEventListener('click', () =>
          this.sort(
            cell,
            planes.map(column.value),
            cell.ariaSort ? cell.ariaSort === 'descending' : k === 0,
          ),
        );
        return cell;
      }),
    );
    this.sort(
      this.head.cells[0],
      planes.map((_, label) => label),
      true,
    );
  }

  /** -1 selects nothing. */
  select(label: number): void {
    const row = this.rows[label];
    for (const other of this.rows) {
      other.ariaSelected = String(other === row);
      if (row) other.tabIndex = other === row ? 0 : -1;
    }
    if (!row) return;
    // Only the list scrolls: in a narrow window the page would carry the picture away.
    const list = this.table.parentElement as HTMLElement;
    const top = row.offsetTop - this.head.offsetHeight,
      bottom = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom));
  }

  private rowOf(columns: Column[], plane: Hyperplane, label: number): HTMLTableRowElement {
    const row = element(
      'tr',
      ...columns.map((column) => {
        const value = column.value(plane, label);
        return element('td', value === undefined ? NONE : column.text(value));
      }),
    );
    row.cells[0].prepend(swatch(label));
    row.tabIndex = label === 0 ? 0 : -1;
    const toggle = (): void => this.actions.select(row.ariaSelected === 'true' ? -1 : label);
    row.addEventListener('click', ({ detail }) =>
      detail > 1 ? this.actions.face(label) : toggle(),
    );
    row.addEventListener(
      'pointerenter',
      ({ pointerType }) => pointerType === 'mouse' && this.actions.hover(label),
    );
    row.addEventListener('keydown', (event) => {
      const step = STEPS[event.key];
      if (step) {
        const next =
          this.body.rows[Math.min(Math.max(row.sectionRowIndex + step, 0), this.rows.length - 1)];
        this.actions.select(this.rows.indexOf(next));
        next.focus();
      } else if (event.key === ' ') toggle();
      else if (event.key === 'Enter') this.actions.face(label);
      else return;
      event.preventDefault();
    });
    return row;
  }

  /** Rows with no value go last either way. */
  private sort(by: HTMLTableCellElement, values: (number | undefined)[], rising: boolean): void {
    for (const cell of this.head.cells)
      cell.ariaSort = cell !== by ? null : rising ? 'ascending' : 'descending';
    const keys = values.map((value) =>
      value === undefined ? Number.MAX_VALUE : rising ? value : -value,
    );
    this.body.replaceChildren(
      ...keys
        .map((_, label) => label)
        .sort((a, b) => keys[a] - keys[b])
        .map((label) => this.rows[label]),
    );
  }
}
