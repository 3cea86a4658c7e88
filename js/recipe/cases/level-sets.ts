import type { Case } from './types.js';

const group = 'Cut by a formula';

const GYROID = 'u = 2*pi*x; v = 2*pi*y; w = 2*pi*z;\nabs(sin(u)*cos(v) + sin(v)*cos(w) + sin(w)*cos(u))';

/** Each point goes back along its circle, and is then compared with the bubble at the start. */
const BUBBLE = [
  'u = x - 0.5; v = y - 0.5; turn = t * exp(-6 * (u^2 + v^2));',
  'd = hypot(u*cos(turn) + v*sin(turn) - 0.25, v*cos(turn) - u*sin(turn)) - 0.14;',
].join('\n');

const TANGLE = 'x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8';

export const LEVEL_SET_CASES: Case[] = [
  {
    name: 'gyroid-lattice',
    group,
    summary: 'One formula carves a lattice out of a cube, with opposite sides alike so that it tiles space.',
    recipe: {
      version: 1,
      title: 'A gyroid lattice',
      notes:
        'The cube is remeshed, cut where the formula has the chosen value, and remeshed again with the formula as the ' +
        'exact shape of the cut. Only the inside is kept. Its three pairs of sides are periodic, and match facet for facet.',
      parameters: {
        level: { value: 0.4, label: 'Value on the two faces', min: 0.2, max: 1.2, step: 0.1 },
        size: { value: 0.06, label: 'Edge length', min: 0.025, max: 0.1, step: 0.005 },
      },
      mesh: { type: 'box', divisions: 4 },
      steps: [
        {
          type: 'remesh',
          size: '$size',
          levelSet: { field: GYROID, value: '$level', keep: 'inside' },
          periodic: [{ tags: [1, 2] }, { tags: [3, 4] }, { tags: [5, 6] }],
        },
      ],
      view: { colour: 'tag' },
    },
  },
  {
    name: 'bubble-in-a-vortex',
    group,
    summary: 'A vortex draws a bubble out into a spiral, and the mesh keeps its outline as an interface.',
    recipe: {
      version: 1,
      title: 'A bubble in a vortex',
      notes:
        'The fluid turns faster near the centre, so the bubble stretches, but its area stays 0.0616. At each time the ' +
        'last interface is removed and the new one is cut into the same mesh. Triangles are small near it, and smaller ' +
        'still at its tips.',
      mesh: { type: 'rectangle' },
      steps: [
        {
          type: 'level-set-in-time',
          field: `${BUBBLE}\nd`,
          size: `${BUBBLE}\nmin(0.05, 0.014 + 0.15 * abs(d))`,
          endTime: 9,
          timeSteps: 36,
        },
      ],
      view: { colour: 'tag' },
    },
  },
  {
    name: 'your-own-shape',
    group,
    summary: 'Type a formula, and get tetrahedra of the solid where it is negative.',
    recipe: {
      version: 1,
      title: 'Your own shape',
      notes:
        'The solid is where the formula is negative, within a box from −3 to 3. Try a ring, hypot(hypot(x, y) - 2, z) - 0.7, ' +
        'or a rounded die, x^6 + y^6 + z^6 - 60. The least of two formulas, min(a, b), joins their solids, and max(a, -b) ' +
        'takes one from the other.',
      parameters: {
        shape: { value: TANGLE, label: 'Formula' },
        size: { value: 0.4, label: 'Edge length', min: 0.1, max: 0.6, step: 0.05 },
      },
      mesh: { type: 'box', min: [-3, -3, -3], max: [3, 3, 3], divisions: 4 },
      steps: [{ type: 'remesh', size: '$size', tolerance: 0.03, levelSet: { field: '$shape', keep: 'inside' } }],
      view: { colour: 'quality' },
    },
  },
];
