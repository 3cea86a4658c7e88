//! The intersection in time: one error Hessian that covers a field at all instants of a period.

use crate::Field;
use crate::adapt::indexed::Indexed;
use crate::expr::range;
use crate::linalg::{Eigen, Tensor, Vector};
use crate::mesh::topology::Bounds;
use crate::metric::ErrorGoal;
use crate::metric::error_hessian::ErrorHessian;
use crate::metric::recovery::Patch;
use crate::parallel::*;

/// Curvature this far below a field's range over the domain's size squared counts as none.
const FLOOR: f64 = 1e-6;
/// A Hessian that exceeds the envelope by less than this factor leaves it as it is.
const SLACK: f64 = 1.05;

/// A wave that runs out of the fine part of its mesh is smeared, so in a mean the last instant counts this many times.
const LAST_WEIGHT: f64 = 4.0;

/// Which error the Hessians stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cover {
    /// That of each instant.
    Each,
    /// Their mean, but for a factor. That will do under a budget of vertices.
    Mean,
}

/// An error Hessian for each component of a vertex field, from its values at several instants. A constant field has none.
///
/// The Hessians are intersected before they are scaled, so that a further instant costs little.
pub(super) fn error_hessians<const D: usize>(
    on: &Indexed<D>,
    instants: &[&Field],
    goal: &ErrorGoal,
    cover: Cover,
) -> Vec<ErrorHessian<D>> {
    let components = instants.first().map_or(0, |field| field.components);
    let (mut widest, mut largest) = (0.0_f64, 0.0_f64);
    for (field, component) in instants.iter().flat_map(|field| (0..components).map(move |index| (field, index))) {
        let [low, high] = range(&field.component(component));
        (widest, largest) = (widest.max(high - low), largest.max(high).max(-low));
    }
    if widest <= 1e-12 * largest {
        return Vec::new();
    }
    let (recoverer, floor) = (on.recoverer(), FLOOR / Bounds::<D>::of_mesh(&on.mesh).diagonal().powi(2));
    let flattest = if goal.isotropic { 1.0 } else { goal.max_aspect_ratio.powi(-2) };
    let error_hessian = |component: usize| {
        let values: Vec<Vec<f64>> = instants.iter().map(|field| field.component(component)).collect();
        let at_vertex = |(patch, hessians): &mut (Patch<D>, Vec<Tensor<D>>), vertex: u32| {
            recoverer.weigh(vertex, goal.recovery, patch);
            hessians.clear();
            hessians.extend(values.iter().map(|values| patch.hessian(values) * (1.0 / widest)));
            if cover == Cover::Mean {
                let rise = (LAST_WEIGHT - 1.0) / (hessians.len() - 1).max(1) as f64;
                let weighted =
                    |(hessian, at): (Tensor<D>, u32)| hessian.map_eigenvalues(f64::abs) * (1.0 + rise * f64::from(at));
                let total = hessians.drain(..).zip(0..).map(weighted).fold(Tensor::ZERO, |total, term| total + term);
                hessians.push(total);
            }
            let eigen = envelope(hessians, floor, flattest);
            Eigen { values: eigen.values.map(|value| libm::log(value.max(floor))), ..eigen }
        };
        let vertices = (0..on.mesh.vertex_count() as u32).into_par_iter().with_min_len(512);
        let scratch = || (Patch::new(), Vec::with_capacity(values.len()));
        ErrorHessian { tensors: vertices.map_init(scratch, at_vertex).gather(), range: widest }
    };
    (0..components).map(error_hessian).collect()
}

/// A tensor that bounds each Hessian's curvature in every direction. It starts from the strongest, which covers most
/// of the others. Its eigenvalues are at least `floor`, and `flattest` times the strongest's largest.
fn envelope<const D: usize>(hessians: &[Tensor<D>], floor: f64, flattest: f64) -> Eigen<D> {
    let stronger = |best: (f64, Tensor<D>), next: &Tensor<D>| {
        let strength = next.contract(next);
        if strength > best.0 { (strength, *next) } else { best }
    };
    let first = hessians.iter().fold((0.0, Tensor::ZERO), stronger).1.eigen();
    let largest = |eigen: &Eigen<D>| eigen.values.iter().fold(floor, |most, value| value.abs().max(most));
    let least = (largest(&first) * flattest).max(floor);
    let mut envelope = Eigen { values: first.values.map(|value| value.abs().max(least)), ..first }.map(|value| value);
    for hessian in hessians {
        if (envelope * SLACK - *hessian).is_positive_definite() && (envelope * SLACK + *hessian).is_positive_definite()
        {
            continue;
        }
        if flattest == 1.0 {
            envelope = Tensor::isotropic(largest(&hessian.eigen()));
        } else if let Some(axes) = envelope.whitening() {
            // Simultaneous reduction: in these axes the envelope is the identity.
            let (images, duals) = (axes.map(|axis| hessian.apply(axis)), axes.map(|axis| envelope.apply(axis)));
            let reduced = Tensor::<D>::from_entries(|row, column| axes[row].dot(images[column])).eigen();
            for (value, vector) in reduced.values.iter().zip(reduced.vectors).filter(|(value, _)| value.abs() > 1.0) {
                let direction = (0..D).fold(Vector::ZERO, |total, axis| total + duals[axis] * vector[axis]);
                envelope += Tensor::outer(direction) * (value.abs() - 1.0);
            }
        }
    }
    envelope.eigen()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_envelope_bounds_every_hessian_tightly() {
        let hessians = [[4.0, 0.0, 0.0], [0.0, 0.0, -9.0], [1.0, 3.0, -1.0]].map(|own| Tensor::<2>::from_slice(&own));
        let crossed = envelope(&hessians[..2], 1e-9, 1e-6).map(|value| value);
        assert!((crossed - Tensor::from_slice(&[4.0, 0.0, 9.0])).norm() < 1e-9);
        for flattest in [1.0, 1e-6] {
            let bound = envelope(&hessians, 1e-9, flattest).map(|value| value * SLACK);
            for direction in (-20..=20).map(|rise| Vector([4.0, f64::from(rise)])) {
                assert!(hessians.iter().all(|own| own.quadratic(direction).abs() <= bound.quadratic(direction)));
            }
        }
    }
}
