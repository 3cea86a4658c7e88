//! The gate for jobs that keep quadrilaterals, prisms, pyramids and hexahedra, but compute on simplices.
//!
//! Such a job works on the *pieces* that [`Mesh::split`] cuts the elements into, and puts the elements together again at
//! the end. Positive pieces do not make an element valid, so it also watches the simplex at each of their corners.

use super::problem::{Entity, enumerate};
use super::{Prepared, jacobian, key, prepare, prepare_blocks};
use crate::bounds::{BoundMethod, Bounder, Goal, Workspace};
use crate::linalg::{Vector, fold_chunks};
use crate::mesh::ElementKind::{self, *};
use crate::mesh::topology::simplex;
use crate::mesh::{Elements, pick_records};
use crate::metric::Distribution;
use crate::{Error, ErrorCode, Field, FieldLocation, Mesh, Result};
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

/// A straight mesh with other elements than simplices, and how its pieces belong to them.
pub(crate) struct Hybrid {
    /// The repaired input without its fields. The pieces have its vertices, and after them the centres.
    pub mesh: Mesh,
    /// The cell of `mesh` that each piece comes from, in rising order.
    pub parents: Vec<u32>,
    /// The vertices of the simplex at each corner of the elements that are no simplices.
    pub corners: Vec<u32>,
    /// The cell of each of those.
    pub owners: Vec<u32>,
    /// The corners of each solid that is too warped to be cut without a vertex at its centre.
    centres: Vec<Vec<u32>>,
    /// For each triangle among the facets in space, its number among the pieces' facets.
    triangles: Vec<Option<u32>>,
}

/// Like [`prepare`], which a mesh of simplices simply passes through. Of a hybrid mesh, the pieces are prepared.
pub(crate) fn prepare_pieces<const D: usize>(input: &Mesh) -> Result<(Prepared<'_>, Option<Hybrid>)> {
    if input.order() > 1 || input.blocks.iter().all(|block| block.kind.is_simplex()) {
        return Ok((prepare::<D>(input)?, None));
    }
    let (mut mesh, warnings) = prepare_blocks(input)?;
    let (pieces, parents) = mesh.clone().into_pieces(&[]);
    mesh.fields.clear();
    let (mut corners, mut owners) = (Vec::new(), Vec::new());
    for (block, cells) in cell_blocks(&mesh) {
        for (element, cell) in block.iter().zip(cells) {
            let slots = corner_slots(block.kind);
            corners.extend(slots.iter().flat_map(|slots| &slots[..=D]).map(|&slot| element[slot]));
            owners.resize(owners.len() + slots.len(), cell);
        }
    }
    let mut centres = vec![Vec::new(); pieces.vertex_count() - mesh.vertex_count()];
    for (piece, &parent) in pieces.cells.chunks_exact(D + 1).zip(&parents) {
        if let Some(centre) = (piece[D] as usize).checked_sub(mesh.vertex_count()).filter(|&at| centres[at].is_empty())
        {
            let (block, cells) =
                cell_blocks(&mesh).find(|block| block.1.contains(&parent)).expect("a parent is a cell");
            centres[centre] = block.element((parent - cells.start) as usize).to_vec();
        }
    }
    let mut hybrid = Hybrid { mesh, parents, corners, owners, centres, triangles: Vec::new() };
    if let faulty @ [first, ..] = &hybrid.invalid::<D>(&pieces.cells, &pieces.positions)[..] {
        let message = format!(
            "Cells are inverted, flat at a corner, or too warped to be cut into simplices: {}. Untangle them with \
             `optimize`; if they are only flat at a corner, `split` the mesh first (`--split`).",
            enumerate(Entity::Cell, faulty)
        );
        return Err(Error::new(ErrorCode::InvalidMesh, message).at_cell(*first as usize));
    }
    let Prepared { mesh: pieces, balls, neighbours, .. } =
        prepare::<D>(&pieces).map_err(|error| hybrid.blame(error))?;
    if D == 3 {
        let numbers: HashMap<_, _> = pieces.facets.chunks_exact(D).map(key).zip(0..).collect();
        let triangles = hybrid.mesh.blocks.iter().filter(|block| block.kind == Triangle);
        let facets = triangles.flat_map(|block| block.nodes.chunks_exact(D));
        hybrid.triangles = facets.map(|facet| numbers.get(&key(facet)).copied()).collect();
    }
    Ok((Prepared { mesh: Cow::Owned(pieces.into_owned()), balls, neighbours, warnings }, Some(hybrid)))
}

/// Each block of cells, with the numbers of its elements.
fn cell_blocks(mesh: &Mesh) -> impl Iterator<Item = (Elements<'_>, Range<u32>)> {
    mesh.elements(mesh.dimension).into_iter().scan(0, |next, block| {
        let first = std::mem::replace(next, *next + block.count() as u32);
        Some((block, first..*next))
    })
}

/// Each corner with its neighbours along the edges, as a positive simplex. Its determinant is the Jacobian's there.
fn corner_slots(kind: ElementKind) -> &'static [[usize; 4]] {
    const LOWER: [[usize; 4]; 4] = [[0, 1, 3, 4], [1, 2, 0, 4], [2, 3, 1, 4], [3, 0, 2, 4]];
    match kind {
        Quadrilateral | Pyramid => &LOWER,
        Prism => &[[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]],
        Hexahedron => &[
            [0, 1, 3, 4],
            [1, 2, 0, 5],
            [2, 3, 1, 6],
            [3, 0, 2, 7],
            [4, 7, 5, 0],
            [5, 4, 6, 1],
            [6, 5, 7, 2],
            [7, 6, 4, 3],
        ],
        _ => &[],
    }
}

impl Hybrid {
    /// An error in the pieces, as one in the elements.
    fn blame(&self, error: Error) -> Error {
        let blamed = Error::new(error.code, format!("Counting the simplices that `split` makes of the mesh: {error}"));
        error.place.cell.iter().fold(blamed, |blamed, &piece| blamed.at_cell(self.parents[piece] as usize))
    }

    /// The cells with a piece or a corner that is not positive, or a fold inside, in rising order.
    pub fn invalid<const D: usize>(&self, pieces: &[u32], positions: &[f64]) -> Vec<u32> {
        let mut cells = self.folded(positions);
        for (simplices, parents) in [(pieces, &self.parents), (&self.corners, &self.owners)] {
            let is_flat = |index: &usize| {
                let point =
                    |slot: usize| Vector::from_slice(&positions[simplices[index * (D + 1) + slot] as usize * D..]);
                simplex::orientation::<D>(&std::array::from_fn(|slot| point(slot.min(D)))) <= 0.0
            };
            let part = |range: Range<usize>| Vec::from_iter(range.filter(is_flat).map(|index| parents[index]));
            fold_chunks(parents.len(), part, (), |(), part| cells.extend(part));
        }
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// The hexahedra that are not proved positive throughout: one can fold inside while its corners are sound.
    pub fn folded(&self, positions: &[f64]) -> Vec<u32> {
        let (mut folded, slots) = (Vec::new(), Hexahedron.slots(1, &Hexahedron.sorted_lattice(1)));
        let goal = Goal { method: BoundMethod::Both, enough: 0.0, tolerance: 1e-3, splits: 200 };
        for (block, cells) in cell_blocks(&self.mesh).filter(|block| block.0.kind == Hexahedron) {
            let bounder = Bounder::of(Hexahedron, 1).expect("hexahedra have bounds");
            let part = |range: Range<usize>| {
                let mut work = Workspace::default();
                let is_folded = |&index: &usize| {
                    let nodes: [u32; 8] = std::array::from_fn(|slot| block.element(index)[slots[slot]]);
                    bounder.load(positions, &nodes, &mut work);
                    bounder.least(goal, &mut work).lower <= 0.0
                };
                Vec::from_iter(range.filter(is_folded).map(|index| cells.start + index as u32))
            };
            fold_chunks(block.count(), part, (), |(), part| folded.extend(part));
        }
        folded
    }

    /// The numbers of the pieces of a cell.
    pub fn pieces_of(&self, cell: u32) -> Range<usize> {
        self.parents.partition_point(|&parent| parent < cell)..self.parents.partition_point(|&parent| parent <= cell)
    }

    /// Each block of cells, with the numbers of its pieces.
    fn blocks(&self) -> impl Iterator<Item = (Elements<'_>, Range<usize>)> {
        let start = |cell: u32| self.pieces_of(cell).start;
        cell_blocks(&self.mesh).map(move |(block, cells)| (block, start(cells.start)..start(cells.end)))
    }

    /// The pieces of each cell of [`Self::join`]. Swaps may have made several simplices of one.
    fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.blocks().flat_map(|(block, pieces)| {
            let runs = self.parents[pieces.clone()].chunk_by(move |a, b| a == b && !block.kind.is_simplex());
            runs.scan(pieces.start, |next, run| Some(std::mem::replace(next, *next + run.len())..*next))
        })
    }

    /// The number of cells in [`Self::join`].
    pub fn cell_count(&self) -> usize {
        self.blocks().map(|(block, pieces)| if block.kind.is_simplex() { pieces.len() } else { block.count() }).sum()
    }

    /// For each piece, the cell of [`Self::join`] that it lies in.
    pub fn numbers(&self) -> Vec<u32> {
        self.runs().zip(0..).flat_map(|(run, cell)| run.map(move |_| cell)).collect()
    }

    /// A field of the input's vertices or cells, on the pieces.
    pub fn on_pieces(&self, field: &Field) -> Field {
        let (width, mut values) = (field.components, field.values.clone());
        if field.location == FieldLocation::Cell {
            values = pick_records(&values, width, &self.parents);
        } else {
            for (corners, component) in self.centres.iter().flat_map(|at| (0..width).map(move |part| (at, part))) {
                let total: f64 = corners.iter().map(|&at| field.values[at as usize * width + component]).sum();
                values.push(total / corners.len() as f64);
            }
        }
        Field { name: field.name.clone(), values, ..*field }
    }

    /// Gives each centre the mean of its solid's corners.
    pub fn centre<T>(&self, records: &mut [T])
    where
        T: Copy + std::ops::Add<Output = T> + std::ops::Mul<f64, Output = T>,
    {
        for (corners, centre) in self.centres.iter().zip(self.mesh.vertex_count()..) {
            let total = corners[1..].iter().fold(records[corners[0] as usize], |sum, &at| sum + records[at as usize]);
            records[centre] = total * (1.0 / corners.len() as f64);
        }
    }

    /// A field of the pieces on the elements. Each takes the `mean` of its pieces' values, or else its largest piece's.
    pub fn field<const D: usize>(&self, pieces: &Mesh, field: &Field, mean: bool) -> Field {
        let (width, name) = (field.components, field.name.clone());
        if field.location == FieldLocation::Vertex {
            return Field { name, values: field.values[..self.mesh.vertex_count() * width].to_vec(), ..*field };
        }
        let volume = |piece: usize| simplex::volume::<D>(&pieces.points(pieces.cell::<D>(piece)));
        let mut values = Vec::new();
        for run in self.runs() {
            let largest = run.clone().max_by(|&a, &b| volume(a).total_cmp(&volume(b))).unwrap_or(run.start);
            let total: f64 = run.clone().map(volume).sum();
            values.extend((0..width).map(|component| {
                let value = |piece: usize| field.values[piece * width + component];
                let rises = run.clone().map(|piece| volume(piece) * (value(piece) - value(largest)));
                if mean { value(largest) + rises.sum::<f64>() / total } else { value(largest) }
            }));
        }
        Field { name, values, ..*field }
    }

    /// The elements, with the positions, the simplices and the fields that the pieces have now.
    pub fn join<const D: usize>(&self, pieces: &Mesh) -> Mesh {
        let mut mesh = self.mesh.clone();
        mesh.positions.copy_from_slice(&pieces.positions[..self.mesh.positions.len()]);
        mesh.fields = pieces.fields.iter().map(|field| self.field::<D>(pieces, field, false)).collect();
        // The cells' blocks come first.
        for (block, (_, range)) in mesh.blocks.iter_mut().zip(self.blocks()).filter(|pair| pair.0.kind.is_simplex()) {
            block.nodes = pieces.cells[range.start * (D + 1)..range.end * (D + 1)].to_vec();
            block.tags = pieces.cell_tags[range].to_vec();
        }
        let triangles = mesh.blocks.iter_mut().filter(|block| block.kind == Triangle);
        for (facet, number) in triangles.flat_map(|block| block.nodes.chunks_exact_mut(3)).zip(&self.triangles) {
            number.iter().for_each(|&number| facet.copy_from_slice(pieces.facet::<D>(number as usize)));
        }
        mesh.required.cells = pick_records(&self.numbers(), 1, &pieces.required.cells);
        mesh.required.cells.dedup();
        mesh
    }

    /// The qualities of a joined mesh's cells, as `check` gives them.
    pub fn qualities(joined: &Mesh) -> Distribution {
        Distribution::of_ratios(&jacobian::qualities(joined, joined.dimension))
    }
}
