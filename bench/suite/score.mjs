/**
 * Labels against a scene's true ones. A found plane matches a true one where their points' intersection is over half their
 * union, which makes matches one to one. A label is right where it is the true plane's match, or -1 for clutter.
 */
export function score({ labels: truth, planes }, labels, found) {
  const trueSizes = new Uint32Array(planes.length);
  const foundSizes = new Uint32Array(found);
  const both = new Uint32Array(planes.length * found);
  let right = 0;
  for (let i = 0; i < truth.length; i++) {
    if (truth[i] >= 0) trueSizes[truth[i]]++;
    if (labels[i] >= 0) foundSizes[labels[i]]++;
    if (truth[i] >= 0 && labels[i] >= 0) both[truth[i] * found + labels[i]]++;
    if (truth[i] < 0 && labels[i] < 0) right++;
  }
  let matched = 0;
  both.forEach((common, at) => {
    if (2 * common <= trueSizes[Math.floor(at / found)] + foundSizes[at % found] - common) return;
    matched++;
    right += common;
  });
  const present = trueSizes.filter(Boolean).length;
  return {
    truePlanes: present,
    found,
    f1: present + found ? (2 * matched) / (present + found) : 1,
    wrong: 1 - right / truth.length,
  };
}
