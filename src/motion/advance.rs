//! One step of a stage: swaps, smoothing, the proof of validity, and the move.

use super::Swaps;
use super::quality::Survey;
use super::reconnect::Reconnection;
use super::smooth::smooth;
use super::stage::{Stage, corners};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::simplex;
use crate::parallel::*;

/// A step that is worked out but not yet taken.
pub(super) struct Trial<const D: usize> {
    pub end: Vec<Vector<D>>,
    pub survey: Survey,
    planned: Vec<Vector<D>>,
    pub reconnection: Reconnection,
    settled_vertices: Vec<f32>,
}

impl<const D: usize> Stage<D> {
    /// `reach`, from 0 to 1, scales how far smoothing may move a vertex.
    pub fn attempt(&self, mut planned: Vec<Vector<D>>, may_swap: bool, reach: f64) -> Trial<D> {
        self.confine_all(&mut planned);
        self.hybrid.iter().for_each(|hybrid| hybrid.centre(&mut planned));
        let reconnection = Reconnection::new(self, &planned, may_swap);
        let (mut end, mut settled_vertices) = (planned.clone(), self.settled_vertices.clone());
        if reach > 0.0 {
            smooth(self, &reconnection, &mut end, &mut settled_vertices, 0.5 * reach.min(1.0));
        }
        let corrected: Vec<bool> = end.iter().zip(&planned).map(|(end, planned)| end != planned).collect();
        let measure = |end: &[Vector<D>]| {
            self.gauge.survey(&reconnection.cells, &reconnection.qualities, &corrected, [&self.points, end])
        };
        let mut survey = measure(&end);
        // Threads that smooth two corners of one cell do not see each other. Where that did harm, it is undone.
        for _ in 0..4 {
            if survey.worst <= 1.3 * f64::from(reconnection.qualities[survey.worst_cell]).max(self.survey.worst) {
                break;
            }
            for &vertex in &reconnection.cells[survey.worst_cell * (D + 1)..][..D + 1] {
                end[vertex as usize] = planned[vertex as usize];
            }
            survey = measure(&end);
        }
        if let Some((worst, piece)) = self.worst_element(&end).filter(|element| element.0 > survey.worst) {
            (survey.worst, survey.worst_cell) = (worst, reconnection.successor(piece));
        }
        Trial { end, survey, planned, reconnection, settled_vertices }
    }

    /// The worst quality at a corner of an element that is no simplex, and a piece of that element.
    fn worst_element(&self, end: &[Vector<D>]) -> Option<(f64, usize)> {
        let hybrid = self.hybrid.as_ref()?;
        let qualities = self.gauge.all_after(&hybrid.corners, &self.points, end);
        let folded = hybrid.folded(&Vec::from_iter(end.iter().flat_map(|point| point.0)));
        let all = qualities.into_iter().zip(&hybrid.owners).chain(folded.iter().map(|cell| (f32::INFINITY, cell)));
        all.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(worst, &cell)| (worst.into(), hybrid.pieces_of(cell).start))
    }

    /// Takes a valid step. Returns its swaps and the worst quality that they made.
    pub fn commit(&mut self, trial: Trial<D>) -> (Swaps, f64) {
        self.settled_vertices = trial.settled_vertices;
        let swaps = trial.reconnection.apply(self);
        if !self.gauge.metric.is_empty() {
            let vertices = (0..self.points.len()).into_par_iter().with_min_len(256);
            let turned = vertices.map(|vertex| self.turned_metric(vertex, &trial.planned)).gather();
            self.gauge.set_metric(turned);
        }
        (self.points, self.survey) = (trial.end, trial.survey);
        self.mesh.positions.as_chunks_mut::<D>().0.iter_mut().zip(&self.points).for_each(|(to, from)| *to = from.0);
        swaps
    }

    /// A vertex keeps its sizes, and their directions follow the material: the finest stays normal to a layer.
    fn turned_metric(&self, vertex: usize, end: &[Vector<D>]) -> Tensor<D> {
        let (metric, mut columns, mut total) = (self.gauge.metric[vertex], [Vector::ZERO; D], 0.0);
        for &cell in self.balls.of(vertex as u32) {
            let cell = self.mesh.cell::<D>(cell as usize);
            let [old, new] = [&self.points[..], end].map(|points| corners(points, cell));
            // The gradient of the way back, times the determinant.
            for corner in 1..=D {
                let normal = simplex::face_normal(&simplex::face_corners::<D>(corner).map(|index| new[index]));
                let back = (old[corner] - new[corner]) - (old[0] - new[0]);
                (0..D).for_each(|axis| columns[axis] += back * normal[axis]);
            }
            total += simplex::determinant(&new);
        }
        if total <= 0.0 || columns == [Vector::ZERO; D] {
            return metric;
        }
        let columns: [Vector<D>; D] = std::array::from_fn(|axis| Vector::axis(axis) + columns[axis] / total);
        let old = metric.eigen();
        let mut new = Tensor::<D>::from_entries(|row, column| columns[row].dot(metric.apply(columns[column]))).eigen();
        let rank = |values: &[f64; D], of: usize| (0..D).filter(|&k| (values[k], k) < (values[of], of)).count();
        new.values = std::array::from_fn(|axis| {
            old.values[(0..D).find(|&k| rank(&old.values, k) == rank(&new.values, axis)).unwrap_or(axis)]
        });
        Some(new.map(|value| value)).filter(Tensor::is_positive_definite).unwrap_or(metric)
    }
}
