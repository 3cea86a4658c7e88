import type { Field } from '../types.js';

/**
 * A mesh as straight simplices, which is all that the rest of the viewer knows. Elements of other kinds are drawn by
 * cutting them into such pieces, with `parents` and `sides` to tell the pieces from the elements.
 */
export interface Drawing {
  dimension: 2 | 3;
  positions: Float64Array;
  /** The vertices of one piece: 4 for tetrahedra, and 3 for triangles, in the plane or in space. */
  width: 3 | 4;
  cells: Uint32Array;
  /** The tag of each piece, or none. */
  cellTags: Int32Array;
  facets: Uint32Array;
  facetTags: Int32Array;
  /** Vertex fields have a record for each of `positions`, cell fields one for each piece. */
  fields: readonly Field[];
  /** The element that each piece belongs to. Without it, each piece is an element. */
  parents?: Uint32Array;
  /** The same for `facets`. */
  facetParents?: Uint32Array;
  /** For each vertex, a bit for each side of its element that it lies on. Without it, every edge is drawn. */
  sides?: Uint8Array;
  /** About how many pieces lie across an element. */
  steps?: number;
}
