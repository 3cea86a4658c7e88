// `npm run generate` writes this file. Edit the Rust structs.

/** The controls of the remesher, wherever it is used. */
export interface RemeshControls {
  /** The most by which sizes may grow from one edge to the next, above 1. The default is 1.5; it can be off. */
  gradation?: number | 'off';
  /** How far an edge may stray from a curved boundary, as a length. The default is 0.005 times the size of each body. With infinity, curvature asks for no refinement. */
  tolerance?: number;
  /** On a surface, whether curvature refines all directions alike, so that a cylinder gets no long triangles. */
  isotropic?: boolean;
  /** How the smooth boundary is rebuilt. */
  geometry?: GeometryOptions;
  /** A metric that asks for more cells than this is refused. The default and upper limit is 26 million. */
  maxCells?: number;
}

/** How the smooth boundary is rebuilt from a mesh. */
export interface GeometryOptions {
  /** Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0 every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly. */
  ridgeAngle?: number;
  /** Exact shapes for some facet tags. */
  shapes?: readonly TaggedShape[];
  /** For some facet tags, a tolerance in place of the job's. */
  toleranceOn?: readonly {
    /** The facet tag. */
    tag: number | string;
    /** The distance. */
    tolerance: number;
  }[];
}

/** The exact shape of the facets with one tag. */
export type TaggedShape =
  | {
      type: 'plane';
      /** Any point on it. */
      point: readonly number[];
      /** Its normal, of any length. */
      normal: readonly number[];
      /** The facet tag. */
      tag: number;
    }
  | {
      type: 'sphere';
      /** Its centre. */
      centre: readonly number[];
      /** Its radius. */
      radius: number;
      /** The facet tag. */
      tag: number;
    }
  | {
      type: 'cylinder';
      /** Any point on its axis. */
      point: readonly number[];
      /** The direction of its axis, of any length. */
      axis: readonly number[];
      /** Its radius. */
      radius: number;
      /** The facet tag. */
      tag: number;
    }
  | {
      type: 'implicit';
      /** A formula in x, y and z. */
      formula: string;
      /** The facet tag. */
      tag: number;
    };

/** What `remesh` and `adapt` leave as it is, and where they take other sizes. */
export interface LocalControls {
  /** The tags of facets to leave untouched. `'boundary'` stands for all facets. */
  keep?: readonly (number | string)[];
  /** The tags of regions whose cells are left untouched. */
  keepRegion?: readonly (number | string)[];
  /** Keeps this many layers of quadrilaterals, prisms or hexahedra on the `walls`, and splits the others. By default all are kept. */
  keepLayers?: number;
  /** The facet tags of the walls, for `keepLayers`. */
  walls?: readonly (number | string)[];
  /** The largest size on the facets of some tags. */
  sizeOn?: readonly {
    /** The tag. */
    tag: number | string;
    /** The edge length. */
    size: number;
  }[];
  /** The largest size in some regions. */
  sizeIn?: readonly {
    /** The tag. */
    tag: number | string;
    /** The edge length. */
    size: number;
  }[];
  /** Whether corners and ridges that point into the domain, such as trailing edges, get like cells on both sides, and in `adapt` stay as fine as they are. The default is true. */
  sharpCorners?: boolean;
}

/** The limits on the sizes and operators of `remesh`. */
export interface LimitControls {
  /** The least size that the metric or the boundary's curvature may ask for. */
  minSize?: number;
  /** The largest size that the metric may ask for. */
  maxSize?: number;
  /** When improving a mesh, changes only the cells under this quality and those near them. */
  onlyBelow?: number;
  /** Whether vertices may be inserted and removed. The default is true. */
  insert?: boolean;
  /** Whether edges and faces may be swapped. The default is true. */
  swap?: boolean;
  /** Whether vertices may move. The default is true. */
  move?: boolean;
}

/** A surface, or in 2D a curve. Points and directions have one coordinate for each axis of the mesh. */
export type Shape =
  | {
      type: 'plane';
      /** Any point on it. */
      point: readonly number[];
      /** Its normal, of any length. */
      normal: readonly number[];
    }
  | {
      type: 'sphere';
      /** Its centre. */
      centre: readonly number[];
      /** Its radius. */
      radius: number;
    }
  | {
      type: 'cylinder';
      /** Any point on its axis. */
      point: readonly number[];
      /** The direction of its axis, of any length. */
      axis: readonly number[];
      /** Its radius. */
      radius: number;
    }
  | {
      type: 'implicit';
      /** A formula in x, y and z. */
      formula: string;
    };

/** What a level set makes of the mesh. Inside is where its field is under the value. */
export interface LevelSetControls {
  /** The field's value on the interface. The default is 0. */
  value?: number;
  /** The only side to keep. By default both stay. `'inside'`: Where the field is under the value. `'outside'`: Where it is over the value. */
  keep?: 'inside' | 'outside';
  /** Pieces of either side with less volume than this, or in 2D and on a surface less area, join the other side. */
  minVolume?: number;
  /** The region tag of all that is inside. By default each region gets a new one. */
  inside?: number;
  /** The region tag of all that is outside. By default each region keeps its own. */
  outside?: number;
  /** The facet tag of the interface; on a surface, its edge tag. The default is a new one. An earlier interface with this tag is removed. */
  interface?: number;
  /** The regions to cut, and what each becomes. By default all are cut. */
  regions?: readonly {
    /** The region's tag, or its name. On a surface it is a facet tag. */
    region: number | string;
    /** The tag of its part inside, in place of the level set's. */
    inside?: number;
    /** The tag of its part outside, in place of the level set's. */
    outside?: number;
  }[];
}

/** Two sides that are to match facet for facet. Unless a translation or an angle is given, it is found from the sides. */
export interface PeriodicSides {
  /** The facet tags of the two sides, or their names. */
  tags: readonly (number | string)[];
  /** The vector from the first side to the second, after any rotation. */
  translation?: readonly number[];
  /** The rotation from the first side to the second, in degrees, counter-clockwise about the axis. */
  angle?: number;
  /** In 3D, the direction of the axis of rotation. The default is z. */
  axis?: readonly number[];
  /** A point on that axis. The default is the origin. */
  centre?: readonly number[];
}

/** What a mesh should achieve for a field. Give `vertices`, `error`, or both: the first one reached counts. */
export interface GoalControls {
  /** The vertex budget. */
  vertices?: number;
  /** The interpolation error to stay under, in the chosen norm and in the field's own units. */
  error?: number;
  /** The p of the Lp norm in which the error is made least, from 1 to infinity. The default is 2. */
  norm?: number | 'inf';
  /** The shortest edge to ask for. The default is 1e-8 times the diagonal of the mesh's bounding box. */
  minSize?: number;
  /** The longest edge to ask for. The default is an eighth of that diagonal, or more under a very small budget. */
  maxSize?: number;
  /** The most by which the sizes at one point may differ with direction. The default is 1000. */
  maxAspectRatio?: number;
  /** Asks for the same size in all directions. */
  isotropic?: boolean;
  /** How the Hessian comes from values at the vertices. The default is `'leastSquares'`. */
  recovery?: Recovery;
  /** Thin cells along walls. They count towards the budget, and are free of the limits on size and aspect ratio. */
  boundaryLayer?: BoundaryLayer;
  /** The most by which sizes may grow from one edge to the next, above 1. The default is 3; it can be off. */
  gradation?: number | 'off';
}

/** How derivatives come from values at the vertices. `'leastSquares'`: A quadratic fitted round each vertex. It is exact for quadratics, on the boundary too. `'green'`: The weak form by Green's formula, with a lumped mass. It is exact for quadratics on symmetric patches only. */
export type Recovery = 'leastSquares' | 'green';

/** Thin cells along walls. */
export interface BoundaryLayer {
  /** The facet tags of the walls. */
  tags: readonly (number | string)[];
  /** The height of the cells on the wall. */
  firstHeight: number;
  /** The ratio of each layer's height to the one below, at least 1. The default is 1.2. */
  growth?: number;
  /** How far from the wall the layers reach. By default, until they are as thick as the cells round them. */
  thickness?: number;
}

/** The controls of `adapt`. */
export interface AdaptControls {
  /** The most passes of metric, remesh and resample. The default is 20; the loop ends sooner once it settles. */
  passes?: number;
  /** Runs this schedule in each pass instead of the remesher. It needs no budget; given one, it stops there. */
  thresholds?: ThresholdSchedule;
  /** How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body. */
  tolerance?: number;
  /** How the smooth boundary is rebuilt. */
  geometry?: GeometryOptions;
  /** A goal that asks for more cells than this is refused. The default and upper limit is 26 million. */
  maxCells?: number;
  /** A formula in x, y and z for the largest size at each place. It counts towards the budget. */
  sizeLimit?: string;
}

/** The schedule of Linn and Awruch (2013): split, swap, collapse, swap, by each edge's error against the mean. */
export interface ThresholdSchedule {
  /** Edges whose error is at least this many times the mean are split. The default is 1.4. */
  refine?: number;
  /** Edges whose error is at most this many times the mean are collapsed. The default is 0.4. */
  coarsen?: number;
  /** Where an edge is split. The default is `'riemannian'`. `'riemannian'`: Into halves of equal error. `'midpoint'`: At its plain midpoint. */
  split?: 'riemannian' | 'midpoint';
  /** Where an edge collapses to. The default is `'continuous'`. `'continuous'`: The point along it that makes the worst cell best. `'endpoint'`: One of its ends. */
  collapse?: 'continuous' | 'endpoint';
}

/** The controls of `transfer`. */
export interface TransferControls {
  /** How values reach the other mesh. The field `metric` is always linear, so that it stays a metric. The default is `'linear'`. `'linear'`: Interpolation. A cell takes the value at its centroid. `'quadratic'`: Interpolation with recovered derivatives. It is exact for quadratics, but may overshoot at a jump. `'conservative'`: By mesh intersection. It keeps integrals and linear fields, and makes no new extrema. */
  method?: 'linear' | 'quadratic' | 'conservative';
  /** The names of the fields to transfer. The default is all of them. */
  fields?: readonly string[];
}

/** The controls of `generate`. */
export interface GenerateControls {
  /** The edge length; with an enclosure, that on the body. The default is a twentieth of the boundary's diagonal. */
  size?: number;
  /** Smaller edge lengths on the facets of some tags. */
  sizes?: readonly {
    /** The facet tag. */
    tag: number;
    /** The length. */
    size: number;
  }[];
  /** The tags of lines or surfaces that have the domain on both sides. Any other closed one inside bounds a hole. */
  interfaces?: readonly number[];
  /** A far boundary to put round the given one, so that the space between is meshed. */
  enclosure?: Enclosure;
  /** Whether to close the holes of a surface and join solids that overlap. Without it they are refused. */
  repair?: boolean;
}

/** A far boundary. By default it is centred on the body and five of its diagonals away, and the edge length `size` on it is a sixth of that distance. */
export type Enclosure =
  | {
      type: 'box';
      /** Its corner with the least coordinates. */
      min?: readonly number[];
      /** The opposite corner. */
      max?: readonly number[];
      /** The edge length on it. */
      size?: number;
    }
  | {
      type: 'sphere';
      /** Its centre. */
      centre?: readonly number[];
      /** Its radius. */
      radius?: number;
      /** The edge length on it. */
      size?: number;
    };

/** One curve of an outline. Those that can be `closed` are so by default. */
export type Curve =
  | {
      type: 'polygon';
      /** The corners. */
      points: readonly (readonly number[])[];
      /** Whether the last is joined to the first. */
      closed?: boolean;
      /** The tag of its segments. The default is its number in the list, from 1. */
      tag?: number;
    }
  | {
      type: 'points';
      /** The samples. */
      points: readonly (readonly number[])[];
      /** Whether the last is joined to the first. */
      closed?: boolean;
      /** The tag of its segments. The default is its number in the list, from 1. */
      tag?: number;
    }
  | {
      type: 'spline';
      /** The points that it passes through. */
      points: readonly (readonly number[])[];
      /** Whether the last is joined to the first. */
      closed?: boolean;
      /** The tag of its segments. The default is its number in the list, from 1. */
      tag?: number;
    }
  | {
      type: 'arc';
      /** Its start, any point on the way, and its end. */
      points: readonly (readonly number[])[];
      /** The tag of its segments. The default is its number in the list, from 1. */
      tag?: number;
    }
  | {
      type: 'circle';
      /** Its centre. */
      centre: readonly number[];
      /** Its radius. */
      radius: number;
      /** The tag of its segments. The default is its number in the list, from 1. */
      tag?: number;
    };

/** The controls of `relocate` and of a `Relocator`. */
export interface RelocateControls {
  /** Without one, monitors and the stopping point are chosen by the interpolation error, which then never rises. */
  monitor?: Monitor;
  /** With a monitor, how many iterations to make: 30 by default. Without, the most to make: 250 by default, and 40 in a relocator's later steps. */
  iterations?: number;
  /** With a monitor, a factor between 0 and 2 for over-relaxed Gauss-Seidel iterations in place of Jacobi's. */
  overRelaxation?: number;
  /** Whether steps are shortened so that no cell folds. The default is true; false needs a monitor. */
  limiter?: boolean;
  /** The least share of its reference volume that the limiter leaves to a cell, below 1. The default is 0.01. */
  minVolume?: number;
  /** Whether vertices slide along the boundary and inner interfaces. The default is true. */
  slide?: boolean;
  /** The tags of facets whose vertices stay put. */
  fixed?: readonly (number | string)[];
  /** How the smooth boundary is rebuilt. */
  geometry?: GeometryOptions;
  /** Whether to measure the interpolation error. Without a monitor it is always measured. */
  measure?: boolean;
}

/** What draws the vertices: the root of 1 plus these terms. Derivatives are taken on the reference mesh. */
export interface Monitor {
  /** Draws vertices to where the field is large: the paper's τ and γ_τ. */
  value?: MonitorTerm;
  /** Draws them to where it is steep: α and γ_α. */
  gradient?: MonitorTerm;
  /** Draws them to where it bends: β and γ_β. */
  hessian?: MonitorTerm;
}

/** One term of a `Monitor`: `weight · min(1, ‖g‖ / (saturation · max ‖g‖))²`. */
export interface MonitorTerm {
  /** The term's largest value, from 0. Cells there become up to `sqrt(1 + weight)` times thinner than elsewhere. */
  weight: number;
  /** The share of its largest norm at which the term is full, above 0 and at most 1. The default is 1. */
  saturation?: number;
}

/** A motion, and the controls of the mesh that follows it: what a motion file holds. */
export interface Motion {
  /** The version of the motion file's format: 1. The default is 1. */
  version?: 1;
  /** The motion runs from time 0 to this time. The default is 1. */
  endTime?: number;
  /** What moves. */
  bodies: readonly Body[];
  /** The facet tags of the walls along which vertices may slide. All other walls are held. */
  slide?: readonly (number | string)[];
  /** How the vertices' paths are found. The default is `'curved'`. `'curved'`: Parabolas from two elasticity solves, followed for a time frame of many steps. `'straight'`: Straight lines from an elasticity solve at every step. */
  trajectories?: 'curved' | 'straight';
  /** The least number of time frames; more are taken where the motion needs them. The default is 25. */
  frames?: number;
  /** How many times its least altitude a cell may travel in one step. The default is 1. */
  cfl?: number;
  /** The power χ, from 0 to 2: a cell's stiffness goes as its volume to the power −χ. The default is 1. */
  stiffening?: number;
  /** Poisson's ratio, from 0 to 0.49. The higher it is, the better cells keep their volume. The default is 0.4. */
  poisson?: number;
  /** If given, elasticity is solved on a mesh of its own with edges of this length. */
  elasticitySize?: number;
  /** Whether edges and faces are swapped. The default is true. */
  swaps?: boolean;
  /** Whether smoothing corrects the velocities. The default is true. */
  smoothing?: boolean;
  /** Whether edges are split and collapsed where volumes change a lot. The default is false. */
  resize?: boolean;
  /** How the smooth shape of the sliding walls is rebuilt. */
  geometry?: GeometryOptions;
}

/** A part of the boundary that moves. It is rigid unless it has a displacement, and rests until it is given a motion here or by a solver. */
export interface Body {
  /** The tags of its facets. */
  tags?: readonly (number | string)[];
  /** The point, at time 0, about which it turns. The default is the centroid of its facets. */
  centre?: readonly number[];
  /** How far the centre has moved: a formula in `t` for each axis. */
  translation?: Formulas;
  /** The rotation vector in radians, as formulas in `t`: three in 3D, one in 2D. */
  rotation?: Formulas;
  /** How far each of its points has moved: a formula for each axis, in `t` and the place `x`, `y`, `z` at time 0. */
  displacement?: Formulas;
  /** A displacement of each of its vertices, or of each of the mesh's, that is reached at a steady speed by the end time. */
  finalDisplacement?: ArrayLike<number>;
  /** This many layers of cells round it move with it. The default is 0. */
  rigidLayers?: number;
  /** The vertices within this distance of it move with it. The default is 0. */
  rigidDistance?: number;
  /** The cells with these tags move with it. */
  rigidRegions?: readonly (number | string)[];
}

/** A formula for each component of a vector. In JSON, a number may stand for a formula, and a lone formula for a list. */
export type Formulas = readonly (string | number)[] | string | number;

/** The controls of `optimize`. */
export interface OptimizeControls {
  /** The order of the result, from 1 to 8 in 2D and to 6 in 3D. By default it is the input's. */
  order?: number;
  /** Whether nodes may slide along the boundary and along interfaces. */
  slide?: boolean;
  /** The tags of facets that stay as they are while others slide. */
  fixed?: readonly (number | string)[];
  /** Where the boundary turns by more than this many degrees, nodes do not slide across. The default is 15. */
  cornerAngle?: number;
  /** How far a sliding boundary may stray from the input's between its nodes, as a length. By default it is 4 % of the size of the input's facet there, over the order. */
  tolerance?: number;
  /** How the smooth boundary of a straight mesh is rebuilt, and exact shapes for any mesh. */
  geometry?: GeometryOptions;
  /** What each cell is to resemble. By default it is the metric if a field, size or metric is given; the input for an adapted mesh, which has a field `metric`; and else the ideal shape. `'shape'`: The regular cell with unit edges. `'size'`: The regular cell of the mesh's mean size. `'input'`: The straight-sided cell between its own corners in the input, so that layers and grading are kept. `'metric'`: The regular cell in a metric field, which is scaled to the number of cells. */
  target?: 'shape' | 'size' | 'input' | 'metric';
  /** The weight of `mu2` within `mu80` (by default 0.5) and `nu49` (by default 0.4). */
  gamma?: number;
  /** How each step is found. By default it is Newton's method, unless its matrix would take more than about a gigabyte. `'newton'`: Newton's method, with the exact Hessian. `'lbfgs'`: Limited-memory BFGS: many cheap steps, and no matrix. */
  solver?: 'newton' | 'lbfgs';
  /** What a step must keep positive. The default is `'proved'`. `'proved'`: A proved lower bound on every cell's determinant. `'sampled'`: The determinant at the quadrature points only. The result may be inverted between them, and then says so. */
  validity?: 'proved' | 'sampled';
  /** The Gauss-Lobatto points along each axis of a cell, from the order plus 1 to 16. By default it is the order plus 3 on quadrilaterals, plus 2 on triangles and hexahedra, and plus 1 on tetrahedra, with fewer at order 1. */
  quadrature?: number;
  /** A cell's quadrature is refined when its least sampled determinant is this many times its bound. The default is 5. */
  refinement?: number;
  /** The most steps after untangling; 0 only raises the order and untangles. By default 200, or for L-BFGS 2000. */
  iterations?: number;
  /** The work ends when steps lower the objective by less than this share of it. The default is 1e-5. */
  convergence?: number;
}

/** How far a cell is from its target at one point: 0 at best. The numbers are Knupp's, and τ is the determinant of T. `'mu2'`: Shape in 2D: |T|² / 2τ − 1. `'mu4'`: Shape in 2D, with no barrier: |T|² − 2τ. `'mu55'`: Size, with no barrier: (τ − 1)². `'mu56'`: Size: (τ + 1/τ) / 2 − 1. `'mu77'`: Size, more steeply: (τ − 1/τ)² / 2. `'mu80'`: Shape and size in 2D: γ μ2 + (1 − γ) μ77. `'nu49'`: Shape and skewness in 2D: γ μ2 + (1 − γ) ν50. `'nu50'`: Skewness in 2D: (1 − cos(φ − ψ)) / (sin φ sin ψ), for the angles φ and ψ of the cell and its target. `'mu301'`: Shape in 3D: |T| |T⁻¹| / 3 − 1. `'mu302'`: Shape in 3D, more steeply: |T|² |T⁻¹|² / 9 − 1. `'mu303'`: Shape in 3D: |T|² / 3τ^(2/3) − 1. `'mu360'`: Shape in 3D, with no barrier: |T|³ / 3^(3/2) − τ. */
export type Measure =
  'mu2' | 'mu4' | 'mu55' | 'mu56' | 'mu77' | 'mu80' | 'nu49' | 'nu50' | 'mu301' | 'mu302' | 'mu303' | 'mu360';

/** How tightly determinants are bounded. */
export interface BoundOptions {
  /** The kind of bound on quadrilaterals and hexahedra. Simplices always take Bernstein's. The default is `'both'`. `'both'`: Bernstein's bound, and where that is not enough the piecewise-linear one too. `'piecewiseLinear'`: Piecewise-linear bounds on the basis functions. `'bernstein'`: The least Bernstein coefficient. */
  method?: 'both' | 'piecewiseLinear' | 'bernstein';
  /** The limits on an extreme value may differ by this share of it, from 0 up to 1. The default is 0.001. */
  tolerance?: number;
  /** The most times that a piece of one cell is halved, up to 10,000. The default is 200. */
  splits?: number;
  /** Whether to list every cell's verdict and limits. By default only the cells that are not valid are named. */
  perCell?: boolean;
}

/** An inviscid flow for `adaptTransient`. */
export interface Flow {
  /** The gas. */
  gas?: Gas;
  /** The state at the start. The default is the mesh's own fields `density`, `velocity` and `pressure`. */
  initial?: FlowState;
  /** A condition for every tag on the boundary. */
  boundaries: readonly Boundary[];
  /** The Courant number of each vertex's own time step, up to 1. The default is 0.9. */
  cfl?: number;
}

/** An ideal gas. */
export interface Gas {
  /** The ratio of specific heats, above 1. The default is 1.4. */
  gamma?: number;
}

/** The state of the gas over a domain. */
export interface FlowState {
  /** The density, above 0. */
  density: Quantity;
  /** One component for each axis. The default is rest. */
  velocity?: readonly Quantity[];
  /** The pressure, above 0. */
  pressure: Quantity;
}

/** A number, or a formula in x, y, z and t. */
export type Quantity = number | string;

/** The condition on some facets. What an inflow or far field leaves out comes from the initial state, or in a steady flow from the free stream. */
export interface Boundary {
  /** The facet tags. Without them, it holds wherever no other condition does. */
  tags?: readonly (number | string)[];
  /** The condition. `'slip'`: A wall along which the gas slides, or a plane of symmetry. It moves with the mesh. `'noSlip'`: A wall to which a viscous gas sticks. It is adiabatic unless it has a temperature. `'inflow'`: Gas enters with the given density and velocity, and above the speed of sound also the given pressure. `'outflow'`: Gas leaves freely, or below the speed of sound against the given pressure. `'farField'`: The given state lies beyond: waves enter from it, and leave into it. */
  type: 'slip' | 'noSlip' | 'inflow' | 'outflow' | 'farField';
  /** For an inflow or far field. */
  density?: Quantity;
  /** For an inflow, a far field, or a no-slip wall that slides along itself. */
  velocity?: readonly Quantity[];
  /** For an inflow, outflow or far field. */
  pressure?: Quantity;
  /** For a no-slip wall, as a multiple of the free stream's. */
  temperature?: Quantity;
}

/** The controls of `simulate`. */
export interface SimulateControls {
  /** The gas. */
  gas?: Gas;
  /** The state at the start. The default is the mesh's own fields `density`, `velocity` and `pressure`. */
  initial?: FlowState;
  /** A condition for every tag on the boundary. */
  boundaries: readonly Boundary[];
  /** The time at the start. The default is 0. */
  startTime?: number;
  /** The time at the end. It must be given. */
  endTime: number;
  /** The number of equal intervals, after each of which the state is shown. The default is 20. */
  frames?: number;
  /** The Courant number of each vertex's own time step, up to 1. The default is 0.9. */
  cfl?: number;
  /** The most time steps of a typical vertex from one relocation to the next, from 1. The default is 16; the mesh is relocated sooner where the waves are fast. */
  relocateEvery?: number;
  /** Bodies that move through the gas from time 0. Its `endTime` is replaced by this one's. */
  motion?: Motion;
}

/** The controls of `adaptTransient`. */
export interface TransientControls {
  /** The names of the fields to resolve. The default is a flow's `density`, or else all fields of the state. */
  field?: readonly string[] | string;
  /** The time at the start. The default is 0. */
  startTime?: number;
  /** The time at the end. It must be given. */
  endTime: number;
  /** The number of equal periods, each with a mesh of its own. The default is 12. */
  periods?: number;
  /** How each period gets its mesh. The default is `'fixedPoint'`. `'fixedPoint'`: The period is solved again on a mesh made for all of it, until the solution no longer changes. `'classical'`: The mesh is made for the state at the period's start, so that it lags behind whatever moves. */
  method?: 'fixedPoint' | 'classical';
  /** The instants in a period, after its start, whose metrics are intersected and which are shown. The default is 8. */
  samples?: number;
  /** The most new meshes in one period. The default is 4. */
  iterations?: number;
  /** A period is settled when a new mesh alters its last state by less than this share of what the period itself changes, in the L1 norm. The default is 0.05. */
  change?: number;
  /** How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body. */
  tolerance?: number;
  /** How the smooth boundary is rebuilt. */
  geometry?: GeometryOptions;
  /** A goal that asks for more cells than this is refused. The default and upper limit is 26 million. */
  maxCells?: number;
}

/** The controls of `adaptSteady`. */
export interface SteadyLoopControls {
  /** The flow and its solver. `iterations` hold for each mesh, and `residual` for the last. */
  flow: SteadyFlow;
  /** The names of the fields whose metrics are intersected. The default is `density`, `pressure` and `mach`. */
  field?: readonly string[] | string;
  /** What the meshes are made for. The default is `'flow'`. `'flow'`: The fields, equally in all places. `'forces'`: The lift and drag: errors count less with their distance from the body. */
  focus?: 'flow' | 'forces';
  /** The number of new meshes. The default is 8. */
  adaptations?: number;
  /** How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body. */
  tolerance?: number;
  /** How the smooth boundary is rebuilt. */
  geometry?: GeometryOptions;
  /** A goal that asks for more cells than this is refused. The default and upper limit is 26 million. */
  maxCells?: number;
}

/** A steady flow and its solver. */
export interface SteadyFlow {
  /** The gas. */
  gas?: Gas;
  /** The undisturbed flow. */
  freeStream: FreeStream;
  /** With this the Navier-Stokes equations are solved, and without it Euler's. */
  viscosity?: Viscosity;
  /** The first guess. The default is the mesh's fields `density`, `velocity` and `pressure`, or else the free stream. */
  initial?: FlowState;
  /** A condition for every tag on the boundary. What an inflow or far field leaves out is the free stream's. */
  boundaries: readonly Boundary[];
  /** What the coefficients refer to. */
  reference?: Reference;
  /** The discretisation. The default is `'cbs'`. `'cbs'`: The characteristic-based split on linear elements. `'finiteVolume'`: The upwind finite-volume scheme of `simulate`. */
  scheme?: 'cbs' | 'finiteVolume';
  /** The run ends when an iteration changes the density by less than this share of it, and the forces have settled. The default is 1e-5. */
  residual?: number;
  /** The forces have settled when lift and drag vary by less than this share of the whole force over the last third of the iterations. The default is 500 times `residual`. */
  forceDrift?: number;
  /** The most iterations. The default is 10,000. */
  iterations?: number;
  /** The Courant number of each vertex's own time step, up to 1. The default is 0.9. */
  cfl?: number;
  /** Scales the CBS scheme's dissipation at shocks. The default is 1. */
  shockCapturing?: number;
}

/** The undisturbed flow. It sets the units: its density, speed of sound and temperature are 1, and its pressure 1/γ. */
export interface FreeStream {
  /** The Mach number. It must be given. */
  mach: number;
  /** The angle of attack in degrees, from the x axis towards the y axis. The default is 0. */
  angle?: number;
}

/** Laminar viscosity and heat conduction. */
export interface Viscosity {
  /** The free stream's Reynolds number on the reference length. It must be given. */
  reynolds: number;
  /** The Prandtl number. The default is 0.72. */
  prandtl?: number;
  /** Sutherland's constant over the free stream's temperature. The default, 110.4 / 288.15, is air at sea level. If it is off, the viscosity is constant. */
  sutherland?: number | 'off';
}

/** What the coefficients of force refer to. */
export interface Reference {
  /** The length in the Reynolds number. The default is 1. */
  length?: number;
  /** The area that forces are divided by. The default is the length in 2D, and its square in 3D. */
  area?: number;
  /** The walls that make the body. The default is all walls, planes of symmetry included. */
  tags?: readonly (number | string)[];
}

/** Something that a job repaired, left out or could not do, while still succeeding. */
export interface Warning {
  /** A stable name such as `REORIENTED`. */
  code: WarningCode;
  /** What to tell a person. */
  message: string;
  /** Where in the mesh it applies, if that is one place; of several, the first or the worst. */
  place?: Place;
}

/** Where a fault lies, as far as that is known. Vertices, cells and facets count from 0. */
export interface Place {
  /** The option at fault, as JavaScript spells it, such as `geometry.ridgeAngle`. */
  option?: string;
  /** The vertex at fault. */
  vertex?: number;
  /** The cell at fault. */
  cell?: number;
  /** All the cells at fault, where a job lists them. */
  cells?: number[];
  /** The facet at fault. */
  facet?: number;
  /** The coordinates of the place. Unlike a number, they hold for a job's input and its result alike. */
  point?: number[];
  /** The line of a text file, from 1. */
  line?: number;
  /** The byte of a binary file or the character of a formula, from 0. */
  offset?: number;
}

/** How far a job has come. */
export interface Progress {
  /** A word for the current work, to show to a person. */
  phase: string;
  /** An estimate of the share done, from 0 to 1. It never falls. */
  fraction: number;
  /** The vertices that the mesh has now. */
  vertices: number;
  /** The cells that the mesh has now. */
  cells: number;
}

/** How near a mesh came to its metric. */
export interface RemeshStats {
  /** Whether at least 85 % of the edges are unit, none is longer than 3, and no cell's quality is under 0.1. The mesh is valid either way. */
  reached: boolean;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells, or of a surface's triangles. */
  cells: number;
  /** The number of facets. */
  facets: number;
  /** The share of edges with a length in the metric from 1/√2 to √2. */
  unitEdges: number;
  /** Edge lengths in the metric. */
  length: Distribution;
  /** The cells' mean ratios in the metric, 1 at best. */
  quality: Distribution;
  /** The work done. */
  operations: {
    /** Vertices inserted. */
    splits: number;
    /** Edges collapsed. */
    collapses: number;
    /** Edges and faces swapped. */
    swaps: number;
    /** Vertices moved. */
    moves: number;
  };
  /** How far the boundary is from the input's. */
  boundary: BoundaryStats;
}

/** The spread of one measure over the edges or cells of a mesh. */
export interface Distribution {
  /** How many were measured. */
  count: number;
  /** The least value. */
  min: number;
  /** The mean value. */
  mean: number;
  /** The largest value. */
  max: number;
  /** The limits of the histogram's bins, one more than there are bins. */
  bounds: number[];
  /** The number in each bin. The first and last bins also hold what lies beyond them. */
  counts: number[];
}

/** How far the boundary of a result is from that of its input. Inner interfaces count as boundary. */
export interface BoundaryStats {
  /** The largest distance from a point of either boundary to the other. */
  distance: number;
  /** The point that has it. There is none if the boundaries are the same but for rounding. */
  place?: number[];
  /** The tolerance at that place, unless there is no limit. */
  tolerance?: number;
  /** The regions, by rising tag. */
  regions: RegionVolume[];
}

/** The volume of a region, or in 2D its area, in the input and in the result. */
export interface RegionVolume {
  /** The tag of its cells. */
  tag: number;
  /** In the input. */
  before: number;
  /** In the result. */
  after: number;
  /** The difference, as a share of `before`. */
  change: number;
}

/** The figures of the mesh that `adapt` returns. */
export interface AdaptStats {
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The true interpolation error of the first formula or function. Values at the vertices have none. */
  error?: ErrorNorms;
  /** The true interpolation error of each formula and function, in their order. */
  errors: ErrorNorms[];
  /** The error in the goal's norm: measured for a formula or function, else estimated. Of several, the largest. */
  estimatedError: number;
  /** Under a `ThresholdSchedule`, the spread of the error over the edges. */
  edgeError?: {
    /** The mean. */
    mean: number;
    /** The variance. */
    variance: number;
  };
  /** The share of edges with a length in the metric from 1/√2 to √2. The input is measured in its implied metric. */
  unitEdges: number;
  /** Edge lengths in the metric. */
  length: Distribution;
  /** The cells' mean ratios in the metric, 1 at best. */
  quality: Distribution;
  /** Whether the count is within 5 % of the budget, or the error under its tolerance. The mesh is valid either way. */
  reached: boolean;
  /** Whether the loop ended because further passes would change little. */
  settled: boolean;
  /** The passes made. */
  passes: number;
  /** The figures of each step, from the input mesh on. */
  history: AdaptStepStats[];
  /** How far the boundary is from the input's. */
  boundary: BoundaryStats;
}

/** Norms of the difference between a field and its linear interpolant on a mesh. */
export interface ErrorNorms {
  /** The integral of its magnitude. */
  l1: number;
  /** The root of the integral of its square. */
  l2: number;
  /** The largest magnitude found. */
  linf: number;
}

/** A mesh of the adaptation loop in figures. */
export interface AdaptStepStats {
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The true interpolation error of the first formula or function. Values at the vertices have none. */
  error?: ErrorNorms;
  /** The true interpolation error of each formula and function, in their order. */
  errors: ErrorNorms[];
  /** The error in the goal's norm: measured for a formula or function, else estimated. Of several, the largest. */
  estimatedError: number;
  /** Under a `ThresholdSchedule`, the spread of the error over the edges. */
  edgeError?: {
    /** The mean. */
    mean: number;
    /** The variance. */
    variance: number;
  };
  /** The share of edges with a length in the metric from 1/√2 to √2. The input is measured in its implied metric. */
  unitEdges: number;
  /** Edge lengths in the metric. */
  length: Distribution;
  /** The cells' mean ratios in the metric, 1 at best. */
  quality: Distribution;
}

/** A transfer in figures. */
export interface TransferStats {
  /** The target's vertices that lie outside the source mesh, and took the nearest value. */
  outside: number;
  /** The largest distance of one of them from the source mesh. */
  distance: number;
  /** The fields transferred. */
  fields: TransferredField[];
}

/** What a transfer did to one field. */
export interface TransferredField {
  /** The field's name. */
  name: string;
  /** The integral of each component over the source mesh. */
  before: number[];
  /** The integral of each component over the target mesh. */
  after: number[];
}

/** A relocated mesh in figures. */
export interface RelocateStats {
  /** Whether every cell is positive. It can be false only with the limiter off. */
  valid: boolean;
  /** The number of cells that are flat or inverted. */
  inverted: number;
  /** The iterations made. */
  iterations: number;
  /** How often the limiter shortened a vertex's step. */
  limited: number;
  /** The interpolation error, if it was measured. */
  error?: ErrorChange;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The largest distance of a vertex from its reference position. */
  displacement: number;
  /** The least share of its reference volume that a cell has. */
  minVolume: number;
  /** The cells' mean ratios, 1 at best. Cells that are stretched along a front score low. */
  quality: Distribution;
  /** How far the boundary is from the input's. */
  boundary: BoundaryStats;
}

/** The L2 norm of the difference between the field and its linear interpolant. */
export interface ErrorChange {
  /** Before the vertices moved. */
  before: number;
  /** After they moved. */
  after: number;
  /** `1 - after / before`, or 0 if there was no error. */
  reduction: number;
  /** Whether the field is known at vertices only, so that the error comes from its recovered Hessian. */
  estimated: boolean;
}

/** What one run of iterations did. */
export interface RelocationStepStats {
  /** Whether every cell is positive. It can be false only with the limiter off. */
  valid: boolean;
  /** The number of cells that are flat or inverted. */
  inverted: number;
  /** The iterations made. */
  iterations: number;
  /** How often the limiter shortened a vertex's step. */
  limited: number;
  /** The interpolation error, if it was measured. */
  error?: ErrorChange;
}

/** A motion so far. Quality is Alauzet's Q, the mean ratio to the power −d/2: 1 at best, and without upper bound. */
export interface MoveStats {
  /** Whether the end time is reached, with every elasticity solve converged and no cell spoilt. */
  reached: boolean;
  /** The time of the mesh. */
  time: number;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The mean Q. */
  meanQuality: number;
  /** The share of cells with Q under 2. */
  goodCells: number;
  /** The largest Q. */
  worstQuality: number;
  /** The largest Q of any cell so far: at the start, as a swap made it, or at the end of a step. */
  worstEver: number;
  /** The steps taken. */
  steps: number;
  /** The time frames begun. */
  frames: number;
  /** The elasticity systems solved. */
  solves: number;
  /** The iterations of conjugate gradients in all of them. */
  iterations: number;
  /** The swaps made. */
  swaps: number;
  /** How often edges were split and collapsed. */
  resizes: number;
  /** Why and where the motion could not go on. */
  stop?: MoveStop;
  /** How far the boundary is from the input's with the bodies where they are now, once the motion has ended or stopped. */
  boundary?: BoundaryStats;
}

/** The place where a motion could not go on. */
export interface MoveStop {
  /** The time of the last valid mesh. */
  time: number;
  /** The cell of that mesh that was about to be crushed, or is the worst. */
  cell: number;
  /** Its centroid. */
  point: number[];
  /** The tags of the facets that it touches. */
  tags: number[];
}

/** What an optimisation reached. */
export interface OptimizeStats {
  /** Whether every cell is proved valid. A result's can be false only if validity was to be sampled. */
  valid: boolean;
  /** Whether the objective had stopped falling before the iterations ran out. */
  converged: boolean;
  /** The mesh's order. */
  order: number;
  /** The number of nodes. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The input, at the result's order and with its boundary curved. */
  start: Standing;
  /** The result. */
  end: Standing;
  /** The steps that untangling took. */
  untanglingSteps: number;
  /** The steps after that. */
  iterations: number;
  /** The number of cells whose quadrature was refined. */
  refinedCells: number;
  /** The farthest that a sliding boundary was found to be from the input's, between its nodes. */
  deviation: number;
  /** By facet tag, the range of angles within the quadrilaterals or hexahedra on those facets. */
  boundaryAngles: {
    /** The facets' tag. */
    tag: number;
    /** The least angle, in degrees. */
    min: number;
    /** The greatest angle, in degrees. */
    max: number;
  }[];
  /** How far the boundary is from the input's. Only the final result has it. */
  boundary?: BoundaryStats;
}

/** How good a mesh is. */
export interface Standing {
  /** The objective F, by the unrefined quadrature rule. A mesh with a negative sample has none. */
  objective?: number;
  /** The least Jacobian determinant is proved to lie between these. */
  leastDeterminant: [number, number];
  /** The least determinant at a point of that rule. */
  leastSampled: number;
  /** The number of cells that are not proved valid. */
  invalidCells: number;
}

/** What is in a mesh, and what is wrong with it. */
export interface CheckReport {
  /** Whether no problem is fatal. */
  valid: boolean;
  /** 2 or 3. */
  dimension: 2 | 3;
  /** The polynomial degree of the elements. */
  order: number;
  /** The number of vertices, with all nodes of curved elements. */
  vertices: number;
  /** The number of cells; 0 for a surface or outline. */
  cells: number;
  /** The number of listed facets. */
  facets: number;
  /** The number of listed edges, in 3D. */
  edges: number;
  /** The number of corners. */
  corners: number;
  /** The number of required entities. */
  required: number;
  /** The number of elements of each kind that occurs. */
  elements: {
    /** The kind. */
    kind: ElementKind;
    /** How many have it. */
    count: number;
  }[];
  /** The tags in use, from those of cells down to those of vertices. */
  tags: TagSummary[];
  /** The fields. */
  fields: FieldSummary[];
  /** The least and the largest coordinate on each axis. */
  bounds: [number, number][];
  /** The volume or area of the cells; for a surface its area, and for an outline its length. */
  volume: number;
  /** The mean ratios of the cells, or of a surface's facets: 1 at best, and negative where a cell is inverted. */
  quality: Distribution;
  /** Proved bounds on the cells' Jacobian determinants, and the verdicts that follow. A surface or outline has none. */
  determinant?: Certificate;
  /** The defects, fatal ones first. */
  problems: Problem[];
}

/** The shape of an element. Reference elements lie in the unit cube, with a corner at the origin. `'segment'`: Corners 0 and 1. `'triangle'`: Corners 00, 10, 01. `'quadrilateral'`: Corners 00, 10, 11, 01. `'tetrahedron'`: Corners 000, 100, 010, 001. `'hexahedron'`: A quadrilateral at z = 0, then one at z = 1. `'prism'`: A triangle at z = 0, then one at z = 1. `'pyramid'`: A quadrilateral at z = 0, then the apex 001. */
export type ElementKind = 'segment' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron' | 'prism' | 'pyramid';

/** The entities that have one tag. */
export interface TagSummary {
  /** Their dimension: 0 for vertices, up to the mesh's own for cells. */
  dimension: number;
  /** The tag. */
  tag: number;
  /** Its name, if it has one. */
  name?: string;
  /** How many have it. */
  count: number;
  /** Their length, area or volume; 0 for vertices. */
  size: number;
}

/** A field and its range. */
export interface FieldSummary {
  /** The field's name. */
  name: string;
  /** What the components mean. */
  kind: FieldKind;
  /** Which entities carry the values. */
  location: FieldLocation;
  /** The numbers in one record. */
  components: number;
  /** The least finite number in any component. */
  min: number;
  /** The largest finite number in any component. */
  max: number;
}

/** What a field's components mean. `'scalar'`: One number. As a metric, it is an edge length. `'vector'`: One number for each axis. `'tensor'`: A symmetric tensor: xx, xy, yy, and in 3D then xz, yz, zz. As a metric, its eigenvalues are 1/h². `'array'`: Any number of components, with no meaning in space. */
export type FieldKind = 'scalar' | 'vector' | 'tensor' | 'array';

/** Which entities carry a field's values. `'vertex'`: One record for each vertex, linear in between. `'cell'`: One record for each cell; in a surface or outline, for each facet. */
export type FieldLocation = 'vertex' | 'cell';

/** What is proved about the Jacobian determinants of a mesh, taken from reference elements with unit edges on the axes. */
export interface Certificate {
  /** The number of valid cells. */
  valid: number;
  /** The inverted cells. */
  inverted: number[];
  /** The undecided cells. */
  undecided: number[];
  /** The least determinant lies between these. */
  least: [number, number];
  /** The greatest determinant lies between these. */
  greatest: [number, number];
  /** Each cell's own limits, if they were asked for. */
  cells?: CellBounds[];
}

/** Proved limits on a Jacobian determinant, each as a lower and an upper one. */
export interface CellBounds {
  /** What follows from the limits. `'valid'`: It is positive everywhere. `'inverted'`: It is negative somewhere, or in a straight simplex zero. `'undecided'`: Its least value is too near zero to tell, within rounding and the splits allowed. */
  verdict: 'valid' | 'inverted' | 'undecided';
  /** The least value lies between these. */
  least: [number, number];
  /** The greatest value lies between these. */
  greatest: [number, number];
}

/** One kind of defect, with the entities that have it. */
export interface Problem {
  /** A stable name such as `INVERTED_CELLS`. */
  code: WarningCode;
  /** Whether it makes the mesh invalid. Jobs repair or pass over the others, with a warning. */
  fatal: boolean;
  /** What to tell a person. */
  message: string;
  /** What the indices count. `'vertex'`: Vertices. `'edge'`: Listed edges. `'facet'`: Listed facets. `'cell'`: Cells. */
  entity: 'vertex' | 'edge' | 'facet' | 'cell';
  /** The entities concerned, counting from 0, in rising order. */
  indices: number[];
}

/** An unsteady run in figures. */
export interface SimulationStats {
  /** Whether the end time is reached. If a result has not, it holds the last good state, and a warning says why. */
  reached: boolean;
  /** The time of the state. */
  time: number;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The steps of the whole mesh so far. Within one, each vertex takes as many steps of its own as it needs. */
  steps: number;
  /** The steps of single vertices so far: a measure of the solver's work. */
  updates: number;
  /** The mass in the domain. */
  mass: number;
  /** The internal and kinetic energy in the domain. */
  energy: number;
  /** The least density at a vertex. */
  minDensity: number;
  /** The least pressure at a vertex. */
  minPressure: number;
  /** How often the vertices were relocated or moved. */
  meshSteps: number;
  /** The swaps made round moving bodies. */
  swaps: number;
}

/** A transient run in figures. */
export interface TransientStats {
  /** Whether the end time is reached. If a result has not, it holds the last good state, and a warning says why. */
  reached: boolean;
  /** The time of the state. */
  time: number;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The most vertices of any period so far. */
  mostVertices: number;
  /** The period, from 1. */
  period: number;
  /** The new meshes made for this period. */
  iterations: number;
  /** By how much the last of them altered the solution, as the option `change` measures it. */
  change: number;
  /** The new meshes made for all periods so far, without those that fit the initial state. */
  adaptations: number;
  /** For a flow, the steps of single vertices so far, those of repeated periods included. */
  updates: number;
}

/** A steady flow in figures. Forces are coefficients: over the free stream's dynamic pressure and the reference area. */
export interface SteadyStats {
  /** Whether the residual fell below the one asked for, and the forces settled. */
  converged: boolean;
  /** The iterations made on this mesh. */
  iterations: number;
  /** The change of density in the last iteration over the density, both in the 2-norm over the vertices. */
  residual: number;
  /** How far lift or drag varied over the last third of the iterations, as a share of the whole force. In a short run it is scaled up to the time that the mesh needs to settle. */
  forceDrift: number;
  /** The number of vertices. */
  vertices: number;
  /** The number of cells. */
  cells: number;
  /** The force across the free stream, in the x-y plane. */
  lift: number;
  /** The force along the free stream. */
  drag: number;
  /** The part of the lift that comes from pressure. */
  pressureLift: number;
  /** The part of the drag that comes from pressure. */
  pressureDrag: number;
  /** The part of the lift that comes from viscous stress. */
  frictionLift: number;
  /** The part of the drag that comes from viscous stress. */
  frictionDrag: number;
  /** The pressure on the body. */
  wall: WallPressure;
}

/** The pressure at the body's vertices. In 2D they are in order along each wall, with the gas on the left. */
export interface WallPressure {
  /** The vertices. */
  vertices: number[];
  /** The x coordinate of each. */
  x: number[];
  /** The pressure coefficient at each. */
  pressureCoefficient: number[];
}

/** The code of a warning, or of a problem that `check` finds. Later releases add more. */
export type WarningCode =
  | 'BODY_TOUCHES_WALL'
  | 'BOUNDARY_MOVED'
  | 'BUDGET_NOT_MET'
  | 'CELLS_SPLIT'
  | 'COLLAPSED_CELLS'
  | 'CORNERS_COARSENED'
  | 'CROSSINGS_RESOLVED'
  | 'CROSSING_FACETS'
  | 'DETAIL_REMOVED'
  | 'DIVERGED'
  | 'DOMAINS_DIFFER'
  | 'DUPLICATE_CELLS'
  | 'DUPLICATE_EDGES'
  | 'DUPLICATE_FACETS'
  | 'DUPLICATE_VERTICES'
  | 'ERROR_NOT_MET'
  | 'FACETS_DROPPED'
  | 'FIELDS_DROPPED'
  | 'FIELD_REPLACED'
  | 'FLATTENED'
  | 'FLAT_CELLS'
  | 'FLAT_FACETS'
  | 'HOLES_CLOSED'
  | 'INNER_FACETS'
  | 'INVERTED_CELLS'
  | 'LAYERS_KEPT'
  | 'LAYER_NOT_REACHED'
  | 'LEVEL_SET_MOVED'
  | 'LINEAR_FIELD'
  | 'MERGED_VERTICES'
  | 'MESH_MOVED'
  | 'METRIC_NOT_REACHED'
  | 'MOTION_STOPPED'
  | 'NEARLY_FLAT_CELLS'
  | 'NON_FINITE_FIELD'
  | 'NON_MANIFOLD_FACES'
  | 'NON_MANIFOLD_FACETS'
  | 'NON_MANIFOLD_VERTICES'
  | 'NOT_CONVERGED'
  | 'NOT_ORIENTABLE'
  | 'NOT_READ'
  | 'NOT_VALID'
  | 'NOT_WRITTEN'
  | 'NO_CONDITIONS'
  | 'NO_END'
  | 'OFF_SHAPE'
  | 'OPEN_BOUNDARY'
  | 'OVERLAPPING_CELLS'
  | 'PERIODIC_LOST'
  | 'PLANAR'
  | 'POCKETS_KEPT'
  | 'RENAMED'
  | 'REORIENTED'
  | 'REQUIRED_CONFLICT'
  | 'REQUIRED_DROPPED'
  | 'REVERSED_FACETS'
  | 'ROUNDED'
  | 'SEVERAL_GROUPS'
  | 'SPECKS_DROPPED'
  | 'STITCHED'
  | 'STRAY_EDGES'
  | 'STRAY_FACETS'
  | 'STRETCHED_CELLS'
  | 'TANGLED'
  | 'UNDECIDED_CELLS'
  | 'UNLISTED_FACETS'
  | 'UNMOVED'
  | 'UNPROVED_CELLS'
  | 'UNSHARED_NODES'
  | 'UNTAGGED_BOUNDARY'
  | 'UNUSED_TAGS'
  | 'UNUSED_VERTICES'
  | 'WELDED'
  | (string & {});
