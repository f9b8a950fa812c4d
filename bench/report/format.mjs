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

/** Our fit and each peer's, whose time includes that of any normals. */
export const contenders = ({ ours, peers }) => [
  { ...ours, title: 'hyperplanes (webgpu)' },
  ...peers.map((peer) => ({ ...peer, ms: (peer.normalsMs ?? 0) + peer.detectMs })),
];
