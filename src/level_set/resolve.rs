//! The sizes that a mesh needs before a formula's level set can be cut into it.

use super::implicit::{Implicit, Point};
use crate::linalg::{Tensor, Vector};
use crate::metric::{METRIC_FIELD, Metric};
use crate::parallel::*;
use crate::remesh::RemeshOptions;
use crate::remesh::graded::UNIT_TURN;
use crate::{Field, Mesh};

/// With no tolerance given, the angle through which the level set may turn along an edge. A wire then keeps its volume
/// to about 1 %, as on other boundaries.
const TURN: f64 = 0.25;
/// The default tolerance, as a share of the domain's size.
const TOLERANCE: f64 = 0.005;
/// In tolerances: the least size for a crease or a thin sheet, which no size might resolve, and for a smooth bend.
const FLOORS: [f64; 2] = [2.0, 0.2];
/// A size is left alone within this factor of the one wanted, and lowered by at most the second at a time.
const SLACK: f64 = 1.25;
const MOST_REFINEMENT: f64 = 4.0;

pub(super) struct Resolution<'a> {
    level: &'a Implicit,
    pub tolerance: f64,
    turn: f64,
    least: f64,
}

/// The tolerance of a level set in a domain of this size.
pub(super) fn tolerance(options: &RemeshOptions, extent: f64) -> f64 {
    options.tolerance.unwrap_or(TOLERANCE * extent)
}

/// A record of a field of sizes or tensors, in space.
fn tensor_at(metric: &Field, vertex: usize) -> Tensor<3> {
    match metric.values[vertex * metric.components..][..metric.components] {
        [size] => Tensor::isotropic(size.powi(-2)),
        [xx, xy, yy] => Tensor::from_slice(&[xx, xy, yy, 0.0, 0.0, xx]),
        ref all => Tensor::from_slice(all),
    }
}

impl<'a> Resolution<'a> {
    pub fn new(level: &'a Implicit, options: &RemeshOptions) -> Self {
        let (turn, least) = (if options.tolerance.is_some() { UNIT_TURN } else { TURN }, options.limits.min_size);
        Self { level, tolerance: tolerance(options, level.extent), turn, least: least.unwrap_or(0.0) }
    }

    /// The size that the level set needs near a vertex with this metric, if that is too coarse.
    fn needed(&self, point: Point, metric: &Tensor<3>) -> Option<f64> {
        let (level, size) = (self.level, |direction: Point| metric.quadratic(direction).sqrt().recip());
        let foot = level.foot(point, Point::ZERO, size(level.gradient(point).unit()))?;
        let (normal, mut needed) = (level.gradient(foot).unit(), f64::INFINITY);
        let mut ask = |direction: Point, wanted: f64, floor: f64| {
            let wanted = wanted.max(floor * self.tolerance).max(self.least).max(size(direction) / MOST_REFINEMENT);
            if size(direction) > SLACK * wanted {
                needed = needed.min(wanted);
            }
        };
        let [first, second] =
            if level.dimension == 2 { [normal.cross(Vector::axis(2)), Point::ZERO] } else { normal.tangents() };
        for tangent in [first, second * 0.866 - first * 0.5, second * -0.866 - first * 0.5].map(Point::unit) {
            let curvature = |share: f64| {
                let (step, near) =
                    (share * size(tangent), level.gradient(foot + tangent * (share * size(tangent))).unit());
                near.across(normal).norm() / near.dot(normal).max(1e-3) / step
            };
            let fitting = |curvature: f64| (self.turn / curvature).min((4.0 * self.tolerance / curvature).sqrt());
            ask(tangent, fitting(curvature(0.5)), FLOORS[0]);
            // At a crease, the turn does not grow with the step.
            let [near, further] = [0.005, 0.01].map(curvature);
            if (near - further).abs() < 0.2 * near {
                ask(tangent, fitting(near), FLOORS[1]);
            }
        }
        for depth in [-0.55, -0.3, -0.15, 0.15, 0.3, 0.55].map(|share| share * size(normal)) {
            if level.at(foot + normal * depth) * depth < 0.0 {
                ask(normal, 1.3 * depth.abs(), FLOORS[0]);
            }
        }
        needed.is_finite().then_some(needed)
    }

    /// The metric of a remeshed mesh, refined where the level set needs that and to the sizes `asked` at some vertices.
    /// There is none if it is fine enough.
    pub fn refined(&self, mesh: &Mesh, asked: impl IntoIterator<Item = (u32, f64)>) -> Option<Metric> {
        let mut metric = mesh.field(METRIC_FIELD).filter(|_| self.tolerance.is_finite())?.clone();
        let vertices = (0..mesh.vertex_count()).into_par_iter().with_min_len(256);
        let needed =
            |at: usize| Some((at as u32, self.needed(mesh.point_in_space(at as u32), &tensor_at(&metric, at))?));
        let sizes = Vec::from_iter(vertices.map(needed).gather().into_iter().flatten().chain(asked));
        for &(vertex, size) in &sizes {
            let refined = tensor_at(&metric, vertex as usize).map_eigenvalues(|value| value.max(size.powi(-2)));
            match &mut metric.values[vertex as usize * metric.components..][..metric.components] {
                [own] => *own = own.min(size),
                record => record.copy_from_slice(&refined.0[..record.len()]),
            }
        }
        Metric::from_field(&metric).ok().filter(|_| !sizes.is_empty())
    }
}
