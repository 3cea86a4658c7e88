// `npm run generate` writes this file. Edit the Rust structs.

export const RemeshControls = {
  gradation: {
    type: 'number',
    value: 'G|off',
    word: 'off',
    option: 'gradation',
    help: 'The most by which sizes may grow from one edge to the next, above 1. The default is 1.5; it can be off.',
  },
  tolerance: {
    type: 'number',
    value: 'T',
    option: 'tolerance',
    help: 'How far an edge may stray from a curved boundary, as a length. The default is 0.005 times the size of each body. With infinity, curvature asks for no refinement.',
  },
  isotropic: {
    type: 'switch',
    option: 'isotropic',
    help: 'On a surface, whether curvature refines all directions alike, so that a cylinder gets no long triangles.',
  },
  'ridge-angle': {
    type: 'number',
    value: 'R',
    option: 'geometry.ridgeAngle',
    help: "Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.",
  },
  'max-cells': {
    type: 'number',
    value: 'N',
    option: 'maxCells',
    help: 'A metric that asks for more cells than this is refused. The default and upper limit is 26 million.',
  },
} as const;

export const LocalControls = {
  keep: {
    type: 'tags',
    value: 'TAGS',
    option: 'keep',
    help: 'The tags of facets to leave untouched. boundary stands for all facets.',
  },
  'keep-region': {
    type: 'tags',
    value: 'TAGS',
    option: 'keepRegion',
    help: 'The tags of regions whose cells are left untouched.',
  },
  'keep-layers': {
    type: 'number',
    value: 'N',
    option: 'keepLayers',
    help: 'Keeps this many layers of quadrilaterals, prisms or hexahedra on the walls, and splits the others. By default all are kept.',
  },
  walls: { type: 'tags', value: 'TAGS', option: 'walls', help: 'The facet tags of the walls, for keepLayers.' },
  'no-sharp-corners': {
    type: 'switch',
    negates: true,
    option: 'sharpCorners',
    help: 'Unless this is given, corners and ridges that point into the domain, such as trailing edges, get like cells on both sides, and in adapt stay as fine as they are.',
  },
} as const;

export const LimitControls = {
  'min-size': {
    type: 'number',
    value: 'M',
    option: 'minSize',
    help: "The least size that the metric or the boundary's curvature may ask for.",
  },
  'max-size': { type: 'number', value: 'M', option: 'maxSize', help: 'The largest size that the metric may ask for.' },
  'only-below': {
    type: 'number',
    value: 'O',
    option: 'onlyBelow',
    help: 'When improving a mesh, changes only the cells under this quality and those near them.',
  },
  'no-insert': {
    type: 'switch',
    negates: true,
    option: 'insert',
    help: 'Unless this is given, vertices may be inserted and removed.',
  },
  'no-swap': {
    type: 'switch',
    negates: true,
    option: 'swap',
    help: 'Unless this is given, edges and faces may be swapped.',
  },
  'no-move': { type: 'switch', negates: true, option: 'move', help: 'Unless this is given, vertices may move.' },
} as const;

export const GenerateControls = {
  size: {
    type: 'number',
    value: 'S',
    option: 'size',
    help: "The edge length; with an enclosure, that on the body. The default is a twentieth of the boundary's diagonal.",
  },
  repair: {
    type: 'switch',
    option: 'repair',
    help: 'Whether to close the holes of a surface and join solids that overlap. Without it they are refused.',
  },
} as const;

export const GoalControls = {
  vertices: { type: 'number', value: 'N', option: 'vertices', help: 'The vertex budget.' },
  error: {
    type: 'number',
    value: 'E',
    option: 'error',
    help: "The interpolation error to stay under, in the chosen norm and in the field's own units.",
  },
  norm: {
    type: 'number',
    value: 'N|inf',
    word: 'inf',
    option: 'norm',
    help: 'The p of the Lp norm in which the error is made least, from 1 to infinity. The default is 2.',
  },
  'min-size': {
    type: 'number',
    value: 'M',
    option: 'minSize',
    help: "The shortest edge to ask for. The default is 1e-8 times the diagonal of the mesh's bounding box.",
  },
  'max-size': {
    type: 'number',
    value: 'M',
    option: 'maxSize',
    help: 'The longest edge to ask for. The default is an eighth of that diagonal, or more under a very small budget.',
  },
  'max-aspect-ratio': {
    type: 'number',
    value: 'M',
    option: 'maxAspectRatio',
    help: 'The most by which the sizes at one point may differ with direction. The default is 1000.',
  },
  isotropic: { type: 'switch', option: 'isotropic', help: 'Asks for the same size in all directions.' },
  recovery: {
    type: 'string',
    value: 'leastSquares|green',
    option: 'recovery',
    help: 'How the Hessian comes from values at the vertices. The default is leastSquares.',
  },
  gradation: {
    type: 'number',
    value: 'G|off',
    word: 'off',
    option: 'gradation',
    help: 'The most by which sizes may grow from one edge to the next, above 1. The default is 3; it can be off.',
  },
} as const;

export const AdaptControls = {
  passes: {
    type: 'number',
    value: 'N',
    option: 'passes',
    help: 'The most passes of metric, remesh and resample. The default is 20; the loop ends sooner once it settles.',
  },
  tolerance: {
    type: 'number',
    value: 'T',
    option: 'tolerance',
    help: 'How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.',
  },
  'ridge-angle': {
    type: 'number',
    value: 'R',
    option: 'geometry.ridgeAngle',
    help: "Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.",
  },
  'max-cells': {
    type: 'number',
    value: 'N',
    option: 'maxCells',
    help: 'A goal that asks for more cells than this is refused. The default and upper limit is 26 million.',
  },
} as const;

export const RelocateControls = {
  iterations: {
    type: 'number',
    value: 'N',
    option: 'iterations',
    help: "With a monitor, how many iterations to make: 30 by default. Without, the most to make: 250 by default, and 40 in a relocator's later steps.",
  },
  'over-relaxation': {
    type: 'number',
    value: 'O',
    option: 'overRelaxation',
    help: "With a monitor, a factor between 0 and 2 for over-relaxed Gauss-Seidel iterations in place of Jacobi's.",
  },
  'no-limiter': {
    type: 'switch',
    negates: true,
    option: 'limiter',
    help: 'Unless this is given, steps are shortened so that no cell folds.',
  },
  'min-volume': {
    type: 'number',
    value: 'M',
    option: 'minVolume',
    help: 'The least share of its reference volume that the limiter leaves to a cell, below 1. The default is 0.01.',
  },
  'no-slide': {
    type: 'switch',
    negates: true,
    option: 'slide',
    help: 'Unless this is given, vertices slide along the boundary and inner interfaces.',
  },
  fixed: { type: 'tags', value: 'TAGS', option: 'fixed', help: 'The tags of facets whose vertices stay put.' },
  'ridge-angle': {
    type: 'number',
    value: 'R',
    option: 'geometry.ridgeAngle',
    help: "Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.",
  },
  measure: {
    type: 'switch',
    option: 'measure',
    help: 'Whether to measure the interpolation error. Without a monitor it is always measured.',
  },
} as const;

export const OptimizeControls = {
  order: {
    type: 'number',
    value: 'N',
    option: 'order',
    help: "The order of the result, from 1 to 8 in 2D and to 6 in 3D. By default it is the input's.",
  },
  slide: { type: 'switch', option: 'slide', help: 'Whether nodes may slide along the boundary and along interfaces.' },
  fixed: {
    type: 'tags',
    value: 'TAGS',
    option: 'fixed',
    help: 'The tags of facets that stay as they are while others slide.',
  },
  'corner-angle': {
    type: 'number',
    value: 'C',
    option: 'cornerAngle',
    help: 'Where the boundary turns by more than this many degrees, nodes do not slide across. The default is 15.',
  },
  tolerance: {
    type: 'number',
    value: 'T',
    option: 'tolerance',
    help: "How far a sliding boundary may stray from the input's between its nodes, as a length. By default it is 4 % of the size of the input's facet there, over the order.",
  },
  'ridge-angle': {
    type: 'number',
    value: 'R',
    option: 'geometry.ridgeAngle',
    help: "Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.",
  },
  target: {
    type: 'string',
    value: 'shape|size|input|metric',
    option: 'target',
    help: 'What each cell is to resemble. By default it is the metric if a field, size or metric is given; the input for an adapted mesh, which has a field metric; and else the ideal shape.',
  },
  gamma: {
    type: 'number',
    value: 'G',
    option: 'gamma',
    help: 'The weight of mu2 within mu80 (by default 0.5) and nu49 (by default 0.4).',
  },
  solver: {
    type: 'string',
    value: 'newton|lbfgs',
    option: 'solver',
    help: "How each step is found. By default it is Newton's method, unless its matrix would take more than about a gigabyte.",
  },
  validity: {
    type: 'string',
    value: 'proved|sampled',
    option: 'validity',
    help: 'What a step must keep positive. The default is proved.',
  },
  quadrature: {
    type: 'number',
    value: 'N',
    option: 'quadrature',
    help: 'The Gauss-Lobatto points along each axis of a cell, from the order plus 1 to 16. By default it is the order plus 3 on quadrilaterals, plus 2 on triangles and hexahedra, and plus 1 on tetrahedra, with fewer at order 1.',
  },
  refinement: {
    type: 'number',
    value: 'R',
    option: 'refinement',
    help: "A cell's quadrature is refined when its least sampled determinant is this many times its bound. The default is 5.",
  },
  iterations: {
    type: 'number',
    value: 'N',
    option: 'iterations',
    help: 'The most steps after untangling; 0 only raises the order and untangles. By default 200, or for L-BFGS 2000.',
  },
  convergence: {
    type: 'number',
    value: 'C',
    option: 'convergence',
    help: 'The work ends when steps lower the objective by less than this share of it. The default is 1e-5.',
  },
} as const;

export const BoundOptions = {
  method: {
    type: 'string',
    value: 'both|piecewiseLinear|bernstein',
    option: 'method',
    help: "The kind of bound on quadrilaterals and hexahedra. Simplices always take Bernstein's. The default is both.",
  },
  tolerance: {
    type: 'number',
    value: 'T',
    option: 'tolerance',
    help: 'The limits on an extreme value may differ by this share of it, from 0 up to 1. The default is 0.001.',
  },
  splits: {
    type: 'number',
    value: 'N',
    option: 'splits',
    help: 'The most times that a piece of one cell is halved, up to 10,000. The default is 200.',
  },
  'per-cell': {
    type: 'switch',
    option: 'perCell',
    help: "Whether to list every cell's verdict and limits. By default only the cells that are not valid are named.",
  },
} as const;
