//! Brings the fields of a second file into the order of a mesh's vertices and cells.

use super::losses::listed;
use crate::linalg::Vector;
use crate::mesh::pick_records;
use crate::mesh::topology::{Bounds, BoxTree, NONE};
use crate::parallel::*;
use crate::{Error, ErrorCode, Field, FieldLocation, Mesh, Result, Warning};

/// For each vertex and each cell of the mesh, its record in the file.
struct Records {
    vertices: Vec<u32>,
    cells: Option<Vec<u32>>,
}

/// The cells of a mesh, each with its nodes and the number of its corners.
type Cells<'a> = Vec<(&'a [u32], usize)>;

fn cells_of(mesh: &Mesh) -> Cells<'_> {
    let blocks = mesh.elements(mesh.top_dimension());
    blocks.iter().flat_map(|block| block.iter().map(|nodes| (nodes, block.kind.corners().len()))).collect()
}

/// The fields of `file`, which has as much of a mesh as its format holds: nothing, points, or points and cells.
pub(super) fn onto(mesh: &Mesh, mut file: Mesh, warnings: &mut Vec<Warning>) -> Result<Vec<Field>> {
    let mut fields = std::mem::take(&mut file.fields);
    if file.positions.is_empty()
        || fields.is_empty()
        || (file.positions == mesh.positions && cells_of(&file) == cells_of(mesh))
    {
        return Ok(fields);
    }
    let records = Pair::new(mesh, &file).records(warnings)?;
    if records.cells.is_none() {
        let lost: Vec<Field> = fields.extract_if(.., |field| field.location == FieldLocation::Cell).collect();
        let message = format!(
            "The file has the mesh's vertices but other cells, so its cell fields are not read: {}. Carry them over with \
             `transfer`.",
            listed(lost.iter().map(|field| &field.name))
        );
        if fields.is_empty() {
            return Err(Error::new(ErrorCode::InvalidField, message));
        }
        warnings.extend((!lost.is_empty()).then(|| Warning::new("NOT_READ", message)));
    }
    for field in &mut fields {
        let own = records.cells.as_ref().filter(|_| field.location == FieldLocation::Cell);
        field.values = pick_records(&field.values, field.components, own.unwrap_or(&records.vertices));
    }
    Ok(fields)
}

struct Pair<'a> {
    mesh: &'a Mesh,
    file: &'a Mesh,
    cells: [Cells<'a>; 2],
    /// How far rounding to single precision, or to six digits, may have moved a point.
    slack: f64,
}

fn points_of(mesh: &Mesh) -> Vec<Vector<3>> {
    (0..mesh.vertex_count() as u32).map(|vertex| mesh.point_in_space(vertex)).collect()
}

/// For each point, the nearest of the `targets`, of which there must be one.
fn nearest(points: &[Vector<3>], targets: &[Vector<3>]) -> Vec<u32> {
    let tree = BoxTree::new(targets.iter().map(|&target| Bounds::of([target])));
    let find = |&point: &Vector<3>| tree.nearest(point, |target| (targets[target as usize] - point).norm_squared());
    points.par_iter().with_min_len(1024).map(|point| find(point).unwrap_or(0)).gather()
}

impl<'a> Pair<'a> {
    fn new(mesh: &'a Mesh, file: &'a Mesh) -> Self {
        let largest = mesh.positions.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let slack = (1e-5 * largest).min(1e-3 * Bounds::of(points_of(mesh)).diagonal());
        Self { mesh, file, cells: [cells_of(mesh), cells_of(file)], slack }
    }

    fn distance(&self, vertex: u32, record: u32) -> f64 {
        (self.mesh.point_in_space(vertex) - self.file.point_in_space(record)).norm()
    }

    fn records(&self, warnings: &mut Vec<Warning>) -> Result<Records> {
        let count = self.mesh.vertex_count() as u32;
        if count as usize != self.file.vertex_count() {
            return self.by_position();
        }
        let in_order = |cells| Records { vertices: (0..count).collect(), cells };
        if (0..count).all(|vertex| self.distance(vertex, vertex) == 0.0) {
            return Ok(in_order(self.same_cells(true)));
        }
        let moved = (0..count).map(|vertex| self.distance(vertex, vertex)).fold(0.0, f64::max);
        // Cells that are alike only with their corners sorted may be those of a symmetric mesh, numbered backwards.
        let cells = self.same_cells(moved <= self.slack);
        // Rounding may shift a point past its neighbour in a boundary layer, so numbers go first where they fit.
        let is_near = moved <= self.slack;
        if self.cells[0] != self.cells[1] && !(is_near && cells.is_some()) {
            match self.by_position() {
                Err(_) if cells.is_some() || (is_near && self.cells[1].is_empty()) => {}
                result => return result,
            }
        }
        if !is_near {
            let message = format!(
                "The file has the mesh's cells, but its vertices lie up to {moved:.3e} away. Its fields are taken by \
                 number. If they belong to places instead, use `transfer`."
            );
            warnings.push(Warning::new("MESH_MOVED", message));
        }
        Ok(in_order(cells))
    }

    /// The record of each cell, if both meshes join the same vertex numbers into cells. The cells may come in any order,
    /// and with `any_turn` their corners too.
    fn same_cells(&self, any_turn: bool) -> Option<Vec<u32>> {
        let sorted = |cells: &Cells| {
            let key = |&(nodes, corners): &(&[u32], usize)| {
                let mut key = [NONE; 8];
                key[..corners].copy_from_slice(&nodes[..corners]);
                if any_turn {
                    key.sort_unstable();
                }
                key
            };
            let mut keys: Vec<([u32; 8], u32)> = cells.iter().map(key).zip(0..).collect();
            keys.sort_unstable();
            keys
        };
        if self.cells[0].len() != self.cells[1].len() {
            return None;
        }
        let mut records = vec![0; self.cells[0].len()];
        for (own, other) in sorted(&self.cells[0]).into_iter().zip(sorted(&self.cells[1])) {
            records[own.1 as usize] = (own.0 == other.0).then_some(other.1)?;
        }
        Some(records)
    }

    fn by_position(&self) -> Result<Records> {
        let points = [points_of(self.mesh), points_of(self.file)];
        let mut vertices = nearest(&points[0], &points[1]);
        // Solvers drop the vertices that no cell uses, and their values do not matter.
        let mut used = vec![self.cells[0].is_empty(); vertices.len()];
        self.cells[0].iter().flat_map(|cell| cell.0).for_each(|&node| used[node as usize] = true);
        let used = || (0..used.len() as u32).filter(|&vertex| used[vertex as usize]);
        if let Some(vertex) = used().find(|&vertex| self.distance(vertex, vertices[vertex as usize]) > self.slack) {
            return Err(self.mismatch(vertex, "has no point at"));
        }
        let cells = self.cells_by_position(&points, &mut vertices);
        // Two vertices may share a record only where the file has merged them.
        let (mut takers, merged) = (vec![NONE; points[1].len()], points[1].len() < used().count());
        for vertex in used() {
            let earlier = std::mem::replace(&mut takers[vertices[vertex as usize] as usize], vertex);
            if earlier != NONE && !(merged && points[0][earlier as usize] == points[0][vertex as usize]) {
                return Err(self.mismatch(vertex, "has no point that can be told from its neighbours at"));
            }
        }
        Ok(Records { vertices, cells })
    }

    /// The record of each cell, if all have one. The cells then tell apart the `vertices` on two sides of a slit.
    fn cells_by_position(&self, points: &[Vec<Vector<3>>; 2], vertices: &mut [u32]) -> Option<Vec<u32>> {
        if self.cells[1].is_empty() {
            return None;
        }
        let centres = [0, 1].map(|side| {
            let centre = |&(nodes, corners): &(&[u32], usize)| {
                let sum = nodes[..corners].iter().fold(Vector::ZERO, |sum, &node| sum + points[side][node as usize]);
                sum * (1.0 / corners as f64)
            };
            self.cells[side].iter().map(centre).collect::<Vec<_>>()
        });
        let (records, mut refined) = (nearest(&centres[0], &centres[1]), vertices.to_vec());
        for (&(nodes, corners), &record) in self.cells[0].iter().zip(&records) {
            let (others, other_corners) = self.cells[1][record as usize];
            for &node in nodes {
                let gap = |other: u32| self.distance(node, other);
                let twin = others.iter().copied().min_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
                // A file with points for each cell repeats them, up to rounding.
                if corners != other_corners || gap(twin) > gap(vertices[node as usize]) + 1e-2 * self.slack {
                    return None;
                }
                refined[node as usize] = twin;
            }
        }
        vertices.copy_from_slice(&refined);
        Some(records)
    }

    fn mismatch(&self, vertex: u32, fault: &str) -> Error {
        let (ours, theirs) = (self.mesh.vertex_count(), self.file.vertex_count());
        let place = &self.mesh.positions[vertex as usize * self.mesh.dimension..][..self.mesh.dimension];
        let message = format!(
            "The file has {theirs} vertices, and the mesh has {ours}. It {fault} {place:?}, so its fields belong to another \
             mesh. Read that mesh, and carry them over with `transfer`."
        );
        Error::new(ErrorCode::InvalidField, message).at_vertex(vertex as usize).at_point(place)
    }
}
