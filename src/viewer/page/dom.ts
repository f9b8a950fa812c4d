// Everything from a file reaches the page through text nodes, never as HTML.
import { planeColor } from '../../io/write/palette.js';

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

export function swatch(label: number): HTMLElement {
  const dot = element('i');
  dot.className = 'swatch';
  dot.style.background = `rgb(${planeColor(label).join(' ')})`;
  return dot;
}
