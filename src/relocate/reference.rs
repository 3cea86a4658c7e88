//! The mesh from which all displacements count.

use super::RelocateOptions;
use super::order::Order;
use super::relaxation::{Laplacian, Relaxation};
use crate::check::{Hybrid, Prepared, prepare_pieces};
use crate::geometry::{self, FIXED, Geometry};
use crate::linalg::Vector;
use crate::mesh::topology::{FacetTree, Incidence, Neighbours, simplex};
use crate::{Mesh, Result, Warning};
use std::sync::Arc;

pub(super) struct Reference {
    /// The checked input, with its vertices on their exact shapes.
    pub mesh: Mesh,
    pub balls: Incidence,
    pub neighbours: Neighbours,
    pub warnings: Vec<Warning>,
    /// The input's boundary.
    pub boundary: Arc<geometry::Reference>,
    /// If the input has other elements than simplices, `mesh` holds their pieces, and `joined` the elements.
    pub hybrid: Option<Hybrid>,
    joined: Option<Mesh>,
}

impl Reference {
    /// Checks a mesh, and sets up its equations.
    pub fn new<const D: usize>(mesh: &Mesh, options: &RelocateOptions) -> Result<(Self, Box<dyn Relaxation>)> {
        let (Prepared { mesh, balls, neighbours, mut warnings }, hybrid) = prepare_pieces::<D>(mesh)?;
        mesh.check_periodic()?;
        let (mut mesh, fixed) = (mesh.into_owned(), &options.fixed);
        let (fixed, solid) = (mesh.find_facet_tags(fixed, "fixed")?, mesh.cell_count());
        // The limiter takes the corners of other elements than simplices for further cells.
        let mut cover = hybrid.as_ref().map(|hybrid| {
            let cover = Mesh { cells: [&mesh.cells[..], &hybrid.corners].concat(), ..mesh.clone() };
            (Incidence::of_cells(&cover), cover)
        });
        let (watched_balls, watched) = cover.as_ref().map_or((&balls, &mesh), |cover| (&cover.0, &cover.1));
        let (geometry, order) = crate::parallel::join(
            || Geometry::new(&mesh, &balls, &options.geometry, None),
            || Order::new::<D>(watched, watched_balls),
        );
        let mut geometry = geometry?;
        for (facet, tag) in mesh.facets.chunks_exact(D).zip(&mesh.facet_tags) {
            if !options.slide || fixed.contains(tag) {
                facet.iter().for_each(|&vertex| geometry.vertex_features[vertex as usize] = FIXED);
            }
        }
        if !options.slide {
            mesh.edges.iter().for_each(|&vertex| geometry.vertex_features[vertex as usize] = FIXED);
        }
        let (watched_balls, watched) = cover.as_mut().map_or((&balls, &mut mesh), |cover| (&cover.0, &mut cover.1));
        warnings.extend(snap::<D>(watched, watched_balls, &mut geometry));
        let (boundary, min_volume) = (geometry.reference.clone(), options.limiter.then_some(options.min_volume));
        let relaxation = Box::new(Laplacian::<D>::new(watched, watched_balls, solid, geometry, order, min_volume));
        cover.into_iter().for_each(|cover| mesh.positions = cover.1.positions);
        let joined = hybrid.as_ref().map(|hybrid| hybrid.join::<D>(&mesh));
        Ok((Self { mesh, balls, neighbours, warnings, boundary, hybrid, joined }, relaxation))
    }

    /// The reference mesh in the caller's elements.
    pub fn whole(&self) -> &Mesh {
        self.joined.as_ref().unwrap_or(&self.mesh)
    }

    /// Measures the boundary with the vertices at `positions`.
    pub fn judge(&self, positions: &[f64]) -> geometry::Verdict {
        let dimension = self.mesh.dimension;
        let point = |vertex: u32| {
            Vector(std::array::from_fn(|axis| {
                if axis < dimension { positions[vertex as usize * dimension + axis] } else { 0.0 }
            }))
        };
        self.boundary.judge_moved(|| FacetTree::of(&self.mesh.facets, dimension, point))
    }

    /// The bare mesh with its vertices at `positions`. It is built in `room`, which keeps the cells for next time.
    pub fn moved<'a>(&self, positions: &[f64], room: &'a mut Option<Mesh>) -> &'a Mesh {
        let mesh = room.get_or_insert_with(|| Mesh::new(self.mesh.dimension, Vec::new(), self.mesh.cells.clone()));
        positions.clone_into(&mut mesh.positions);
        mesh
    }
}

/// Puts the vertices that slide on their exact shapes, and fixes those that would fold a cell.
fn snap<const D: usize>(mesh: &mut Mesh, balls: &Incidence, geometry: &mut Geometry) -> Option<Warning> {
    let mut stranded = Vec::new();
    let place = |mesh: &mut Mesh, vertex: u32, point: &[f64]| {
        mesh.positions[vertex as usize * D..][..D].copy_from_slice(&point[..D]);
    };
    for &(vertex, target) in &geometry.snapped {
        let (feature, start) = (&mut geometry.vertex_features[vertex as usize], mesh.point::<D>(vertex));
        if *feature == FIXED {
            continue;
        }
        place(mesh, vertex, &target.0);
        let is_folded = |&cell: &u32| simplex::orientation(&mesh.points::<D>(mesh.cell::<D>(cell as usize))) <= 0.0;
        if balls.of(vertex).iter().any(is_folded) {
            place(mesh, vertex, &start.0);
            *feature = FIXED;
            stranded.push(vertex);
        }
    }
    let first = stranded.first()?;
    let message = format!(
        "{} vertices, the first being {first}, stay where they are: their exact shape lies beyond their cells.",
        stranded.len()
    );
    Some(Warning::new("OFF_SHAPE", message).at_point(&mesh.point::<D>(*first).0))
}
