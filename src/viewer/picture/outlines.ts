import { Color, Group, Plane, SRGBColorSpace, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { edgeEnds } from '../../geometry/edge-ends.js';
import { planeColor } from '../../io/write/palette.js';
import type { Hyperplane } from '../../types.js';
import type { Display } from '../worker/display.js';

/** The ends of each edge of a plane's rings, or of a line's segments, in the display's coordinates. */
export function edgesOf(plane: Hyperplane, { centre, radius }: Display): number[][] {
  return edgeEnds(plane).map((point) =>
    centre.map((value, k) => ((point[k] ?? 0) - value) / radius),
  );
}

/** Lines of a set width on the screen, which WebGL's own lines cannot have. */
class Strokes extends LineSegments2 {
  constructor(settings: ConstructorParameters<typeof LineMaterial>[0]) {
    super(
      new LineSegmentsGeometry(),
      new LineMaterial({ transparent: true, depthWrite: false, ...settings }),
    );
    this.frustumCulled = false;
    this.visible = false;
  }

  trace(ends: number[][]): void {
    this.geometry.dispose();
    this.geometry = new LineSegmentsGeometry();
    this.visible = ends.length > 0;
    if (this.visible) this.geometry.setPositions(ends.flat());
  }
}

/** Every outline, thin and hidden by what is in front; and those of the selected and the hovered plane, bold and on top. */
export class Outlines extends Group {
  private readonly ceiling = new Plane(new Vector3(0, 0, -1));
  readonly all = new Strokes({
    linewidth: 1.3,
    vertexColors: true,
    clippingPlanes: [this.ceiling],
  });
  readonly hovered = new Strokes({ linewidth: 2, depthTest: false });
  readonly selected = new Strokes({ linewidth: 2.5, depthTest: false });

  constructor() {
    super();
    this.add(this.all, this.hovered, this.selected);
  }

  /** `edges` is by label. */
  traceAll(edges: number[][][]): void {
    this.all.trace(edges.flat());
    this.all.geometry.setColors(
      edges.flatMap((ends, label) => {
        const [red, green, blue] = planeColor(label);
        const color = new Color()
          .setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace)
          .toArray();
        return ends.flatMap(() => color);
      }),
    );
  }

  /** Thin outlines take their plane's colour times `gain`, and bold ones take `ink`. */
  style({ ink, gain }: { ink: string; gain: number }, opacity: number, ceiling: number): void {
    for (const { material } of [this.hovered, this.selected]) material.color.set(ink);
    this.all.material.color.setScalar(gain);
    this.all.material.opacity = opacity;
    this.all.material.visible = opacity > 0;
    this.ceiling.constant = ceiling;
  }
}
