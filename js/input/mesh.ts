// Brings a caller's mesh into the full form that src/wasm/mesh.rs reads. What the numbers mean is checked in Rust.
import { MeshwrightError } from '../errors.js';
import type {
  ElementBlock,
  ElementBlockInput,
  ElementKind,
  Field,
  FieldInput,
  FieldKind,
  Mesh,
  MeshInput,
  TagName,
} from '../types.js';
import { toFloats, toIndices, toTags } from './numbers.js';
import { show } from './options.js';

const KINDS: readonly FieldKind[] = ['scalar', 'vector', 'tensor', 'array'];

/** Each kind's dimension, and its nodes at order p. */
const ELEMENTS: Record<ElementKind, [number, (p: number) => number]> = {
  segment: [1, (p) => p + 1],
  triangle: [2, (p) => ((p + 1) * (p + 2)) / 2],
  quadrilateral: [2, (p) => (p + 1) ** 2],
  tetrahedron: [3, (p) => ((p + 1) * (p + 2) * (p + 3)) / 6],
  hexahedron: [3, (p) => (p + 1) ** 3],
  prism: [3, (p) => ((p + 1) ** 2 * (p + 2)) / 2],
  pyramid: [3, (p) => ((p + 1) * (p + 2) * (2 * p + 3)) / 6],
};

type Elements = Pick<Mesh, 'dimension' | 'positions' | 'cells' | 'facets' | 'blocks'>;

const invalidMesh = (message: string) => new MeshwrightError('INVALID_MESH', message);
const invalidField = (message: string) => new MeshwrightError('INVALID_FIELD', message);

function toList<Entry>(list: readonly Entry[] | undefined, name: string): readonly Entry[] {
  if (list === undefined || Array.isArray(list)) return list ?? [];
  throw invalidMesh(`\`${name}\` is ${show(list)}, but must be an array.`);
}

function toTagName(entry: TagName, name: string): TagName {
  const { dimension, tag } = entry ?? {};
  if ([0, 1, 2, 3].includes(dimension) && tag === (tag | 0) && typeof entry.name === 'string') {
    return { dimension, tag, name: entry.name };
  }
  throw invalidMesh(`\`${name}\` must be like { dimension: 1, tag: 3, name: 'inlet' }.`);
}

function toBlock(block: ElementBlockInput, name: string): ElementBlock {
  const { kind, order = 1, nodes, tags = [] } = block ?? {};
  if (!Object.hasOwn(ELEMENTS, kind)) {
    throw invalidMesh(`\`${name}.kind\` is ${show(kind)}, but must be one of: ${Object.keys(ELEMENTS).join(', ')}.`);
  }
  if (order !== (order | 0) || order < 1)
    throw invalidMesh(`\`${name}.order\` is ${show(order)}, but must be a whole number from 1.`);
  return {
    kind,
    order,
    nodes: toIndices(nodes, `\`${name}.nodes\``, 'INVALID_MESH'),
    tags: toTags(tags, `\`${name}.tags\``, 'INVALID_MESH'),
  };
}

/** The elements that a cell field lies on: the cells, or in a surface or outline the facets. */
function countCells({ dimension, cells, facets, blocks = [] }: Elements): number {
  const count = (wanted: number, simplices: Uint32Array) =>
    blocks
      .filter(({ kind }) => ELEMENTS[kind][0] === wanted)
      .reduce(
        (sum, { kind, order, nodes }) => sum + nodes.length / ELEMENTS[kind][1](order),
        simplices.length / (wanted + 1),
      );
  return count(dimension, cells) || count(dimension - 1, facets);
}

/** Completes a field of this mesh. */
export function toField(field: FieldInput, mesh: Elements): Field {
  if (typeof field?.name !== 'string') throw invalidField("A field must be like { name: 'density', values: [...] }.");
  const { name, location = 'vertex' } = field;
  const { dimension } = mesh;
  const label = `The field ${JSON.stringify(name)}`;
  if (location !== 'vertex' && location !== 'cell')
    throw invalidField(`${label} needs the location 'vertex' or 'cell'.`);
  const values = toFloats(field.values, `\`values\` in the field ${JSON.stringify(name)}`, 'INVALID_FIELD');
  const count = Math.floor(location === 'vertex' ? mesh.positions.length / dimension : countCells(mesh));
  const widths = [1, dimension, (dimension * (dimension + 1)) / 2];
  const components = field.components ?? widths[KINDS.indexOf(field.kind ?? 'array')] ?? (values.length / count || 1);
  if (!Number.isInteger(components) || components < 1) {
    const entities = location === 'vertex' ? 'vertices' : 'cells';
    throw invalidField(
      `${label} has ${values.length} numbers. Give equally many for each of the ${count} ${entities}.`,
    );
  }
  const kind = field.kind ?? KINDS[widths.indexOf(components)] ?? 'array';
  if (!KINDS.includes(kind)) throw invalidField(`${label} needs one of the kinds ${KINDS.join(', ')}.`);
  return { name, kind, location, components, values };
}

/** Completes a mesh. It shares the arrays that have the right type already. `name` stands for it in messages. */
export function toMesh(mesh: MeshInput, name = 'mesh'): Mesh {
  if (typeof mesh !== 'object' || mesh === null || !('positions' in mesh)) {
    const wrapped = typeof mesh === 'object' && mesh !== null && 'mesh' in mesh;
    const remedy = wrapped ? 'Give its property `mesh`.' : 'Give an object with `dimension`, `positions` and `cells`.';
    throw invalidMesh(`\`${name}\` is ${show(mesh)}, and no mesh. ${remedy}`);
  }
  const { dimension, required } = mesh;
  if (dimension !== 2 && dimension !== 3)
    throw invalidMesh(`\`${name}.dimension\` is ${show(dimension)}, but must be 2 or 3.`);
  const indices = (list: unknown, key: string) => toIndices(list ?? [], `\`${name}.${key}\``, 'INVALID_MESH');
  const tags = (list: unknown, key: string) => toTags(list ?? [], `\`${name}.${key}\``, 'INVALID_MESH');
  const blocks = toList(mesh.blocks, `${name}.blocks`).map((block, index) =>
    toBlock(block, `${name}.blocks[${index}]`),
  );
  const periodic = toList(mesh.periodic, `${name}.periodic`);
  const core = {
    dimension,
    positions: toFloats(mesh.positions, `\`${name}.positions\``, 'INVALID_MESH'),
    cells: indices(mesh.cells, 'cells'),
    facets: indices(mesh.facets, 'facets'),
    ...(blocks.length > 0 && { blocks }),
  };
  return {
    ...core,
    vertexTags: tags(mesh.vertexTags, 'vertexTags'),
    cellTags: tags(mesh.cellTags, 'cellTags'),
    facetTags: tags(mesh.facetTags, 'facetTags'),
    edges: indices(mesh.edges, 'edges'),
    edgeTags: tags(mesh.edgeTags, 'edgeTags'),
    corners: indices(mesh.corners, 'corners'),
    required: {
      vertices: indices(required?.vertices, 'required.vertices'),
      edges: indices(required?.edges, 'required.edges'),
      facets: indices(required?.facets, 'required.facets'),
      cells: indices(required?.cells, 'required.cells'),
    },
    ...(periodic.length > 0 && { periodic: [...periodic] }),
    tagNames: toList(mesh.tagNames, `${name}.tagNames`).map((entry, index) =>
      toTagName(entry, `${name}.tagNames[${index}]`),
    ),
    fields: toList(mesh.fields, `${name}.fields`).map((field) => toField(field, core)),
  };
}
