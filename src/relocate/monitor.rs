//! The monitor function: equations 2 and 3 of the paper.

use super::stencil::Stencils;
use super::{Monitor, Term};
use crate::linalg::Vector;
use crate::parallel::*;

const CHUNK: usize = 1024;
/// Each term is divided by its maximum, which would blow mere rounding up to a full term. So a change of less than
/// this share of the largest value counts as none,
const FLAT: f64 = 1e-11;
/// and so does a change of less than this share of a gradient, which has single precision.
const STRAIGHT: f64 = 1e-5;

/// The monitor at each vertex, with the room to compute it.
pub(super) struct Weights<const D: usize> {
    pub omega: Vec<f64>,
    gradients: Vec<Vector<D>>,
    /// The squared norms of the gradients and Hessians.
    norms: [Vec<f64>; 2],
}

impl<const D: usize> Weights<D> {
    pub fn new(count: usize) -> Self {
        Self { omega: vec![1.0; count], gradients: vec![Vector::ZERO; count], norms: [0, 1].map(|_| vec![0.0; count]) }
    }

    /// Derivatives are taken on the reference mesh. The values must be finite.
    pub fn update(&mut self, stencils: &Stencils<D>, values: &[f64], monitor: &Monitor) {
        let largest = values.iter().fold(f64::MIN_POSITIVE, |largest, value| greater(largest, value.abs()));
        let (scale, mut peaks) = (1.0 / largest, [0.0; 2]);
        let is_used = |term: Option<Term>| term.is_some_and(|term| term.weight > 0.0);
        if is_used(monitor.gradient) || is_used(monitor.hessian) {
            peaks[0] = self.differentiate(stencils, values, scale);
        }
        if is_used(monitor.hessian) {
            peaks[1] = self.differentiate_again(stencils);
        }
        // A term is its weight times the lesser of 1 and a factor times the squared norm.
        let factors = |term: Option<Term>, peak: f64| match term {
            Some(Term { weight, saturation }) if peak > 0.0 => {
                (weight, 1.0 / (saturation * saturation * peak).max(f64::MIN_POSITIVE))
            }
            _ => (0.0, 0.0),
        };
        let terms =
            [factors(monitor.value, 1.0), factors(monitor.gradient, peaks[0]), factors(monitor.hessian, peaks[1])];
        let norms = &self.norms;
        self.omega.par_chunks_mut(2 * CHUNK).enumerate().share(|(chunk, omegas)| {
            for (omega, vertex) in omegas.iter_mut().zip(chunk * 2 * CHUNK..) {
                let value = values[vertex] * scale;
                let squares = [value * value, norms[0][vertex], norms[1][vertex]];
                let term = |index: usize| terms[index].0 * -greater(-1.0, -terms[index].1 * squares[index]);
                *omega = (1.0 + term(0) + term(1) + term(2)).sqrt();
            }
        });
    }

    /// Returns the largest squared norm.
    fn differentiate(&mut self, stencils: &Stencils<D>, values: &[f64], scale: f64) -> f64 {
        let chunks = self.gradients.par_chunks_mut(CHUNK).zip(self.norms[0].par_chunks_mut(CHUNK));
        let peaks = chunks.enumerate().map(|(chunk, (gradients, norms))| {
            let mut peak = 0.0;
            for ((gradient, norm), vertex) in gradients.iter_mut().zip(norms).zip(chunk * CHUNK..) {
                let (stencil, own, mut total) = (stencils.of(vertex), values[vertex] * scale, Vector::ZERO);
                for (&other, slope) in stencil.neighbours.iter().zip(stencil.slopes) {
                    total += Vector(slope.map(f64::from)) * (values[other as usize] * scale - own);
                }
                *gradient = if total.norm_squared() > FLAT * FLAT { total / stencil.height } else { Vector::ZERO };
                *norm = gradient.norm_squared();
                peak = greater(peak, *norm);
            }
            peak
        });
        peaks.gather().into_iter().fold(0.0, greater)
    }

    /// The Hessian is the gradient of the gradient, in the Frobenius norm. Returns the largest squared norm.
    fn differentiate_again(&mut self, stencils: &Stencils<D>) -> f64 {
        let gradients = &self.gradients;
        let peaks = self.norms[1].par_chunks_mut(CHUNK).enumerate().map(|(chunk, norms)| {
            let mut peak = 0.0;
            for (norm, vertex) in norms.iter_mut().zip(chunk * CHUNK..) {
                let (stencil, own, mut rows) = (stencils.of(vertex), gradients[vertex], [Vector::<D>::ZERO; D]);
                for (&other, slope) in stencil.neighbours.iter().zip(stencil.slopes) {
                    let rise = gradients[other as usize] - own;
                    (0..D).for_each(|axis| rows[axis] += rise * f64::from(slope[axis]));
                }
                let total: f64 = rows.iter().map(|row| row.norm_squared()).sum();
                let is_bent = total > STRAIGHT * STRAIGHT * own.norm_squared();
                *norm = if is_bent { total / (stencil.height * stencil.height) } else { 0.0 };
                peak = greater(peak, *norm);
            }
            peak
        });
        peaks.gather().into_iter().fold(0.0, greater)
    }
}

/// Quicker than `f64::max`, which must mind NaN.
#[inline(always)]
fn greater(first: f64, second: f64) -> f64 {
    if second > first { second } else { first }
}
