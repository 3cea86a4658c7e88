// Moving shocks: section 5 of the relocation paper, and section 5 of Alauzet and others (2003).
import type { Parameter } from '../../types.js';
import { QUARTER_CYLINDER_GEOMETRY } from '../starts/quarter-cylinder.js';
import type { Case, RecipePart } from './types.js';

const group = 'Unsteady flow';
const WALLS = { type: 'slip' };
const RELOCATION: Parameter = { value: true, label: 'Relocation' };
const edgeLength = (...choices: number[]): Parameter => ({ value: choices[0], label: 'Edge length', choices });

/** Sod's density: a fan, a contact and a shock. */
const SOD =
  's = (x - 0.5) / max(t, 1e-12); c = sqrt(1.4); s < -c ? 1 : s < -0.070273 ? (5/6 - s / (6*c))^5 : ' +
  's < 0.927453 ? 0.426319 : s < 1.752156 ? 0.265574 : 0.125';

/** 1 left of the diaphragm and 0 right of it. A vertex on it is half in each gas. */
const LEFT = 'left = min(1, max(0, 0.5 + 1e9 * (0.5 - x)))';

const shockTube: Case = {
  name: 'shock-tube',
  group,
  summary: 'A diaphragm bursts, and the mesh follows the shock, the contact and the fan.',
  recipe: {
    version: 1,
    title: 'Shock tube',
    notes:
      'Dense gas on the left drives a shock into thin gas on the right. Each period of time gets a mesh that is fine ' +
      'wherever a wave will pass in it, and the plot compares the density with the exact solution.\n\n' +
      'The problem is Sod’s (1978).',
    parameters: { vertices: { value: 2000, label: 'Vertices', choices: [500, 2000, 8000] } },
    mesh: { type: 'rectangle', max: [1, 0.1], divisions: [40, 4] },
    steps: [
      {
        type: 'adaptTransient',
        flow: {
          initial: { density: `${LEFT}; 0.125 + 0.875 * left`, pressure: `${LEFT}; 0.1 + 0.9 * left` },
          boundaries: [WALLS],
        },
        endTime: 0.2,
        periods: 8,
        iterations: 2,
        vertices: '$vertices',
        minSize: 0.0005,
        maxSize: 0.03,
        exact: SOD,
      },
    ],
    view: { colour: 'density', range: [0.125, 1] },
  },
};

const PISTON_SHOCK = 'w = 0.6 * $mach + sqrt(1 + 0.36 * $mach^2); x < w * t ? 1.4 * w / (w - $mach) : 1.4';

const piston: Case = {
  name: 'piston-shock',
  group,
  summary: 'A piston drives a shock into still gas, and the mesh gives way before it.',
  recipe: {
    version: 1,
    title: 'Piston and shock',
    notes:
      'The left wall starts at once at a steady speed. The mesh is squeezed, and loses vertices as its volume ' +
      'shrinks, while the mass stays the same to rounding. The plot compares the shock with its exact place.',
    parameters: { mach: { value: 1, label: 'Piston’s Mach number', min: 0.2, max: 1.5, step: 0.1 } },
    mesh: { type: 'carved', outer: { min: [0, 0], max: [1.2, 0.2] }, size: 0.01 },
    steps: [
      {
        type: 'simulate',
        initial: { density: 1.4, pressure: 1 },
        boundaries: [WALLS],
        motion: { bodies: [{ tags: [1], translation: ['$mach * t', '0'] }], slide: [3, 4], resize: true },
        endTime: 0.5,
        frames: 50,
        exact: PISTON_SHOCK,
      },
    ],
    view: { colour: 'density', range: [1.4, 4.5] },
  },
};

const tumbler: Case = {
  name: 'tumbling-body',
  group,
  summary: 'A block tumbles through still gas at Mach 1.5, on a mesh that follows it by swaps.',
  recipe: {
    version: 1,
    title: 'Tumbling body',
    notes:
      'The block moves and turns, and pushes a bow shock ahead of it. The mesh keeps its vertices and changes only ' +
      'their connections; each swap keeps mass, momentum and energy.',
    parameters: { size: edgeLength(0.03, 0.015) },
    mesh: {
      type: 'carved',
      outer: { min: [0, -0.8], max: [3, 0.8] },
      holes: [{ tag: 5, min: [0.4, -0.06], max: [0.7, 0.06] }],
      size: '$size',
    },
    steps: [
      {
        type: 'simulate',
        initial: { density: 1.4, pressure: 1 },
        boundaries: [WALLS],
        motion: { bodies: [{ tags: [5], translation: ['1.5 * t', '0'], rotation: '2 * t' }], slide: [3, 4] },
        endTime: 1,
        frames: 50,
      },
    ],
    view: { colour: 'density', range: [0, 4] },
  },
};

function stepFlow(dimension: 2 | 3) {
  const corner = (...point: number[]) => point.slice(0, dimension);
  const mesh = {
    type: 'carved',
    outer: { min: corner(0, 0, 0), max: corner(3, 1, 1) },
    holes: [{ tag: 7, min: corner(0.6, 0, 0), max: corner(3, 0.2, 0.2) }],
    size: '$size',
  };
  const step = {
    type: 'simulate',
    initial: { density: 1.4, velocity: corner(3, 0, 0), pressure: 1 },
    boundaries: [{ tags: [1], type: 'inflow' }, { tags: [2], type: 'outflow' }, WALLS],
    endTime: dimension === 2 ? 2 : 0.7,
    frames: dimension === 2 ? 50 : 14,
    relocate: '$relocate',
  };
  return { mesh, step };
}

const STEP_CREDIT =
  'The flow is that of Woodward and Colella (1984), and the coupling that of the Fmg library’s paper.';

const forwardStep: Case = {
  name: 'forward-step',
  group,
  summary: 'A Mach 3 stream hits a step, and the vertices gather on its shocks.',
  recipe: {
    version: 1,
    title: 'Mach 3 forward step',
    notes:
      'A bow shock grows ahead of the step and reflects between the walls. The mesh keeps its connectivity: only its ' +
      `vertices move. Switch the relocation off to see what they gain.\n\n${STEP_CREDIT}`,
    parameters: { size: edgeLength(0.0235, 0.0118), relocate: RELOCATION },
    mesh: stepFlow(2).mesh,
    steps: [stepFlow(2).step],
    view: { colour: 'density', range: [0.5, 7] },
  },
};

const stepComparison: Case = {
  name: 'forward-step-report',
  group,
  summary: 'The relocated mesh against a fixed one, and against one with four times the vertices.',
  recipe: {
    version: 1,
    title: 'Forward step: what relocation gains',
    notes:
      'The first run is the reference. The table gives each other run’s mean distance from its density at t = 2, and ' +
      `the time that the solver took.\n\n${STEP_CREDIT}`,
    parameters: { size: edgeLength(0.0235, 0.0118, 0.007), relocate: RELOCATION },
    mesh: stepFlow(2).mesh,
    steps: [
      { ...stepFlow(2).step, frames: 4 },
      { type: 'compare', field: 'density' },
    ],
    sweep: {
      values: { size: [0.007, 0.0118, 0.0235, 0.0235], relocate: [false, false, false, true] },
      labels: ['Reference', 'Fine', 'Fixed', 'Relocated'],
    },
    table: {
      caption:
        'The paper’s meshes have 21,639 and 5,474 vertices, and its relocated run takes 1/3.9 of the fine one’s time.',
      columns: [
        { stat: 'vertices', label: 'Vertices' },
        { stat: 'error', label: 'L1 density error' },
        { stat: 'seconds', step: 0, label: 'Seconds' },
      ],
    },
    view: { colour: 'density', range: [0.5, 7] },
  },
};

const forwardStep3d: Case = {
  name: 'forward-step-3d',
  group,
  summary: 'The Mach 3 stream hits a step in the corner of a square tunnel.',
  recipe: {
    version: 1,
    title: 'Mach 3 forward step in 3D',
    notes:
      'The bow shock wraps the step and meets the walls. The limiter keeps every tetrahedron valid while the vertices ' +
      'crowd round the step’s corners.\n\nThe case is from the Fmg library’s paper, whose mesh has 47,000 vertices.',
    parameters: { size: edgeLength(0.07, 0.048), relocate: RELOCATION },
    mesh: stepFlow(3).mesh,
    steps: [stepFlow(3).step],
    view: { colour: 'density', range: [0.7, 6], angles: [-125, -30] },
  },
};

const behind = (after: string, before: string) => `x < -0.8 ? ${after} : ${before}`;

const shockSphere: Case = {
  name: 'shock-sphere',
  group,
  summary: 'A Mach 1.5 shock sweeps over a sphere, along which the vertices slide.',
  recipe: {
    version: 1,
    title: 'Shock on a sphere',
    notes:
      'A plane shock reflects from the sphere and bends round it. A quarter of the domain is solved, and the vertices ' +
      'on the sphere stay exactly on it.\n\nThe case is from the Fmg library’s paper, whose mesh has 35,000 vertices.',
    parameters: { size: edgeLength(0.1, 0.062) },
    mesh: { type: 'quarter-cylinder', size: '$size' },
    steps: [
      {
        type: 'simulate',
        initial: {
          density: behind('1.4 * 54 / 29', '1.4'),
          velocity: [behind('25 / 36', '0'), 0, 0],
          pressure: behind('59 / 24', '1'),
        },
        boundaries: [{ tags: ['xmin', 'xmax'], type: 'farField' }, WALLS],
        endTime: 1.2,
        frames: 24,
        relocate: { geometry: QUARTER_CYLINDER_GEOMETRY },
      },
    ],
    view: { colour: 'density', range: [1.36, 4], angles: [-110, -35] },
  },
};

/** Each building's least x and y, its greatest x and y, and its height, in metres. */
const BUILDINGS = [
  [-22, 8, -10, 20, 14],
  [2, 12, 20, 20, 8],
  [12, -10, 20, 4, 18],
  [-14, -20, 2, -12, 10],
  [-34, -10, -26, 2, 8],
  [30, -24, 42, -14, 14],
];

function city(dimension: 2 | 3, reach: number, size: number | string): RecipePart {
  const corner = (...point: number[]) => point.slice(0, dimension);
  return {
    type: 'carved',
    outer: { min: corner(-reach, -reach, 0), max: corner(reach, reach, 40) },
    holes: BUILDINGS.map(([x, y, right, top, height]) => ({
      tag: 7,
      min: corner(x, y, 0),
      max: corner(right, top, height),
    })),
    size,
  };
}

/** A ball of compressed air, in SI units. Its soft edge gives it the same energy on any mesh that resolves it. */
function explosion(radius: number, walls: number[]) {
  const ball = `ball = 0.5 - 0.5 * tanh(${8 / radius} * (hypot(x, y, z) - ${radius}))`;
  return {
    initial: { density: `${ball}; 1.2 * (1 + 9 * ball)`, pressure: `${ball}; 1e5 * (1 + 24 * ball)` },
    boundaries: [{ tags: walls, type: 'slip' }, { type: 'farField' }],
  };
}

const BLAST = {
  type: 'adaptTransient',
  flow: explosion(3, [7]),
  endTime: 0.12,
  periods: 12,
  iterations: 2,
  change: 0,
  error: 0.01,
  norm: 'inf',
  minSize: '$size',
  maxSize: 20,
  recovery: 'green',
  isotropic: true,
  method: 'fixedPoint',
};

const BLAST_CREDIT =
  'The method is that of Alauzet, George, Mohammadi, Frey and Borouchaki (2003); the town is our own.';
const BLAST_VIEW = { colour: 'density', range: [0.7, 1.9] as [number, number] };
const LOOP: Parameter = { value: 'fixedPoint', label: 'Loop', choices: ['fixedPoint', 'classical'] };
const shortestEdge = (...choices: number[]) => ({ ...edgeLength(...choices), label: 'Shortest edge' });

const blast: Case = {
  name: 'blast',
  group,
  summary: 'A blast wave runs among buildings, on meshes that are refined ahead of it.',
  recipe: {
    version: 1,
    title: 'Blast among buildings',
    notes:
      'Each period is solved again on a mesh made for all its instants, so the shocks never leave the fine region. ' +
      `Choose the classical loop to see them outrun the mesh and fade.\n\n${BLAST_CREDIT}`,
    parameters: { size: shortestEdge(0.6, 0.3, 0.1), method: LOOP, isotropic: { value: true, label: 'Isotropic' } },
    mesh: city(2, 80, 4),
    steps: [{ ...BLAST, method: '$method', isotropic: '$isotropic' }],
    view: BLAST_VIEW,
  },
};

const uniformBlast = { type: 'simulate', ...BLAST.flow, endTime: BLAST.endTime, frames: 4 };

/** For the least mean error in the least time: the L1 metric on stretched cells, and one new mesh in each period. */
const LEAN_BLAST = {
  ...{ type: 'adaptTransient', flow: BLAST.flow, endTime: BLAST.endTime, minSize: '$size', maxSize: 20 },
  ...{ recovery: 'green', norm: 1, vertices: 5500, gradation: 3, periods: 7, iterations: 1, samples: 2 },
};

const blastComparison: Case = {
  name: 'blast-report',
  group,
  summary: 'The fixed-point loop against a uniform mesh, and against the classical loop.',
  recipe: {
    version: 1,
    title: 'Blast: what the fixed-point loop gains',
    notes:
      'The first run, on a uniform mesh of half the shortest edge, is the reference. The table gives each other run’s ' +
      `mean distance from its density at the end, and the time that it took.\n\n${BLAST_CREDIT}`,
    parameters: { size: shortestEdge(1, 0.6, 0.3) },
    mesh: city(2, 80, 4),
    steps: [BLAST, { type: 'compare', field: 'density' }],
    sweep: {
      values: {
        'mesh.size': ['0.5 * $size', '$size', 4, 4, 4, 4],
        'steps.0': [
          uniformBlast,
          uniformBlast,
          { ...BLAST, method: 'classical', periods: 25, samples: 1 },
          { ...BLAST, isotropic: false },
          LEAN_BLAST,
          BLAST,
        ],
      },
      labels: ['Reference', 'Uniform', 'Classical', 'Fixed point, anisotropic', 'Fixed point, lean', 'Fixed point'],
    },
    table: {
      caption: 'The paper’s shortest edge is 0.1: its uniform mesh has 1,206,946 vertices, and its adapted one 53,487.',
      columns: [
        { stat: 'vertices', label: 'Vertices' },
        { stat: 'error', label: 'L1 density error' },
        { stat: 'adaptations', step: 0, label: 'Adaptations' },
        { stat: 'seconds', step: 0, label: 'Seconds' },
      ],
    },
    view: BLAST_VIEW,
  },
};

const blast3d: Case = {
  name: 'blast-3d',
  group,
  summary: 'The blast rises over the roofs, in a mesh of tetrahedra.',
  recipe: {
    version: 1,
    title: 'Blast among buildings in 3D',
    notes: `A hemisphere of compressed air bursts on the ground. The view is from below, through the streets.\n\n${BLAST_CREDIT}`,
    parameters: { vertices: { value: 5000, label: 'Vertices', choices: [5000, 50000, 500000] }, method: LOOP },
    mesh: city(3, 48, 8),
    steps: [
      {
        type: 'adaptTransient',
        flow: explosion(5, [5, 7]),
        endTime: 0.048,
        periods: 6,
        samples: 5,
        iterations: 2,
        method: '$method',
        vertices: '$vertices',
        maxAspectRatio: 5,
        maxSize: 15,
        recovery: 'green',
      },
    ],
    view: { ...BLAST_VIEW, angles: [-60, -45] },
  },
};

// biome-ignore format: a compact list
export const UNSTEADY_CASES: Case[] = [
  shockTube, piston, tumbler, forwardStep, forwardStep3d, shockSphere, blast, blast3d, stepComparison, blastComparison,
];
