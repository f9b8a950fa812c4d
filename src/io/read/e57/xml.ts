// As much XML as E57 uses. Workers and Node have no DOMParser.

export interface XmlElement {
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
}

const DEEPEST = 64;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** What opens and closes a stretch that holds no tags. */
const STRETCHES = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
];

const elementNamed = (name: string): XmlElement => ({
  name,
  attributes: new Map(),
  children: [],
  text: '',
});

/** The root element, or undefined where the tags do not pair up. */
export function parseXml(xml: string): XmlElement | undefined {
  const open = [elementNamed('')];
  for (let at = 0, start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', at)) {
    const parent = open[open.length - 1];
    parent.text += xml
      .slice(at, start)
      .replace(/&(lt|gt|amp|quot|apos);/g, (_, name) => ENTITIES[name]);
    const [opening, closing] = STRETCHES.find(([mark]) => xml.startsWith(mark, start)) ?? [
      '<',
      '>',
    ];
    const end = xml.indexOf(closing, start + opening.length);
    if (end < 0 || open.length > DEEPEST) return undefined;
    const inside = xml.slice(start + opening.length, end);
    at = end + closing.length;
    if (closing === ']]>') parent.text += inside;
    if (opening !== '<') continue;
    if (inside.startsWith('/')) {
      if (open.length === 1 || open.pop()?.name !== inside.slice(1).trim()) return undefined;
      continue;
    }
    const element = elementNamed(inside.split(/[\s/]/, 1)[0]);
    for (const [, key, , value] of inside.matchAll(/\s([\w:]+)\s*=\s*(["'])(.*?)\2/gs))
      element.attributes.set(key, value);
    parent.children.push(element);
    if (!inside.endsWith('/')) open.push(element);
  }
  return open.length === 1 ? open[0].children[0] : undefined;
}

export function childAt(
  element: XmlElement | undefined,
  ...path: string[]
): XmlElement | undefined {
  return path.reduce((at, step) => at?.children.find(({ name }) => name === step), element);
}
