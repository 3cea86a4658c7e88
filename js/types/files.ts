import type { Warning } from '../generated/types.js';
import type { CancelOptions } from './job.js';

/** A file format. `sol` is Medit's file of fields; `gmsh` is version 4.1, `gmsh2` 2.2; `vtk` is 4.2, `vtk5` 5.1; `restart` is SU2's. */
export type Format =
  | 'medit'
  | 'sol'
  | 'gmsh'
  | 'gmsh2'
  | 'vtu'
  | 'vtk'
  | 'vtk5'
  | 'su2'
  | 'mfem'
  | 'stl'
  | 'obj'
  | 'ply'
  | 'off'
  | 'abaqus'
  | 'ugrid'
  | 'mapbc'
  | 'node'
  | 'ele'
  | 'face'
  | 'poly'
  | 'freefem'
  | 'restart'
  | 'csv'
  | 'gf';

/** A file's content. A string is the text itself, not a path. In Node a `file:` URL will do, and is the quickest. */
export type FileData = ArrayBufferView | ArrayBuffer | Blob | Response | string | URL;

/** The options of `readMesh`. */
export interface ReadOptions extends CancelOptions {
  /** Whether to turn all elements into straight simplices, as `split` does. */
  split?: boolean;
  /** The array of cell data that holds the tags. In an OBJ file it is `g`, `o` or `usemtl`. */
  tagArray?: string;
  /** The zone to read from an SU2 file that has several, counted from 1. */
  zone?: number;
  /** Whether to take a mesh that lies in a plane of constant x, y or z, up to rounding, as 2D. */
  planar?: boolean;
  /** The mesh's other files, by name: the pieces of a `.pvtu`, a `.mapbc`, the rest of a TetGen mesh, included decks. */
  companions?: Record<string, FileData>;
  /** Hears of what the file holds and the mesh does not. The default is `console.warn`. */
  onWarning?: (warning: Warning) => void;
}

/** The options of `readFields`. */
export interface ReadFieldsOptions extends CancelOptions {
  /** What to call a field that has no name in the file; several are numbered. The default is `metric`. */
  name?: string;
  /** The pieces of a `.pvtu`, by name. */
  companions?: Record<string, FileData>;
  /** Hears of what is left out, and of a file whose vertices lie elsewhere. The default is `console.warn`. */
  onWarning?: (warning: Warning) => void;
}

/** The options of `writeMesh`. */
export interface WriteOptions extends CancelOptions {
  /** Whether to write the format's binary form. That is the default for `meshb`, `solb` and `vtu`. */
  binary?: boolean;
  /** Whether to compress the whole file. That is the default for a name that ends in `.gz`. */
  gzip?: boolean;
  /** The names of the fields to write. The default is all. */
  fields?: readonly string[];
  /** Hears of what the mesh holds and the format cannot. The default is `console.warn`. */
  onWarning?: (warning: Warning) => void;
}
