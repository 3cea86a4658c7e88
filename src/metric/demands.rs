//! What single vertices ask of a metric, whatever else it is made from.

use crate::linalg::{Tensor, Vector};

#[derive(Default)]
pub(crate) struct Demands<const D: usize> {
    /// Whether the metric has one size in all directions, and must stay so.
    pub is_isotropic: bool,
    /// Vertices at which it must be at least as fine as a tensor.
    pub ceilings: Vec<(u32, Tensor<D>)>,
    /// Vertices at which it must be its own mirror image in the plane with a unit normal.
    pub mirrors: Vec<(u32, Vector<D>)>,
    /// Vertices at which a vector may have at most unit length.
    pub floors: Vec<(u32, Vector<D>)>,
}

impl<const D: usize> Demands<D> {
    pub fn is_empty(&self) -> bool {
        self.ceilings.is_empty() && self.mirrors.is_empty() && self.floors.is_empty()
    }

    /// Meets the ceilings and mirrors. Gradation comes after this.
    pub fn refine(&self, metric: &mut [Tensor<D>]) {
        for (vertex, ceiling) in &self.ceilings {
            let own = &mut metric[*vertex as usize];
            if (*ceiling - *own).is_positive_definite() {
                *own = *ceiling;
            } else if !self.is_isotropic && !(*own - *ceiling).is_positive_definite() {
                *own = own.intersection(ceiling);
            }
        }
        for &(vertex, normal) in self.mirrors.iter().filter(|_| !self.is_isotropic) {
            let (own, reflection) = (metric[vertex as usize], Tensor::isotropic(1.0) - Tensor::outer(normal) * 2.0);
            metric[vertex as usize] = own.intersection(&reflection.sandwich(&own));
        }
    }

    /// Meets the floors, by the least change.
    pub fn coarsen(&self, metric: &mut [Tensor<D>]) {
        for &(vertex, edge) in &self.floors {
            let own = &mut metric[vertex as usize];
            let length = own.quadratic(edge);
            if length > 1.0 {
                let narrowed = *own - Tensor::outer(own.apply(edge)) * ((1.0 - 1.0 / length) / length);
                *own = if self.is_isotropic || !narrowed.is_positive_definite() {
                    *own * (1.0 / length)
                } else {
                    narrowed
                };
            }
        }
    }
}

/// A tensor whose sizes are within limits.
pub(crate) fn clamped<const D: usize>(tensor: Tensor<D>, least: Option<f64>, most: Option<f64>) -> Tensor<D> {
    let (low, high) = (most.map_or(0.0, |size| size.powi(-2)), least.map_or(f64::INFINITY, |size| size.powi(-2)));
    match least.or(most) {
        None => tensor,
        _ if tensor == Tensor::isotropic(tensor.entry(0, 0)) => Tensor::isotropic(tensor.entry(0, 0).clamp(low, high)),
        _ => tensor.map_eigenvalues(|value| value.clamp(low, high)),
    }
}
