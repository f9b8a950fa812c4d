const GROUPED = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

export const whole = (value) => GROUPED.format(value);
export const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;

/** Three significant digits, or all the whole ones. */
export function figure(value) {
  if (!Number.isFinite(value)) return '-';
  return value >= 99.95 ? whole(value) : value.toFixed(value >= 9.995 ? 1 : 2);
}

export function describeSetting({ adapter, machine }) {
  const kind = adapter.software ? 'a software adapter, not a GPU' : 'hardware';
  return `${adapter.name} (${kind}), ${machine.runtime}, ${machine.cores} cores`;
}

/** Our fit and each peer's, with CGAL twice: with and without the time of its normals. */
export function contenders({ ours, peers }) {
  return [
    { ...ours, label: 'hyperplanes (webgpu)' },
    ...peers.flatMap(({ title, normalsMs, detectMs, ...rest }) =>
      normalsMs === undefined
        ? [{ ...rest, label: title, ms: detectMs }]
        : [
            { ...rest, label: title, ms: normalsMs + detectMs },
            { ...rest, label: `${title.split(' ')[0]}, normals not timed`, ms: detectMs },
          ],
    ),
  ];
}
