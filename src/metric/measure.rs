//! Edge length and element quality in a metric, as the UGAWG benchmark defines them.

use crate::linalg::{Number, Tensor, Vector, cube_root};
use crate::mesh::topology::simplex;

/// The shortest and longest edge of a unit mesh.
pub(crate) const UNIT_RANGE: [f64; 2] = [std::f64::consts::FRAC_1_SQRT_2, std::f64::consts::SQRT_2];

/// The area or volume of the regular simplex with unit edges.
pub(crate) fn unit_volume<const D: usize>() -> f64 {
    if D == 2 { 3.0_f64.sqrt() / 4.0 } else { 2.0_f64.sqrt() / 12.0 }
}

/// The length of an edge along which the size varies geometrically between the metrics at its ends.
#[inline]
pub(crate) fn edge_length<const D: usize>(edge: Vector<D>, start: &Tensor<D>, end: &Tensor<D>) -> f64 {
    let (a, b) = (start.quadratic(edge).sqrt(), end.quadratic(edge).sqrt());
    if (a - b).abs() <= 1e-5 * a { 0.5 * (a + b) } else { (a - b) / libm::log(a / b) }
}

/// The sum of a simplex's squared edge lengths in one metric.
#[inline(always)]
pub(crate) fn squared_lengths<const D: usize>(points: &[Vector<D>; 4], metric: &Tensor<D>) -> f64 {
    let (mut spokes, mut total) = (Vector::ZERO, 0.0);
    for corner in 1..=D {
        let spoke = points[corner] - points[0];
        spokes += spoke;
        total += metric.quadratic(spoke);
    }
    (D + 1) as f64 * total - metric.quadratic(spokes)
}

/// The squared determinant of the regular simplex whose squared edge lengths have this sum. Over a simplex's own squared
/// determinant, it is the mean ratio to the power `-D`, from which every measure of a simplex's quality comes.
#[inline(always)]
pub(crate) fn regular_squared_determinant<const D: usize, T: Number>(lengths: T) -> T {
    if D == 2 { lengths * lengths * (1.0 / 12.0) } else { lengths * lengths * (lengths * (1.0 / 432.0)) }
}

/// The mean ratio: 1 for a regular simplex, 0 for a flat one, negative for an inverted one. For a cell of a mesh,
/// `metric` is that of the corner with the largest determinant.
pub(crate) fn mean_ratio<const D: usize>(points: &[Vector<D>; 4], metric: &Tensor<D>) -> f64 {
    let regular = regular_squared_determinant::<D, _>(squared_lengths(points, metric)).sqrt();
    let share = simplex::determinant(points) * metric.determinant().sqrt() / regular;
    match regular > 0.0 {
        true if D == 2 => share,
        true => cube_root(share * share.abs()),
        false => 0.0,
    }
}
