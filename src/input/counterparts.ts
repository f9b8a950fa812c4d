// What PCL, Open3D, CGAL, pyRANSAC-3D and scikit-learn call our options, in lower case and without separators.

const WINDOW =
  'window, the full width of the slab (twice a distance threshold), which is found from the data where it is not given';

const COUNTERPARTS: [ours: string, theirs: RegExp, hint?: string][] = [
  [
    'window',
    /^((distance|residual|inlier)?thresh(old)?|epsilon|eps|tolerance|max(imum)?distance)$/,
    WINDOW,
  ],
  ['minPoints', /^min(imum)?(num)?(points|inliers|support|size|regionsize|clustersize)$/],
  ['maxPlanes', /^max(imum)?(num)?(planes|shapes|models|lines)$/],
  ['planeCount', /^((n|num|numberof)(planes|lines|clusters)|k)$/],
  ['seed', /^(randomstate|randomseed)$/],
  ['axis', /^(epsangle|referencevector)$/],
  ['subset', /^indices$/],
  ['splitPatches', /^clusterepsilon$/],
  ['regularize', /^regulari[sz](e|ation)(planes)?$/],
  ['up', /^up(axis|vector|direction)$/],
  ['viewpoint', /^(cameralocation|sensororigin)$/],
];

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

/** Which of the `known` options an unknown `name` most likely means. */
export function counterpart(name: string, known: string[]): string | undefined {
  const [ours, , hint = ours] =
    COUNTERPARTS.find(([ours, theirs]) => known.includes(ours) && theirs.test(plain(name))) ?? [];
  return hint ?? known.find((option) => plain(option) === plain(name));
}
