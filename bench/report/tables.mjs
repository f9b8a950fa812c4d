// A report's sections as blocks: a string is a paragraph, and an array is a table whose first row is its head.
import { contenders, describeSetting, figure, percent, whole } from './format.mjs';

const STAGES = ['read', 'upload', 'search', 'refine', 'label', 'outline'];
const SCORE = ['Found / true', 'F1', 'Wrong labels'];

const scoreCells = ({ found, truePlanes, f1, wrong }) => [
  `${whole(found)} / ${whole(truePlanes)}`,
  f1.toFixed(2),
  percent(wrong, 1),
];
const COVERAGE = ['Planes', 'Labelled', 'RMS distance'];
const coverageCells = ({ found, labelled, rms }) => [
  whole(found),
  percent(labelled, 1),
  found ? rms.toPrecision(2) : '-',
];
const PROFILE = ['Host share', 'Invocations', 'Readbacks'];
const profileCells = (fit) => [
  hostShare(fit),
  fit.narrowest ? `${whole(fit.narrowest.invocations)} (${fit.narrowest.shader})` : '-',
  whole(fit.readbacks),
];
const hostShare = ({ hostMs, ms }) => percent(hostMs / ms);
const millionsASecond = (count, ms) => figure(count / ms / 1000);
const megabytes = (bytes) => figure(bytes / 1e6);

function adapter(_, report) {
  const {
    adapter: { timestamps, openMs },
    machine: { processor },
    date,
  } = report;
  return [
    `${describeSetting(report)}${processor ? ` of ${processor}` : ''}, ${date.slice(0, 10)}.`,
    `It opened in ${figure(openMs)} ms, and has ${timestamps ? '' : 'no '}timestamp queries.`,
  ];
}

function stages({ scene, points, cold, warm, kernels, shaders }) {
  const fits = Object.entries({ 'webgpu, cold': cold, 'webgpu, warm': warm });
  const names = STAGES.filter((name) => fits.some(([, fit]) => name in fit.stages));
  const byShader = Object.entries(shaders ?? {}).map(([name, { dispatches, ms }]) => [
    name,
    whole(dispatches),
    figure(ms),
  ]);
  return [
    `The ${scene}, ${whole(points)} points. Times are in ms.`,
    [
      ['Fit', ...names, 'Total', 'Host share'],
      ...fits.map(([label, fit]) => [
        label,
        ...names.map((name) => figure(fit.stages[name])),
        figure(fit.ms),
        hostShare(fit),
      ]),
    ],
    'The kernels of one more fit, each waited for:',
    [
      ['Kernel', 'Calls', 'ms', 'Readbacks'],
      ...kernels.map(({ kernel, calls, ms, readbacks }) => [
        kernel,
        whole(calls),
        figure(ms),
        whole(readbacks),
      ]),
    ],
    ...(shaders
      ? [
          'Device time in one warm fit, by timestamp queries:',
          [['Shader', 'Dispatches', 'ms'], ...byShader],
        ]
      : []),
  ];
}

const scenes = (rows, { plan }) => [
  `${whole(plan.points)} points each. The columns after the times are for webgpu.`,
  [
    ['Scene', 'webgpu, ms', 'cpu, ms', ...PROFILE, ...SCORE],
    ...rows.map(({ scene, webgpu, cpu }) => [
      scene,
      figure(webgpu.ms),
      figure(cpu.ms),
      ...profileCells(webgpu),
      ...scoreCells(webgpu),
    ]),
  ],
];

const growth =
  (heading, caption) =>
  (rows, { plan }) => [
    caption(plan),
    [
      [heading, 'ms', 'Host share', 'Readbacks', ...SCORE],
      ...rows.map(({ size, webgpu }) => [
        whole(size),
        figure(webgpu.ms),
        hostShare(webgpu),
        whole(webgpu.readbacks),
        ...scoreCells(webgpu),
      ]),
    ],
  ];

const tiny = (rows) => [
  [
    ['Backend', 'Ran on', 'ms', 'Readbacks', ...SCORE],
    ...rows.map((fit) => [
      fit.asked,
      fit.backend,
      figure(fit.ms),
      whole(fit.readbacks),
      ...scoreCells(fit),
    ]),
  ],
];

const memory = (rows) => [
  'The district.',
  [
    [
      'Backend',
      'Points',
      'Input, MB',
      'Peak beyond it, MB',
      'Of which opening, MB',
      'Beyond / input',
    ],
    ...rows.map(({ backend, points, inputBytes, beyondBytes, openBytes }) => [
      backend,
      whole(points),
      ...[inputBytes, beyondBytes, openBytes].map(megabytes),
      figure(beyondBytes / inputBytes),
    ]),
  ],
];

const reading = (rows) => [
  `${whole(rows[0].count)} points a file.`,
  [
    ['File', 'MB', 'ms', 'M points/s'],
    ...rows.map(({ file, count, bytes, ms }) => [
      file,
      megabytes(bytes),
      figure(ms),
      millionsASecond(count, ms),
    ]),
  ],
];

const comparison = (title, row, heads, cells) => [
  `${title}, ${whole(row.points)} points. The peers are given a distance of ${row.distance.toPrecision(2)} ` +
    `and a minimum of ${whole(row.minPoints)} points.`,
  [
    ['Tool', 'Version', 'ms', 'Of which normals', 'Time / ours', ...heads],
    ...contenders(row).map((fit) => [
      fit.title,
      fit.version ?? '-',
      figure(fit.ms),
      figure(fit.normalsMs),
      figure(fit.ms / row.ours.ms),
      ...cells(fit),
    ]),
  ],
];

const peers = ({ rows, notes }) => [
  ...rows.flatMap((row) => comparison(`The ${row.name}`, row, SCORE, scoreCells)),
  ...notes,
];

const files = ({ rows, notes }) => [
  "On webgpu. Distances are in each file's own unit.",
  [
    ['File', 'Points', 'ms', ...PROFILE, ...COVERAGE],
    ...rows.map(({ name, points, ours }) => [
      name,
      whole(points),
      figure(ours.ms),
      ...profileCells(ours),
      ...coverageCells(ours),
    ]),
  ],
  ...rows
    .filter((row) => row.peers.length)
    .flatMap((row) => comparison(row.name, row, COVERAGE, coverageCells)),
  ...notes,
];

const SECTIONS = {
  adapter: ['Adapter', adapter],
  stages: ['Stages', stages],
  scenes: ['Scenes', scenes],
  growth: ['Growth with points and planes', growth('Points', () => 'The district, on webgpu.')],
  dimensions: [
    'Growth with dimension',
    growth(
      'Dimension',
      (plan) => `Four crossing hyperplanes, ${whole(plan.dimPoints)} points in all, on webgpu.`,
    ),
  ],
  tiny: ['120 points in 2D', tiny],
  memory: ['Memory', memory],
  reading: ['Reading', reading],
  peers: ['Peers', peers],
  files: ['Files', files],
};

export function describeSection(name, report) {
  const [title, describe] = SECTIONS[name];
  return {
    title,
    blocks:
      name in report.failures
        ? [`Failed: ${report.failures[name]}`]
        : describe(report.sections[name], report),
  };
}
