import type { ElementKind, FieldKind, FieldLocation } from '../generated/types.js';

/**
 * Triangles in the plane or tetrahedra in space: plain data that survives `structuredClone`. Indices count from 0.
 * A mesh with facets and no cells is a surface in space, or an outline in the plane.
 */
export interface Mesh {
  /** 2 or 3. */
  dimension: 2 | 3;
  /** `dimension` coordinates for each vertex. */
  positions: Float64Array;
  /** A tag for each vertex. An empty array of tags means tag 0 throughout. */
  vertexTags: Int32Array;
  /** `dimension + 1` vertices for each triangle or tetrahedron. */
  cells: Uint32Array;
  /** The region of each cell. */
  cellTags: Int32Array;
  /** `dimension` vertices for each segment or triangle on the boundary or on an inner interface. */
  facets: Uint32Array;
  /** A tag for each facet. */
  facetTags: Int32Array;
  /** In 3D, two vertices for each edge of a line to keep: a ridge, a tagged curve or a required edge. */
  edges: Uint32Array;
  /** A tag for each edge. */
  edgeTags: Int32Array;
  /**
   * All elements, if any is curved or no simplex; `cells`, `facets`, `edges` and their tags are then empty. Blocks of
   * the mesh's dimension hold its cells, those one lower its facets, and segments in space its edges. Each of the three
   * is numbered through its blocks in turn. All blocks have one order, and every node is a vertex.
   */
  blocks?: ElementBlock[];
  /** The vertices where the boundary has a corner, beyond those that tags and angles reveal. */
  corners: Uint32Array;
  /** The entities that no job may change. */
  required: RequiredEntities;
  /** The sides that match facet for facet, if there are any. Remeshing, adaptation and relocation keep them so. */
  periodic?: PeriodicPair[];
  /** The names of tags. */
  tagNames: TagName[];
  /** Data on the mesh. No two fields share a name. */
  fields: Field[];
  /** Where the mesh lay, if `readMesh` has turned it for `planar`. `readFields` turns vectors and tensors alike. */
  plane?: 'xz' | 'yz';
}

/** Elements of one kind and order. */
export interface ElementBlock {
  /** Their shape. */
  kind: ElementKind;
  /** Their polynomial degree: 1 for straight ones. */
  order: number;
  /** For each element its corners in Gmsh's order, then its other equally spaced nodes with x fastest and z slowest. */
  nodes: Uint32Array;
  /** A tag for each element. */
  tags: Int32Array;
}

/** An {@link ElementBlock} as a job takes it. */
export interface ElementBlockInput {
  /** The elements' shape. */
  kind: ElementKind;
  /** Their polynomial degree. The default is 1. */
  order?: number;
  /** The nodes of each element. */
  nodes: ArrayLike<number>;
  /** A tag for each element. */
  tags?: ArrayLike<number>;
}

/** Entities that no job may change, as indices into the mesh's lists. */
export interface RequiredEntities {
  /** Required vertices. */
  vertices: Uint32Array;
  /** Required entries of `edges`. In 2D an edge is a facet. */
  edges: Uint32Array;
  /** Required facets. */
  facets: Uint32Array;
  /** Required cells. */
  cells: Uint32Array;
}

/** Two sides of a mesh that match. A point x of the first lies at `rotation` x + `translation` on the second. */
export interface PeriodicPair {
  /** The facet tags of the two sides. */
  tags: readonly number[];
  /** One number for each axis. */
  translation: readonly number[];
  /** An orthogonal matrix, row by row. */
  rotation: readonly number[];
  /** Whether the tags also cover other facets. The sides are then the parts that the motion lays on each other. */
  partial?: boolean;
}

/** The name of a tag. */
export interface TagName {
  /** The dimension of the tagged entities: 0 for vertices, up to the mesh's own for cells. */
  dimension: number;
  /** The tag. */
  tag: number;
  /** Its name. */
  name: string;
}

/** Named values on a mesh. */
export interface Field {
  /** The field's name. */
  name: string;
  /** What the components mean. */
  kind: FieldKind;
  /** Which entities carry the values. */
  location: FieldLocation;
  /** The numbers in one record. */
  components: number;
  /** The records, one after another. */
  values: Float64Array;
}

/** A field as a job takes it. By default it lies at the vertices, and its length tells its components and kind. */
export interface FieldInput extends Partial<Omit<Field, 'name' | 'values'>> {
  /** The field's name. */
  name: string;
  /** The records, one after another. */
  values: ArrayLike<number>;
}

type NumberList = 'vertexTags' | 'cellTags' | 'facets' | 'facetTags' | 'edges' | 'edgeTags' | 'corners';

/** A {@link Mesh} as a job takes it: any flat arrays of numbers will do, and most parts may be left out. */
export interface MeshInput extends Partial<Record<NumberList, ArrayLike<number>>> {
  /** 2 or 3. */
  dimension: 2 | 3;
  /** `dimension` coordinates for each vertex. */
  positions: ArrayLike<number>;
  /** `dimension + 1` vertices for each triangle or tetrahedron. */
  cells?: ArrayLike<number>;
  /** All elements, in place of `cells`, `facets` and `edges`, if any is curved or no simplex. */
  blocks?: readonly ElementBlockInput[];
  /** The entities that no job may change. */
  required?: Partial<Record<keyof RequiredEntities, ArrayLike<number>>>;
  /** The sides that match facet for facet. */
  periodic?: readonly PeriodicPair[];
  /** The names of tags. */
  tagNames?: readonly TagName[];
  /** Data on the mesh. */
  fields?: readonly FieldInput[];
  /** See {@link Mesh}. */
  plane?: Mesh['plane'];
}

/** The extent and divisions of a `rectangle` or `box`. A list has one number for each axis. */
export interface GridOptions {
  /** The corner with the least coordinates. The default is the origin. */
  min?: number | readonly number[];
  /** The opposite corner. The default is 1 on each axis. */
  max?: number | readonly number[];
  /** The number of intervals along each axis. The default is 10. */
  divisions?: number | readonly number[];
}
