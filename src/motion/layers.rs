//! Cells that keep their connections: boundary layers that no metric describes, and other elements than simplices.
//!
//! Swaps and smoothing would undo thin layers in a mesh with no metric. Nor can tensors at the vertices describe a very
//! thin layer on a curved wall, since it turns by far more than its aspect ratio within one cell. So the cells of such
//! layers only follow elasticity, and their quality is that of their change of shape.

use super::quality::quality;
use super::stage::{Stage, corners};
use crate::check::Hybrid;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::simplex;

/// Slivers come singly; in a layer, every cell round a vertex is worse than this.
const STRETCHED: f32 = 4.0;
/// From there the layer reaches as far as every cell is worse than this.
const FRINGE: f32 = 2.0;

pub(super) struct Layers<const D: usize> {
    /// The vertices of stretched layers, whose cells are all held.
    inside: Vec<bool>,
    /// The vertices of other elements than simplices. A cell that has only such vertices is held.
    in_elements: Vec<bool>,
    /// Where the vertices were when the layers were found.
    origins: Vec<Vector<D>>,
}

impl<const D: usize> Layers<D> {
    /// The elements of a hybrid mesh, whose pieces have these points.
    pub fn of_elements(hybrid: &Hybrid, points: &[Vector<D>]) -> Self {
        let mut in_elements = vec![false; hybrid.mesh.vertex_count()];
        hybrid.corners.iter().for_each(|&vertex| in_elements[vertex as usize] = true);
        in_elements.resize(points.len(), true);
        Self { inside: vec![false; points.len()], in_elements, origins: points.to_vec() }
    }

    pub fn are_stretched(&self) -> bool {
        self.inside.contains(&true)
    }

    /// The layers of a stage that has only its elements yet, if they hold at least 1 % of its vertices.
    pub fn find(stage: &Stage<D>) -> Option<Self> {
        let qualities = stage.gauge.all_after(&stage.mesh.cells, &stage.points, &stage.points);
        let is_among = |vertex: u32, bound: f32| {
            let ball = stage.balls.of(vertex);
            ball.len() > D && ball.iter().all(|&cell| qualities[cell as usize] > bound)
        };
        let mut pending: Vec<u32> = stage.order.iter().copied().filter(|&vertex| is_among(vertex, STRETCHED)).collect();
        if 100 * pending.len() < stage.points.len() {
            return None;
        }
        let mut inside = vec![false; stage.points.len()];
        while let Some(vertex) = pending.pop() {
            if !inside[vertex as usize] && is_among(vertex, FRINGE) {
                inside[vertex as usize] = true;
                pending.extend(stage.balls.of(vertex).iter().flat_map(|&cell| stage.mesh.cell::<D>(cell as usize)));
            }
        }
        let in_elements =
            stage.gauge.layers.as_ref().map_or_else(|| vec![false; inside.len()], |own| own.in_elements.clone());
        Some(Self { inside, in_elements, origins: stage.points.clone() })
    }

    /// No swap removes such a cell, or creates one.
    #[inline]
    pub fn hold(&self, cell: &[u32]) -> bool {
        cell[..=D].iter().any(|&vertex| self.inside[vertex as usize])
            || cell[..=D].iter().all(|&vertex| self.in_elements[vertex as usize])
    }

    /// The quality that a regular cell would have if it were deformed as this one is.
    #[inline(never)]
    pub fn quality(&self, cell: &[u32], points: &[Vector<D>; 4]) -> f64 {
        let origins = corners(&self.origins, cell);
        let gradients = simplex::shape_gradients(&origins);
        let image =
            |axis: usize| (1..=D).fold(Vector::ZERO, |sum, at| sum + (points[at] - points[0]) * gradients[at][axis]);
        let stretch = (0..D).map(|axis| image(axis).norm_squared()).sum::<f64>() / D as f64;
        let (lengths, regular) = (Tensor::<D>::COMPONENTS as f64, quality::<D>(Tensor::<D>::COMPONENTS as f64, 1.0));
        quality::<D>(lengths * stretch, regular * simplex::determinant(points) / simplex::determinant(&origins))
    }
}
