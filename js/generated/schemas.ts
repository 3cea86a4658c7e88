// `npm run generate` writes this file. Edit the Rust structs.

import * as z from 'zod';
import { option } from '../described.js';

export const TaggedShape = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('plane'),
    point: option(z.array(z.number()).min(2).max(3), 'Point', 'Any point on it.'),
    normal: option(z.array(z.number()).min(2).max(3), 'Normal', 'Its normal, of any length.'),
    tag: option(z.int(), 'Tag', 'The facet tag.'),
  }),
  z.strictObject({
    type: z.literal('sphere'),
    centre: option(z.array(z.number()).min(2).max(3), 'Centre', 'Its centre.'),
    radius: option(z.number().gt(0), 'Radius', 'Its radius.'),
    tag: option(z.int(), 'Tag', 'The facet tag.'),
  }),
  z.strictObject({
    type: z.literal('cylinder'),
    point: option(z.array(z.number()).min(2).max(3), 'Point', 'Any point on its axis.'),
    axis: option(z.array(z.number()).min(2).max(3), 'Axis', 'The direction of its axis, of any length.'),
    radius: option(z.number().gt(0), 'Radius', 'Its radius.'),
    tag: option(z.int(), 'Tag', 'The facet tag.'),
  }),
  z.strictObject({
    type: z.literal('implicit'),
    formula: option(z.string(), 'Formula', 'A formula in x, y and z.'),
    tag: option(z.int(), 'Tag', 'The facet tag.'),
  }),
]);

export const GeometryOptions = z.strictObject({
  ridgeAngle: option(
    z.number().min(0).optional(),
    'Ridge angle',
    "Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.",
    45,
  ),
  shapes: option(z.array(TaggedShape).optional(), 'Shapes', 'Exact shapes for some facet tags.'),
  toleranceOn: option(
    z
      .array(
        z.strictObject({
          tag: option(z.union([z.int(), z.string()]), 'Tag', 'The facet tag.'),
          tolerance: option(z.number().gt(0), 'Tolerance', 'The distance.'),
        }),
      )
      .optional(),
    'Tolerances by tag',
    "For some facet tags, a tolerance in place of the job's.",
  ),
});

export const RemeshControls = z.strictObject({
  gradation: option(
    z.union([z.number().gt(1), z.literal('off')]).optional(),
    'Gradation',
    'The most by which sizes may grow from one edge to the next, above 1. The default is 1.5; it can be off.',
    1.5,
  ),
  tolerance: option(
    z.number().gt(0).optional(),
    'Boundary tolerance',
    'How far an edge may stray from a curved boundary, as a length. The default is 0.005 times the size of each body. With infinity, curvature asks for no refinement.',
  ),
  isotropic: option(
    z.boolean().optional(),
    'Isotropic',
    'On a surface, whether curvature refines all directions alike, so that a cylinder gets no long triangles.',
    false,
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth boundary is rebuilt.'),
  maxCells: option(
    z.int().min(1).optional(),
    'Most cells',
    'A metric that asks for more cells than this is refused. The default and upper limit is 26 million.',
    26000000,
  ),
});

export const LocalControls = z.strictObject({
  keep: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Facets to keep',
    "The tags of facets to leave untouched. 'boundary' stands for all facets.",
  ),
  keepRegion: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Regions to keep',
    'The tags of regions whose cells are left untouched.',
  ),
  keepLayers: option(
    z.int().min(1).optional(),
    'Layers to keep',
    'Keeps this many layers of quadrilaterals, prisms or hexahedra on the walls, and splits the others. By default all are kept.',
  ),
  walls: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Walls',
    'The facet tags of the walls, for keepLayers.',
  ),
  sizeOn: option(
    z
      .array(
        z.strictObject({
          tag: option(z.union([z.int(), z.string()]), 'Tag', 'The tag.'),
          size: option(z.number().gt(0), 'Size', 'The edge length.'),
        }),
      )
      .optional(),
    'Sizes on facets',
    'The largest size on the facets of some tags.',
  ),
  sizeIn: option(
    z
      .array(
        z.strictObject({
          tag: option(z.union([z.int(), z.string()]), 'Tag', 'The tag.'),
          size: option(z.number().gt(0), 'Size', 'The edge length.'),
        }),
      )
      .optional(),
    'Sizes in regions',
    'The largest size in some regions.',
  ),
  sharpCorners: option(
    z.boolean().optional(),
    'Sharp corners',
    'Whether corners and ridges that point into the domain, such as trailing edges, get like cells on both sides, and in adapt stay as fine as they are. The default is true.',
    true,
  ),
});

export const LimitControls = z.strictObject({
  minSize: option(
    z.number().gt(0).optional(),
    'Shortest edge',
    "The least size that the metric or the boundary's curvature may ask for.",
  ),
  maxSize: option(z.number().gt(0).optional(), 'Longest edge', 'The largest size that the metric may ask for.'),
  onlyBelow: option(
    z.number().gt(0).max(1).optional(),
    'Only below quality',
    'When improving a mesh, changes only the cells under this quality and those near them.',
  ),
  insert: option(
    z.boolean().optional(),
    'Insert',
    'Whether vertices may be inserted and removed. The default is true.',
    true,
  ),
  swap: option(z.boolean().optional(), 'Swap', 'Whether edges and faces may be swapped. The default is true.', true),
  move: option(z.boolean().optional(), 'Move', 'Whether vertices may move. The default is true.', true),
});

export const Shape = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('plane'),
    point: option(z.array(z.number()).min(2).max(3), 'Point', 'Any point on it.'),
    normal: option(z.array(z.number()).min(2).max(3), 'Normal', 'Its normal, of any length.'),
  }),
  z.strictObject({
    type: z.literal('sphere'),
    centre: option(z.array(z.number()).min(2).max(3), 'Centre', 'Its centre.'),
    radius: option(z.number().gt(0), 'Radius', 'Its radius.'),
  }),
  z.strictObject({
    type: z.literal('cylinder'),
    point: option(z.array(z.number()).min(2).max(3), 'Point', 'Any point on its axis.'),
    axis: option(z.array(z.number()).min(2).max(3), 'Axis', 'The direction of its axis, of any length.'),
    radius: option(z.number().gt(0), 'Radius', 'Its radius.'),
  }),
  z.strictObject({ type: z.literal('implicit'), formula: option(z.string(), 'Formula', 'A formula in x, y and z.') }),
]);

export const LevelSetControls = z.strictObject({
  value: option(z.number().optional(), 'Value', "The field's value on the interface.", 0),
  keep: option(z.enum(['inside', 'outside']).optional(), 'Keep only', 'The only side to keep. By default both stay.'),
  minVolume: option(
    z.number().min(0).optional(),
    'Least volume',
    'Pieces of either side with less volume than this, or in 2D and on a surface less area, join the other side.',
  ),
  inside: option(
    z.int().optional(),
    'Tag inside',
    'The region tag of all that is inside. By default each region gets a new one.',
  ),
  outside: option(
    z.int().optional(),
    'Tag outside',
    'The region tag of all that is outside. By default each region keeps its own.',
  ),
  interface: option(
    z.int().optional(),
    'Tag of the interface',
    'The facet tag of the interface; on a surface, its edge tag. The default is a new one. An earlier interface with this tag is removed.',
  ),
  regions: option(
    z
      .array(
        z.strictObject({
          region: option(
            z.union([z.int(), z.string()]),
            'Region',
            "The region's tag, or its name. On a surface it is a facet tag.",
          ),
          inside: option(z.int().optional(), 'Inside', "The tag of its part inside, in place of the level set's."),
          outside: option(z.int().optional(), 'Outside', "The tag of its part outside, in place of the level set's."),
        }),
      )
      .optional(),
    'Regions to cut',
    'The regions to cut, and what each becomes. By default all are cut.',
  ),
});

export const PeriodicSides = z.strictObject({
  tags: option(
    z
      .array(z.union([z.int(), z.string()]))
      .min(2)
      .max(2),
    'Tags',
    'The facet tags of the two sides, or their names.',
  ),
  translation: option(
    z.array(z.number()).min(2).max(3).optional(),
    'Translation',
    'The vector from the first side to the second, after any rotation.',
  ),
  angle: option(
    z.number().optional(),
    'Angle',
    'The rotation from the first side to the second, in degrees, counter-clockwise about the axis.',
  ),
  axis: option(
    z.array(z.number()).min(3).max(3).optional(),
    'Axis',
    'In 3D, the direction of the axis of rotation. The default is z.',
  ),
  centre: option(
    z.array(z.number()).min(2).max(3).optional(),
    'Centre',
    'A point on that axis. The default is the origin.',
  ),
});

export const Recovery = z.enum(['leastSquares', 'green']);

export const BoundaryLayer = z.strictObject({
  tags: option(z.array(z.union([z.int(), z.string()])), 'Tags', 'The facet tags of the walls.'),
  firstHeight: option(z.number().gt(0), 'First height', 'The height of the cells on the wall.'),
  growth: option(
    z.number().min(1).optional(),
    'Growth',
    "The ratio of each layer's height to the one below, at least 1. The default is 1.2.",
    1.2,
  ),
  thickness: option(
    z.number().gt(0).optional(),
    'Thickness',
    'How far from the wall the layers reach. By default, until they are as thick as the cells round them.',
  ),
});

export const GoalControls = z.strictObject({
  vertices: option(z.int().min(1).optional(), 'Vertex budget', 'The vertex budget.'),
  error: option(
    z.number().gt(0).optional(),
    'Error tolerance',
    "The interpolation error to stay under, in the chosen norm and in the field's own units.",
  ),
  norm: option(
    z.union([z.number().min(1), z.literal('inf')]).optional(),
    'Norm',
    'The p of the Lp norm in which the error is made least, from 1 to infinity. The default is 2.',
    2,
  ),
  minSize: option(
    z.number().gt(0).optional(),
    'Shortest edge',
    "The shortest edge to ask for. The default is 1e-8 times the diagonal of the mesh's bounding box.",
  ),
  maxSize: option(
    z.number().gt(0).optional(),
    'Longest edge',
    'The longest edge to ask for. The default is an eighth of that diagonal, or more under a very small budget.',
  ),
  maxAspectRatio: option(
    z.number().min(1).optional(),
    'Largest aspect ratio',
    'The most by which the sizes at one point may differ with direction. The default is 1000.',
    1000,
  ),
  isotropic: option(z.boolean().optional(), 'Isotropic', 'Asks for the same size in all directions.', false),
  recovery: option(
    Recovery.optional(),
    'Hessian recovery',
    'How the Hessian comes from values at the vertices.',
    'leastSquares',
  ),
  boundaryLayer: option(
    BoundaryLayer.optional(),
    'Boundary layer',
    'Thin cells along walls. They count towards the budget, and are free of the limits on size and aspect ratio.',
  ),
  gradation: option(
    z.union([z.number().gt(1), z.literal('off')]).optional(),
    'Gradation',
    'The most by which sizes may grow from one edge to the next, above 1. The default is 3; it can be off.',
    3,
  ),
});

export const ThresholdSchedule = z.strictObject({
  refine: option(
    z.number().gt(0).optional(),
    'Refine',
    'Edges whose error is at least this many times the mean are split. The default is 1.4.',
    1.4,
  ),
  coarsen: option(
    z.number().min(0).optional(),
    'Coarsen',
    'Edges whose error is at most this many times the mean are collapsed. The default is 0.4.',
    0.4,
  ),
  split: option(z.enum(['riemannian', 'midpoint']).optional(), 'Split', 'Where an edge is split.', 'riemannian'),
  collapse: option(
    z.enum(['continuous', 'endpoint']).optional(),
    'Collapse',
    'Where an edge collapses to.',
    'continuous',
  ),
});

export const AdaptControls = z.strictObject({
  passes: option(
    z.int().min(1).optional(),
    'Most passes',
    'The most passes of metric, remesh and resample. The default is 20; the loop ends sooner once it settles.',
    20,
  ),
  thresholds: option(
    ThresholdSchedule.optional(),
    'Thresholds',
    'Runs this schedule in each pass instead of the remesher. It needs no budget; given one, it stops there.',
  ),
  tolerance: option(
    z.number().gt(0).optional(),
    'Boundary tolerance',
    'How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.',
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth boundary is rebuilt.'),
  maxCells: option(
    z.int().min(1).optional(),
    'Most cells',
    'A goal that asks for more cells than this is refused. The default and upper limit is 26 million.',
    26000000,
  ),
  sizeLimit: option(
    z.string().optional(),
    'Longest edge by formula',
    'A formula in x, y and z for the largest size at each place. It counts towards the budget.',
  ),
});

export const TransferControls = z.strictObject({
  method: option(
    z.enum(['linear', 'quadratic', 'conservative']).optional(),
    'Method',
    'How values reach the other mesh. The field metric is always linear, so that it stays a metric.',
    'linear',
  ),
  fields: option(
    z.array(z.string()).optional(),
    'Fields',
    'The names of the fields to transfer. The default is all of them.',
  ),
});

export const Enclosure = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('box'),
    min: option(z.array(z.number()).min(2).max(3).optional(), 'Min', 'Its corner with the least coordinates.'),
    max: option(z.array(z.number()).min(2).max(3).optional(), 'Max', 'The opposite corner.'),
    size: option(z.number().gt(0).optional(), 'Size', 'The edge length on it.'),
  }),
  z.strictObject({
    type: z.literal('sphere'),
    centre: option(z.array(z.number()).min(2).max(3).optional(), 'Centre', 'Its centre.'),
    radius: option(z.number().gt(0).optional(), 'Radius', 'Its radius.'),
    size: option(z.number().gt(0).optional(), 'Size', 'The edge length on it.'),
  }),
]);

export const GenerateControls = z.strictObject({
  size: option(
    z.number().gt(0).optional(),
    'Edge length',
    "The edge length; with an enclosure, that on the body. The default is a twentieth of the boundary's diagonal.",
  ),
  sizes: option(
    z
      .array(
        z.strictObject({
          tag: option(z.int(), 'Tag', 'The facet tag.'),
          size: option(z.number().gt(0), 'Size', 'The length.'),
        }),
      )
      .optional(),
    'Sizes by tag',
    'Smaller edge lengths on the facets of some tags.',
  ),
  interfaces: option(
    z.array(z.int()).optional(),
    'Interfaces',
    'The tags of lines or surfaces that have the domain on both sides. Any other closed one inside bounds a hole.',
  ),
  enclosure: option(
    Enclosure.optional(),
    'Enclosure',
    'A far boundary to put round the given one, so that the space between is meshed.',
  ),
  repair: option(
    z.boolean().optional(),
    'Repair',
    'Whether to close the holes of a surface and join solids that overlap. Without it they are refused.',
    false,
  ),
});

export const Curve = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('polygon'),
    points: option(z.array(z.array(z.number()).min(2).max(2)), 'Points', 'The corners.'),
    closed: option(z.boolean().optional(), 'Closed', 'Whether the last is joined to the first.'),
    tag: option(z.int().optional(), 'Tag', 'The tag of its segments. The default is its number in the list, from 1.'),
  }),
  z.strictObject({
    type: z.literal('points'),
    points: option(z.array(z.array(z.number()).min(2).max(2)), 'Points', 'The samples.'),
    closed: option(z.boolean().optional(), 'Closed', 'Whether the last is joined to the first.'),
    tag: option(z.int().optional(), 'Tag', 'The tag of its segments. The default is its number in the list, from 1.'),
  }),
  z.strictObject({
    type: z.literal('spline'),
    points: option(z.array(z.array(z.number()).min(2).max(2)), 'Points', 'The points that it passes through.'),
    closed: option(z.boolean().optional(), 'Closed', 'Whether the last is joined to the first.'),
    tag: option(z.int().optional(), 'Tag', 'The tag of its segments. The default is its number in the list, from 1.'),
  }),
  z.strictObject({
    type: z.literal('arc'),
    points: option(
      z.array(z.array(z.number()).min(2).max(2)).min(3).max(3),
      'Points',
      'Its start, any point on the way, and its end.',
    ),
    tag: option(z.int().optional(), 'Tag', 'The tag of its segments. The default is its number in the list, from 1.'),
  }),
  z.strictObject({
    type: z.literal('circle'),
    centre: option(z.array(z.number()).min(2).max(2), 'Centre', 'Its centre.'),
    radius: option(z.number().gt(0), 'Radius', 'Its radius.'),
    tag: option(z.int().optional(), 'Tag', 'The tag of its segments. The default is its number in the list, from 1.'),
  }),
]);

export const MonitorTerm = z.strictObject({
  weight: option(
    z.number().min(0),
    'Weight',
    "The term's largest value, from 0. Cells there become up to sqrt(1 + weight) times thinner than elsewhere.",
  ),
  saturation: option(
    z.number().gt(0).max(1).optional(),
    'Saturation',
    'The share of its largest norm at which the term is full, above 0 and at most 1. The default is 1.',
    1,
  ),
});

export const Monitor = z.strictObject({
  value: option(MonitorTerm.optional(), 'Value', "Draws vertices to where the field is large: the paper's τ and γ_τ."),
  gradient: option(MonitorTerm.optional(), 'Gradient', 'Draws them to where it is steep: α and γ_α.'),
  hessian: option(MonitorTerm.optional(), 'Hessian', 'Draws them to where it bends: β and γ_β.'),
});

export const RelocateControls = z.strictObject({
  monitor: option(
    Monitor.optional(),
    'Monitor',
    'Without one, monitors and the stopping point are chosen by the interpolation error, which then never rises.',
  ),
  iterations: option(
    z.int().min(1).optional(),
    'Iterations',
    "With a monitor, how many iterations to make: 30 by default. Without, the most to make: 250 by default, and 40 in a relocator's later steps.",
  ),
  overRelaxation: option(
    z.number().gt(0).lt(2).optional(),
    'Over-relaxation',
    "With a monitor, a factor between 0 and 2 for over-relaxed Gauss-Seidel iterations in place of Jacobi's.",
  ),
  limiter: option(
    z.boolean().optional(),
    'Limiter',
    'Whether steps are shortened so that no cell folds. The default is true; false needs a monitor.',
    true,
  ),
  minVolume: option(
    z.number().gt(0).lt(1).optional(),
    'Least volume',
    'The least share of its reference volume that the limiter leaves to a cell, below 1. The default is 0.01.',
    0.01,
  ),
  slide: option(
    z.boolean().optional(),
    'Slide',
    'Whether vertices slide along the boundary and inner interfaces. The default is true.',
    true,
  ),
  fixed: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Fixed tags',
    'The tags of facets whose vertices stay put.',
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth boundary is rebuilt.'),
  measure: option(
    z.boolean().optional(),
    'Measure the error',
    'Whether to measure the interpolation error. Without a monitor it is always measured.',
    false,
  ),
});

export const Formulas = z.union([z.array(z.union([z.string(), z.number()])), z.union([z.string(), z.number()])]);

export const Body = z.strictObject({
  tags: option(z.array(z.union([z.int(), z.string()])).optional(), 'Tags', 'The tags of its facets.'),
  centre: option(
    z.array(z.number()).min(2).max(3).optional(),
    'Centre',
    'The point, at time 0, about which it turns. The default is the centroid of its facets.',
  ),
  translation: option(
    Formulas.optional(),
    'Translation',
    'How far the centre has moved: a formula in t for each axis.',
  ),
  rotation: option(
    Formulas.optional(),
    'Rotation',
    'The rotation vector in radians, as formulas in t: three in 3D, one in 2D.',
  ),
  displacement: option(
    Formulas.optional(),
    'Displacement',
    'How far each of its points has moved: a formula for each axis, in t and the place x, y, z at time 0.',
  ),
  finalDisplacement: option(
    z.array(z.number()).optional(),
    'Final displacement',
    "A displacement of each of its vertices, or of each of the mesh's, that is reached at a steady speed by the end time.",
  ),
  rigidLayers: option(z.int().min(0).optional(), 'Rigid layers', 'This many layers of cells round it move with it.', 0),
  rigidDistance: option(
    z.number().min(0).optional(),
    'Rigid distance',
    'The vertices within this distance of it move with it.',
    0,
  ),
  rigidRegions: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Rigid regions',
    'The cells with these tags move with it.',
  ),
});

export const Motion = z.strictObject({
  version: option(z.literal(1).optional(), 'Version', "The version of the motion file's format: 1.", 1),
  endTime: option(
    z.number().gt(0).optional(),
    'End time',
    'The motion runs from time 0 to this time. The default is 1.',
    1,
  ),
  bodies: option(z.array(Body).min(1), 'Bodies', 'What moves.'),
  slide: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Sliding walls',
    'The facet tags of the walls along which vertices may slide. All other walls are held.',
  ),
  trajectories: option(
    z.enum(['curved', 'straight']).optional(),
    'Trajectories',
    "How the vertices' paths are found.",
    'curved',
  ),
  frames: option(
    z.int().min(1).optional(),
    'Time frames',
    'The least number of time frames; more are taken where the motion needs them. The default is 25.',
    25,
  ),
  cfl: option(
    z.number().gt(0).optional(),
    'Geometric CFL',
    'How many times its least altitude a cell may travel in one step. The default is 1.',
    1,
  ),
  stiffening: option(
    z.number().min(0).max(2).optional(),
    'Stiffening',
    "The power χ, from 0 to 2: a cell's stiffness goes as its volume to the power −χ. The default is 1.",
    1,
  ),
  poisson: option(
    z.number().min(0).max(0.49).optional(),
    'Poisson’s ratio',
    "Poisson's ratio, from 0 to 0.49. The higher it is, the better cells keep their volume. The default is 0.4.",
    0.4,
  ),
  elasticitySize: option(
    z.number().gt(0).optional(),
    'Elasticity mesh',
    'If given, elasticity is solved on a mesh of its own with edges of this length.',
  ),
  swaps: option(z.boolean().optional(), 'Swaps', 'Whether edges and faces are swapped. The default is true.', true),
  smoothing: option(
    z.boolean().optional(),
    'Smoothing',
    'Whether smoothing corrects the velocities. The default is true.',
    true,
  ),
  resize: option(
    z.boolean().optional(),
    'Resize',
    'Whether edges are split and collapsed where volumes change a lot. The default is false.',
    false,
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth shape of the sliding walls is rebuilt.'),
});

export const OptimizeControls = z.strictObject({
  order: option(
    z.int().min(1).max(8).optional(),
    'Order',
    "The order of the result, from 1 to 8 in 2D and to 6 in 3D. By default it is the input's.",
  ),
  slide: option(
    z.boolean().optional(),
    'Slide',
    'Whether nodes may slide along the boundary and along interfaces.',
    false,
  ),
  fixed: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Fixed tags',
    'The tags of facets that stay as they are while others slide.',
  ),
  cornerAngle: option(
    z.number().min(0).max(90).optional(),
    'Corner angle',
    'Where the boundary turns by more than this many degrees, nodes do not slide across. The default is 15.',
    15,
  ),
  tolerance: option(
    z.number().gt(0).optional(),
    'Boundary tolerance',
    "How far a sliding boundary may stray from the input's between its nodes, as a length. By default it is 4 % of the size of the input's facet there, over the order.",
  ),
  geometry: option(
    GeometryOptions.optional(),
    'Geometry',
    'How the smooth boundary of a straight mesh is rebuilt, and exact shapes for any mesh.',
  ),
  target: option(
    z.enum(['shape', 'size', 'input', 'metric']).optional(),
    'Target',
    'What each cell is to resemble. By default it is the metric if a field, size or metric is given; the input for an adapted mesh, which has a field metric; and else the ideal shape.',
  ),
  gamma: option(
    z.number().min(0).max(1).optional(),
    'Gamma',
    'The weight of mu2 within mu80 (by default 0.5) and nu49 (by default 0.4).',
  ),
  solver: option(
    z.enum(['newton', 'lbfgs']).optional(),
    'Solver',
    "How each step is found. By default it is Newton's method, unless its matrix would take more than about a gigabyte.",
  ),
  validity: option(z.enum(['proved', 'sampled']).optional(), 'Validity', 'What a step must keep positive.', 'proved'),
  quadrature: option(
    z.int().min(1).max(16).optional(),
    'Quadrature',
    'The Gauss-Lobatto points along each axis of a cell, from the order plus 1 to 16. By default it is the order plus 3 on quadrilaterals, plus 2 on triangles and hexahedra, and plus 1 on tetrahedra, with fewer at order 1.',
  ),
  refinement: option(
    z.number().min(1.5).optional(),
    'Refinement',
    "A cell's quadrature is refined when its least sampled determinant is this many times its bound. The default is 5.",
    5,
  ),
  iterations: option(
    z.int().min(0).optional(),
    'Most steps',
    'The most steps after untangling; 0 only raises the order and untangles. By default 200, or for L-BFGS 2000.',
  ),
  convergence: option(
    z.number().min(0).lt(1).optional(),
    'Convergence',
    'The work ends when steps lower the objective by less than this share of it. The default is 1e-5.',
    0.00001,
  ),
});

export const Measure = z.enum([
  'mu2',
  'mu4',
  'mu55',
  'mu56',
  'mu77',
  'mu80',
  'nu49',
  'nu50',
  'mu301',
  'mu302',
  'mu303',
  'mu360',
]);

export const BoundOptions = z.strictObject({
  method: option(
    z.enum(['both', 'piecewiseLinear', 'bernstein']).optional(),
    'Method',
    "The kind of bound on quadrilaterals and hexahedra. Simplices always take Bernstein's.",
    'both',
  ),
  tolerance: option(
    z.number().optional(),
    'Tolerance',
    'The limits on an extreme value may differ by this share of it, from 0 up to 1. The default is 0.001.',
    0.001,
  ),
  splits: option(
    z.int().min(0).optional(),
    'Splits',
    'The most times that a piece of one cell is halved, up to 10,000. The default is 200.',
    200,
  ),
  perCell: option(
    z.boolean().optional(),
    'Per cell',
    "Whether to list every cell's verdict and limits. By default only the cells that are not valid are named.",
    false,
  ),
});

export const Gas = z.strictObject({
  gamma: option(z.number().gt(1).optional(), 'Gamma', 'The ratio of specific heats, above 1. The default is 1.4.', 1.4),
});

export const Quantity = z.union([z.number(), z.string()]);

export const FlowState = z.strictObject({
  density: option(Quantity, 'Density', 'The density, above 0.'),
  velocity: option(z.array(Quantity).optional(), 'Velocity', 'One component for each axis. The default is rest.'),
  pressure: option(Quantity, 'Pressure', 'The pressure, above 0.'),
});

export const Boundary = z.strictObject({
  tags: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Tags',
    'The facet tags. Without them, it holds wherever no other condition does.',
  ),
  type: option(z.enum(['slip', 'noSlip', 'inflow', 'outflow', 'farField']), 'Type', 'The condition.'),
  density: option(Quantity.optional(), 'Density', 'For an inflow or far field.'),
  velocity: option(
    z.array(Quantity).optional(),
    'Velocity',
    'For an inflow, a far field, or a no-slip wall that slides along itself.',
  ),
  pressure: option(Quantity.optional(), 'Pressure', 'For an inflow, outflow or far field.'),
  temperature: option(Quantity.optional(), 'Temperature', "For a no-slip wall, as a multiple of the free stream's."),
});

export const Flow = z.strictObject({
  gas: option(Gas.optional(), 'Gas', 'The gas.'),
  initial: option(
    FlowState.optional(),
    'Initial state',
    "The state at the start. The default is the mesh's own fields density, velocity and pressure.",
  ),
  boundaries: option(z.array(Boundary), 'Boundary conditions', 'A condition for every tag on the boundary.'),
  cfl: option(
    z.number().gt(0).max(1).optional(),
    'Courant number',
    "The Courant number of each vertex's own time step, up to 1. The default is 0.9.",
    0.9,
  ),
});

export const SimulateControls = z.strictObject({
  gas: option(Gas.optional(), 'Gas', 'The gas.'),
  initial: option(
    FlowState.optional(),
    'Initial state',
    "The state at the start. The default is the mesh's own fields density, velocity and pressure.",
  ),
  boundaries: option(z.array(Boundary), 'Boundary conditions', 'A condition for every tag on the boundary.'),
  startTime: option(z.number().optional(), 'Start time', 'The time at the start. The default is 0.', 0),
  endTime: option(z.number(), 'End time', 'The time at the end. It must be given.'),
  frames: option(
    z.int().min(1).optional(),
    'Frames',
    'The number of equal intervals, after each of which the state is shown. The default is 20.',
    20,
  ),
  cfl: option(
    z.number().gt(0).max(1).optional(),
    'Courant number',
    "The Courant number of each vertex's own time step, up to 1. The default is 0.9.",
    0.9,
  ),
  relocateEvery: option(
    z.number().min(1).optional(),
    'Relocate every',
    'The most time steps of a typical vertex from one relocation to the next, from 1. The default is 16; the mesh is relocated sooner where the waves are fast.',
    16,
  ),
  motion: option(
    Motion.optional(),
    'Moving bodies',
    "Bodies that move through the gas from time 0. Its endTime is replaced by this one's.",
  ),
});

export const TransientControls = z.strictObject({
  field: option(
    z.union([z.array(z.string()), z.string()]).optional(),
    'Fields',
    "The names of the fields to resolve. The default is a flow's density, or else all fields of the state.",
  ),
  startTime: option(z.number().optional(), 'Start time', 'The time at the start. The default is 0.', 0),
  endTime: option(z.number(), 'End time', 'The time at the end. It must be given.'),
  periods: option(
    z.int().min(1).optional(),
    'Periods',
    'The number of equal periods, each with a mesh of its own. The default is 12.',
    12,
  ),
  method: option(
    z.enum(['fixedPoint', 'classical']).optional(),
    'Loop',
    'How each period gets its mesh.',
    'fixedPoint',
  ),
  samples: option(
    z.int().min(1).optional(),
    'Samples',
    'The instants in a period, after its start, whose metrics are intersected and which are shown. The default is 8.',
    8,
  ),
  iterations: option(
    z.int().min(1).optional(),
    'Iterations',
    'The most new meshes in one period. The default is 4.',
    4,
  ),
  change: option(
    z.number().min(0).optional(),
    'Change',
    'A period is settled when a new mesh alters its last state by less than this share of what the period itself changes, in the L1 norm. The default is 0.05.',
    0.05,
  ),
  tolerance: option(
    z.number().gt(0).optional(),
    'Boundary tolerance',
    'How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.',
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth boundary is rebuilt.'),
  maxCells: option(
    z.int().min(1).optional(),
    'Most cells',
    'A goal that asks for more cells than this is refused. The default and upper limit is 26 million.',
    26000000,
  ),
});

export const FreeStream = z.strictObject({
  mach: option(z.number().gt(0), 'Mach', 'The Mach number. It must be given.'),
  angle: option(
    z.number().optional(),
    'Angle',
    'The angle of attack in degrees, from the x axis towards the y axis. The default is 0.',
    0,
  ),
});

export const Viscosity = z.strictObject({
  reynolds: option(
    z.number().gt(0),
    'Reynolds',
    "The free stream's Reynolds number on the reference length. It must be given.",
  ),
  prandtl: option(z.number().gt(0).optional(), 'Prandtl', 'The Prandtl number. The default is 0.72.', 0.72),
  sutherland: option(
    z.union([z.number().gt(0), z.literal('off')]).optional(),
    'Sutherland',
    "Sutherland's constant over the free stream's temperature. The default, 110.4 / 288.15, is air at sea level. If it is off, the viscosity is constant.",
    0.3831337844872463,
  ),
});

export const Reference = z.strictObject({
  length: option(z.number().gt(0).optional(), 'Length', 'The length in the Reynolds number. The default is 1.', 1),
  area: option(
    z.number().gt(0).optional(),
    'Area',
    'The area that forces are divided by. The default is the length in 2D, and its square in 3D.',
  ),
  tags: option(
    z.array(z.union([z.int(), z.string()])).optional(),
    'Tags',
    'The walls that make the body. The default is all walls, planes of symmetry included.',
  ),
});

export const SteadyFlow = z.strictObject({
  gas: option(Gas.optional(), 'Gas', 'The gas.'),
  freeStream: option(FreeStream, 'Free stream', 'The undisturbed flow.'),
  viscosity: option(
    Viscosity.optional(),
    'Viscosity',
    "With this the Navier-Stokes equations are solved, and without it Euler's.",
  ),
  initial: option(
    FlowState.optional(),
    'Initial state',
    "The first guess. The default is the mesh's fields density, velocity and pressure, or else the free stream.",
  ),
  boundaries: option(
    z.array(Boundary),
    'Boundary conditions',
    "A condition for every tag on the boundary. What an inflow or far field leaves out is the free stream's.",
  ),
  reference: option(Reference.optional(), 'Reference', 'What the coefficients refer to.'),
  scheme: option(z.enum(['cbs', 'finiteVolume']).optional(), 'Scheme', 'The discretisation.', 'cbs'),
  residual: option(
    z.number().gt(0).optional(),
    'Residual',
    'The run ends when an iteration changes the density by less than this share of it, and the forces have settled. The default is 1e-5.',
    0.00001,
  ),
  forceDrift: option(
    z.number().gt(0).optional(),
    'Drift of the forces',
    'The forces have settled when lift and drag vary by less than this share of the whole force over the last third of the iterations. The default is 500 times residual.',
  ),
  iterations: option(
    z.int().min(1).optional(),
    'Most iterations',
    'The most iterations. The default is 10,000.',
    10000,
  ),
  cfl: option(
    z.number().gt(0).max(1).optional(),
    'Courant number',
    "The Courant number of each vertex's own time step, up to 1. The default is 0.9.",
    0.9,
  ),
  shockCapturing: option(
    z.number().gt(0).optional(),
    'Shock capturing',
    "Scales the CBS scheme's dissipation at shocks. The default is 1.",
    1,
  ),
});

export const SteadyLoopControls = z.strictObject({
  flow: option(
    SteadyFlow,
    'Flow',
    'The flow and its solver. iterations hold for each mesh, and residual for the last.',
  ),
  field: option(
    z.union([z.array(z.string()), z.string()]).optional(),
    'Fields',
    'The names of the fields whose metrics are intersected. The default is density, pressure and mach.',
  ),
  focus: option(z.enum(['flow', 'forces']).optional(), 'Focus', 'What the meshes are made for.', 'flow'),
  adaptations: option(z.int().min(1).optional(), 'Adaptations', 'The number of new meshes. The default is 8.', 8),
  tolerance: option(
    z.number().gt(0).optional(),
    'Boundary tolerance',
    'How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.',
  ),
  geometry: option(GeometryOptions.optional(), 'Geometry', 'How the smooth boundary is rebuilt.'),
  maxCells: option(
    z.int().min(1).optional(),
    'Most cells',
    'A goal that asks for more cells than this is refused. The default and upper limit is 26 million.',
    26000000,
  ),
});
