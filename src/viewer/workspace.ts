// Keeps the picture, the table, the stereonet and the card on one list of faces and one selection.
import { withUp } from '../geometry/level.js';
import { Gauge } from '../geometry/orientation.js';
import { signedArea } from '../geometry/ring.js';
import { norm } from '../manifold/vector.js';
import type { FitResult } from '../types.js';
import { insideTest, votesInside, type Area } from './model/area.js';
import { coloringOf, type ColorScheme } from './model/colors.js';
import { facesOf, partsOf, sideEnds, totalSize, type Face } from './model/faces.js';
import { passes } from './model/filter.js';
import { showDetails } from './page/details.js';
import { byId } from './page/dom.js';
import { showScope } from './page/downloads.js';
import { counted, faceNoun, fixed, quantity, unitsOf } from './page/format.js';
import { isFiltering, readColorBy, readFilter, readLook, readUp } from './page/forms.js';
import { showLegend } from './page/legend.js';
import { Stereonet } from './page/stereonet.js';
import { showSummary } from './page/summary.js';
import { FaceTable } from './page/table.js';
import type { Dimension } from './picture/marks.js';
import type { Outline } from './picture/outlines.js';
import type { Picture } from './picture/picture.js';
import type { FitOutcome, Opened } from './worker/protocol.js';

/** A larger selection shows no lengths, and a smaller one those of its longest sides. */
const [MOST_MEASURED_FACES, MOST_DIMENSIONS] = [30, 60];

export class Workspace {
  found?: FitOutcome;
  /** That of `found`, as the Up control has it. */
  result?: FitResult;
  area?: Area;
  /** By id. */
  faces: Face[] = [];
  /** The faces that pass the filter and lie in the area. */
  listed: Face[] = [];
  /** Ids of listed faces, in the order of choosing. */
  selected = new Set<number>();
  private cloud?: Opened;
  /** 1 for each drawn point that is not in the area. */
  private outside?: Uint8Array;
  private inArea: Face[] = [];
  private coloring: ColorScheme = { faces: [] };
  private readonly net = new Stereonet(byId('poles'), (ids, add) =>
    this.select(add ? [...this.selected, ...ids] : ids),
  );
  private readonly table = new FaceTable(byId('table'), {
    select: (ids) => this.select(ids),
    toggle: (id) => this.toggle(id),
    hover: (id) => this.picture?.trace('hovered', this.outlines(id === undefined ? [] : [id])),
    zoom: () => this.zoom(),
  });

  constructor(private readonly picture?: Picture) {}

  /** With `again`, these are other points of the cloud on show, and the camera and the area stay. */
  showCloud(cloud: Opened, again: boolean): void {
    this.cloud = cloud;
    this.picture?.showArea();
    this.picture?.show(cloud, readLook(), again);
    this.crop(again ? this.area : undefined);
    this.showFound();
  }

  showFound(found?: FitOutcome): void {
    if (!this.cloud) return;
    const up = readUp();
    this.found = found;
    this.result =
      found && (up !== 'z' || found.result.up) ? withUp(found.result, up) : found?.result;
    this.faces = this.result ? facesOf(this.result) : [];
    this.selected = new Set();
    if (found) this.picture?.showFaces(found, this.outlines([...this.faces.keys()]));
    if (this.result) this.table.setColumns(this.result);
    this.picture?.trace('hovered', []);
    byId<HTMLButtonElement>('download').disabled = !found;
    showSummary(this.cloud, found);
    this.findInArea();
    this.recolor();
  }

  setArea(area?: Area): void {
    this.crop(area);
    this.findInArea();
    this.relist();
  }

  recolor(): void {
    if (!this.cloud) return;
    const { display, crs, dim } = this.cloud,
      { hues = [], distances } = this.found ?? {};
    this.coloring = coloringOf(readColorBy(), display, this.faces, hues, distances);
    this.picture?.paint(this.coloring);
    showLegend(readColorBy(), this.coloring, unitsOf(crs, dim));
    this.relist();
  }

  relist(): void {
    const { faces, cloud: { crs, dim = 3 } = {} } = this;
    const filter = readFilter();
    const listed = (this.listed = this.inArea.filter((face) => passes(face, filter)));
    this.table.show(listed, this.coloring.faces);
    this.net.show(listed, this.coloring.faces);
    const total = quantity(totalSize(listed), unitsOf(crs, dim).size, 4);
    byId('caption').hidden = faces.length === 0;
    byId('unfilter').hidden = !isFiltering();
    byId('listed').textContent =
      (listed.length < faces.length ? `${fixed(listed.length)} of ` : '') +
      counted(faces.length, faceNoun(dim)) +
      (dim > 3 ? '' : ` · ${dim === 2 ? 'length' : 'area'} ${total}`);
    this.select([...this.selected]);
  }

  /** Faces that are not listed are passed over. The table scrolls to the last one. */
  select(ids: number[]): void {
    const { listed, coloring, result, faces } = this;
    const allowed = new Set(listed.map(({ id }) => id));
    this.selected = new Set(ids.filter((id) => allowed.has(id)));
    const chosen = [...this.selected],
      outlines = this.outlines(chosen);
    this.picture?.mark(coloring, listed, outlines, this.dimensions(outlines));
    this.net.select(this.selected);
    // The card takes room from the list, so it comes before the list scrolls.
    showDetails(
      result,
      faces,
      chosen.map((id) => faces[id]),
      coloring.faces,
    );
    this.table.select(this.selected, chosen.at(-1));
    showScope(result?.dim ?? 3, listed.length, chosen.length, Boolean(this.area));
  }

  selectAll(): void {
    this.select(this.listed.map(({ id }) => id).reverse());
  }

  toggle(id: number): void {
    const others = [...this.selected].filter((other) => other !== id);
    this.select(this.selected.has(id) ? others : [...others, id]);
  }

  zoom(): void {
    const ids = [...this.selected];
    const facing = ids.length === 1 && this.result?.dim === 3;
    this.picture?.zoomTo(
      this.outlines(ids).flatMap(({ ends }) => ends),
      facing ? this.result?.hyperplanes[this.faces[ids[0]].plane].normal : undefined,
    );
  }

  private crop(area?: Area): void {
    [this.area, this.outside] = [area, undefined];
    if (area && this.cloud) {
      const { positions, indices, centre, radius } = this.cloud.display;
      const inside = insideTest(area, { positions, dim: 3 }, centre, radius);
      this.outside = new Uint8Array(indices.length).map((_, i) => Number(!inside(i)));
      const size = quantity(Math.abs(signedArea(area.ring)), unitsOf(this.cloud.crs).size);
      byId('area-size').textContent = `Area of ${size}`;
    }
    this.picture?.showArea(area, this.outside);
  }

  /** A face is in the area where most of its drawn points are, or else its middle is. */
  private findInArea(): void {
    const { area, outside, found, faces } = this;
    byId('area').hidden = !area && !found?.area;
    byId('area-size').hidden = byId('clear-area').hidden = !area;
    byId('fit-area').textContent = area ? 'Fit only this' : 'Fit the whole cloud';
    byId('fit-area').hidden = Boolean(area) && area === found?.area;
    this.inArea = faces;
    if (!area || !outside || !found) return;
    const votes = votesInside(found.faces, outside, faces.length);
    const { hyperplanes, dim } = found.result;
    this.inArea = faces.filter(({ id, plane, part }) => {
      if (votes[id]) return votes[id] > 0;
      const own = partsOf(hyperplanes[plane])[part] ?? hyperplanes[plane];
      const positions = Float64Array.from('centroid' in own ? own.centroid : own.start);
      return insideTest(area, { positions, dim })(0);
    });
  }

  private outlines(ids: number[]): Outline[] {
    const { result, faces } = this;
    return result ? ids.map((id) => ({ id, ends: sideEnds(result, faces[id]) })) : [];
  }

  private dimensions(outlines: Outline[]): Dimension[] {
    if (!this.result || outlines.length > MOST_MEASURED_FACES) return [];
    const gauge = new Gauge(this.result),
      unit = unitsOf(this.result.crs).length;
    const ends = outlines.flatMap((outline) => outline.ends).map(([x, y, z = 0]) => [x, y, z]);
    return Array.from({ length: ends.length / 2 }, (_, i) => {
      const [start, end] = [ends[2 * i], ends[2 * i + 1]];
      return { start, end, length: norm(gauge.step(start, end)) };
    })
      .sort((a, b) => b.length - a.length)
      .slice(0, MOST_DIMENSIONS)
      .map(({ start, end, length }) => ({ start, end, text: quantity(length, unit) }));
  }
}
