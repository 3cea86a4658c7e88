// What the numbers and plots of a run mean, for tooltips.

/** By a figure's label, or a plot's title. */
const MEANINGS = new Map(
  Object.entries({
    Vertices: 'The points of the mesh. A solver’s cost grows with their number.',
    Elements: 'The triangles, tetrahedra or other cells that fill the domain.',
    Facets: 'The segments or triangles on the boundary.',
    'L2 error': 'The root of the integrated squared difference between the function and its interpolant on the mesh.',
    'Gain over uniform': 'How many times larger the error is on a uniform mesh with as many vertices.',
    'Error reduction': 'How much of the start mesh’s interpolation error is gone.',
    'Edges of the right length':
      'The share of edges that are from 0.71 to 1.41 times as long as was asked for: unit edges in the metric.',
    'Sizes reached': 'Whether nearly all edges have the length that was asked for.',
    'Mean quality': 'The mean ratio of the elements: 1 for the shape asked for, and 0 for a flat one.',
    'Least quality': 'The mean ratio of the worst element: 1 for the shape asked for, and 0 for a flat one.',
    Valid: 'Whether no element is inverted, and the elements fit together.',
    'Proved valid': 'Whether a bound shows the Jacobian determinant to be positive throughout every element.',
    'Volume inside': 'The area or volume where the level set is negative.',
    'Area or volume inside': 'What the interface encloses at each time. A flow that does not compress keeps it.',
    Size: 'The area or volume of the domain.',
    'Determinant at least': 'A proved lower bound on the Jacobian determinant. Above 0, no element is folded anywhere.',
    'Least sampled': 'The least Jacobian determinant at the quadrature points, which can miss a fold between them.',
    'Least determinant': 'The least Jacobian determinant. Below 0 an element is folded.',
    'Objective F': 'The distortion of all elements together, which the optimiser lowers.',
    'Bernstein bound': 'A lower bound on the determinant, from its Bernstein coefficients.',
    'Piecewise-linear bound': 'A lower bound on the determinant, from linear envelopes of the basis functions.',
    Pieces: 'The parts into which the element was halved to tighten the bound.',
    'Inverted elements': 'Elements that are turned inside out. A solver cannot use a mesh with any.',
    'Most inverted so far': 'The largest number of inverted elements at any one step.',
    'Steps limited': 'Moves of a vertex that were cut short to keep an element valid.',
    'Mean Q': 'The mean of Q, which is 1 for a regular element and grows as one flattens.',
    'Cells with Q < 2': 'The share of well-shaped elements. Q is 1 at best.',
    'Worst Q': 'The Q of the worst element now. It is 1 at best.',
    'Worst Q ever': 'The Q of the worst element at any step so far. It is 1 at best.',
    Swaps: 'Changes of the connections between vertices, which add or remove none.',
    Steps: 'The steps in time so far.',
    'Elasticity solves': 'How often the motion of the inner vertices was solved for.',
    'Stopped at t': 'The time at which the mesh could follow no further.',
    Time: 'The simulated time.',
    Period: 'The span of time that one mesh serves.',
    'Meshes in this period': 'How often this period has been solved, each time on a better mesh.',
    Adaptations: 'The meshes made so far.',
    'Vertex steps': 'The solver’s work: its time steps, summed over the vertices.',
    Mass: 'The integral of the density. In a closed domain it must not change.',
    Energy: 'The integral of the total energy.',
    'Least pressure': 'The lowest pressure at any vertex. It must stay above 0.',
    'Distance from the input': 'The largest distance between the new boundary and the one that the step started from.',
    'Mean distance from the first run': 'The mean difference of the field from that of the sweep’s first run.',
    'Lift coefficient': 'The force across the stream, over the dynamic pressure and the reference length or area.',
    'Drag coefficient': 'The force along the stream, over the dynamic pressure and the reference length or area.',
    'Drag from pressure': 'The part of the drag coefficient that pressure makes.',
    'Drag from friction': 'The part of the drag coefficient that shear on the wall makes.',
    Iterations: 'The solver’s sweeps over the mesh so far.',
    'Drift of the forces':
      'How far lift or drag still varied over the last third of the iterations, as a share of the force.',
    Residual: 'How much the last iteration still changed the solution.',
    'Interpolation error': 'The error of each pass against its number of vertices. Lower is better.',
    'Edge length in the metric': 'Each edge’s length over the length asked for there. 1 is just right.',
    'Element quality': 'How many elements have each mean ratio. 1 is best.',
    Convergence: 'The error of each run against its number of vertices, beside the slope of second order.',
  }),
);

export const meaningOf = (name = '') => MEANINGS.get(name);

const WORDS = new Map(
  Object.entries({
    cbs: 'characteristic-based split',
    farField: 'far field',
    noSlip: 'no-slip wall',
    slip: 'slip wall',
    green: 'Green’s formula',
    lbfgs: 'L-BFGS',
    newton: 'Newton',
    bernstein: 'Bernstein',
    riemannian: 'middle in the metric',
    endpoint: 'end point',
  }),
);

/** A choice such as `fixedPoint`, in words. */
export function inWords(value: string | number | boolean): string {
  if (typeof value !== 'string') return String(value);
  const isName = /^[a-z]+([A-Z][a-z]+)+$/.test(value);
  return WORDS.get(value) ?? (isName ? value.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) : value);
}
