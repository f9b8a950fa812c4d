// How good some labels are, with a truth and without one.

/** The true label of a point on a curved surface: `CURVED` in src/scenes. */
const CURVED = -2;

/**
 * Labels against a scene's true ones. A found plane matches a true one where their points'
 * intersection is over half their union, which makes matches one to one. A label is right where it
 * is the true plane's match, or -1 for clutter. Planes that lie mostly on a curved surface are left
 * aside, and so are that surface's points, unless another plane has taken them.
 */
export function score({ labels: truth, planes }, labels, count) {
  const trueSizes = new Uint32Array(planes.length);
  const [foundSizes, curvedSizes] = [new Uint32Array(count), new Uint32Array(count)];
  const both = new Map();
  let [right, aside] = [0, 0];
  for (let i = 0; i < truth.length; i++) {
    if (truth[i] >= 0) trueSizes[truth[i]]++;
    if (labels[i] < 0) {
      if (truth[i] === CURVED) aside++;
      else if (truth[i] < 0) right++;
      continue;
    }
    foundSizes[labels[i]]++;
    if (truth[i] === CURVED) curvedSizes[labels[i]]++;
    const pair = truth[i] * count + labels[i];
    if (truth[i] >= 0) both.set(pair, (both.get(pair) ?? 0) + 1);
  }
  let [found, matched] = [count, 0];
  curvedSizes.forEach((size, label) => {
    if (2 * size <= foundSizes[label]) return;
    found--;
    aside += size;
  });
  for (const [pair, common] of both) {
    if (3 * common <= trueSizes[Math.floor(pair / count)] + foundSizes[pair % count]) continue;
    matched++;
    right += common;
  }
  const present = trueSizes.filter(Boolean).length;
  return {
    truePlanes: present,
    found,
    f1: present + found ? (2 * matched) / (present + found) : 1,
    wrong: 1 - right / (truth.length - aside),
  };
}

/** The share of points that have a plane, and their RMS distance from the plane through their centroid. */
export function coverage({ positions, dim }, labels, normals) {
  const [sizes, means] = [0, 1].map(() => new Float64Array(normals.length));
  let [labelled, squares] = [0, 0];
  labels.forEach((label, i) => {
    if (label < 0) return;
    let height = 0;
    for (let k = 0; k < dim; k++) height += normals[label][k] * positions[dim * i + k];
    // Welford's update, as map coordinates would swamp a plain sum of squares.
    const step = height - means[label];
    means[label] += step / ++sizes[label];
    squares += step * (height - means[label]);
    labelled++;
  });
  return {
    found: normals.length,
    labelled: labelled / labels.length,
    rms: Math.sqrt(squares / labelled),
  };
}
