// Everything from a file reaches the page through text nodes, never as HTML.
import type { Color } from '../../io/write/palette.js';

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function button(text: string, act: () => void, className = ''): HTMLButtonElement {
  const made = Object.assign(element('button', text), { type: 'button', className });
  made.addEventListener('click', act);
  return made;
}

export const css = (color: Color): string => `rgb(${color.join(' ')})`;

export function swatch(color: Color): HTMLElement {
  const dot = element('i');
  dot.className = 'swatch';
  dot.style.background = css(color);
  return dot;
}
