// Each face's colour and state, in a texture, so that a filter or a selection touches no point and no outline.
import { DataTexture } from 'three';
import type { Color } from '../../io/write/palette.js';

const WIDTH = 1024;
const [LISTED, SELECTED] = [128, 255];

export const STYLES = /* glsl */ `
  uniform sampler2D styles;
  vec4 styleOf(float face) {
    return face < 0.0 ? vec4(0.0) : texelFetch(styles, ivec2(int(face) % ${WIDTH}, int(face) / ${WIDTH}), 0);
  }
  bool isListed(vec4 style) { return style.a > 0.25; }
  bool isSelected(vec4 style) { return style.a > 0.75; }`;

export class Styles {
  readonly uniform = { value: new DataTexture() };
  private texels = new Uint8Array();

  set(
    colors: readonly Color[],
    listed: Iterable<{ id: number }>,
    selected: Iterable<number>,
  ): void {
    const height = Math.floor(colors.length / WIDTH) + 1;
    this.texels = new Uint8Array(4 * WIDTH * height);
    colors.forEach((color, id) => this.texels.set(color, 4 * id));
    for (const { id } of listed) this.texels[4 * id + 3] = LISTED;
    for (const id of selected) this.texels[4 * id + 3] = SELECTED;
    this.uniform.value.dispose();
    this.uniform.value = new DataTexture(this.texels, WIDTH, height);
    this.uniform.value.needsUpdate = true;
  }

  isListed(face: number): boolean {
    return face >= 0 && this.texels[4 * face + 3] > 0;
  }
}
