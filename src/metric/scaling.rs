//! From the error Hessians of some fields to the metric that meets a goal: Lp scaling, bounds, intersection and gradation.

use super::count::{expected_vertices, lumped_volumes, vertex_density};
use super::demands::Demands;
use super::error_hessian::{ErrorHessian, unit_error};
use super::layer::Layers;
use super::{ErrorGoal, grade};
use crate::Mesh;
use crate::linalg::{Eigen, Tensor, sum};
use crate::mesh::topology::{Bounds, Incidence, Neighbours};
use crate::parallel::*;

/// A count this near to its target, as a logarithm, is taken.
const NEAR: f64 = 0.01;
/// A graded metric this near to the count is scaled to it, which is much cheaper than grading again.
const SCALABLE: f64 = 0.2;
const MOST_BUILDS: usize = 12;

/// A metric, and the vertices to expect of it.
pub(crate) struct Scaled<const D: usize> {
    pub tensors: Vec<Tensor<D>>,
    pub vertices: f64,
}

/// The metrics that some error Hessians give on one mesh. They differ by their *level*, the logarithm of the error.
pub(crate) struct Scaling<'a, const D: usize> {
    mesh: &'a Mesh,
    balls: &'a Incidence,
    neighbours: &'a Neighbours,
    goal: &'a ErrorGoal,
    /// Each error Hessian, with what turns a level into the logarithm of that field's local error.
    error_hessians: Vec<(&'a ErrorHessian<D>, f64)>,
    layers: Option<&'a Layers<D>>,
    demands: Option<&'a Demands<D>>,
    volumes: Vec<f64>,
    /// The logarithms of the least and largest eigenvalue, and of the largest ratio between two.
    bounds: [f64; 2],
    spread: f64,
    /// 1/(2p).
    weight: f64,
}

impl<'a, const D: usize> Scaling<'a, D> {
    /// There must be an error Hessian.
    pub fn new(
        (mesh, balls, neighbours): (&'a Mesh, &'a Incidence, &'a Neighbours),
        goal: &'a ErrorGoal,
        error_hessians: &'a [ErrorHessian<D>],
        layers: Option<&'a Layers<D>>,
    ) -> Self {
        let (volumes, diagonal) = (lumped_volumes::<D>(mesh), Bounds::<D>::of_mesh(mesh).diagonal());
        let for_each_vertex = volumes.iter().sum::<f64>() / goal.vertices.map_or(f64::INFINITY, |count| count as f64);
        let usual = (diagonal / 8.0).max(4.0 * libm::pow(for_each_vertex, 1.0 / D as f64));
        let largest = goal.max_size.unwrap_or(usual.max(goal.min_size.unwrap_or(0.0)));
        let least = goal.min_size.unwrap_or((1e-8 * diagonal).min(largest));
        let bounds = [largest, least].map(|size| -2.0 * libm::log(size));
        let spread = if goal.isotropic { 0.0 } else { 2.0 * libm::log(goal.max_aspect_ratio) };
        let weight = 0.5 / goal.norm;
        let mut scaling = Self {
            mesh,
            balls,
            neighbours,
            goal,
            error_hessians: vec![],
            layers,
            demands: None,
            volumes,
            bounds,
            spread,
            weight,
        };
        scaling.error_hessians =
            error_hessians.iter().map(|error_hessian| (error_hessian, scaling.offset(error_hessian))).collect();
        scaling
    }

    /// Makes each metric meet these demands too.
    pub fn meeting(self, demands: &'a Demands<D>) -> Self {
        Self { demands: Some(demands).filter(|demands| !demands.is_empty()), ..self }
    }

    /// Whether the fields alone make the metric, so that it can be scaled to a count.
    fn is_plain(&self) -> bool {
        self.layers.is_none() && self.demands.is_none()
    }

    /// With a tolerance the level is that of each field's own error; with a budget alone, of its error over its range.
    fn offset(&self, error_hessian: &ErrorHessian<D>) -> f64 {
        let power = 0.5 / (1.0 + self.weight * D as f64);
        let term = |vertex: usize| {
            self.volumes[vertex]
                * libm::exp(power * self.rounded(error_hessian.tensors[vertex].values).iter().sum::<f64>())
        };
        let range = if self.goal.error.is_some() { libm::log(error_hessian.range) } else { 0.0 };
        -libm::log(unit_error::<D>(self.goal.norm))
            - 2.0 * self.weight * libm::log(sum(self.volumes.len(), term))
            - range
    }

    /// Raises the logarithms of eigenvalues to the aspect ratio allowed.
    #[inline]
    fn rounded(&self, values: [f64; D]) -> [f64; D] {
        let least = values.into_iter().fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a }) - self.spread;
        values.map(|value| if value < least { least } else { value })
    }

    /// The logarithms of the Lp-optimal eigenvalues. Unbounded, they are those of det(H)^(−1/(2p+d))·H. A bounded one
    /// enters the determinant at its bound, so that a direction without curvature does not distort the others.
    #[inline]
    fn optimal(&self, error_hessian: &Eigen<D>, level: f64) -> [f64; D] {
        let (values, [low, high]) = (self.rounded(error_hessian.values), self.bounds);
        let slope = 1.0 + self.weight * D as f64;
        let mut error = level + self.weight * values.iter().sum::<f64>() / slope;
        let bounded = |error: f64| values.map(|value| (value - error).clamp(low, high));
        for _ in 0..=D {
            let metric = bounded(error);
            let free = metric.iter().filter(|value| low < **value && **value < high).count();
            let residual = error - slope * level - self.weight * metric.iter().sum::<f64>();
            if residual.abs() < 1e-9 {
                return metric;
            }
            error -= residual / (1.0 + self.weight * free as f64);
        }
        bounded(error)
    }

    /// The vertices at a level, quickly: before gradation, intersection and layers.
    pub fn rough_count(&self, level: f64) -> f64 {
        let total = sum(self.volumes.len(), |vertex| {
            let density = |(error_hessian, offset): &(&ErrorHessian<D>, f64)| {
                self.optimal(&error_hessian.tensors[vertex], level + offset).iter().sum::<f64>()
            };
            self.volumes[vertex]
                * libm::exp(0.5 * self.error_hessians.iter().map(density).fold(f64::NEG_INFINITY, f64::max))
        });
        total * vertex_density::<D>()
    }

    /// The level with this rough count, or as near as the bounds allow.
    fn level_for(&self, count: f64, start: f64, slack: f64) -> f64 {
        let volume = self.volumes.iter().sum::<f64>() * vertex_density::<D>();
        let [fewest, most] = self.bounds.map(|bound| volume * libm::exp(0.5 * D as f64 * bound));
        let count = count.max(fewest * 1.0005).min(most * 0.9995);
        let mut search = Search::new(0.5 * D as f64);
        let mut level = start;
        for _ in 0..60 {
            let excess = libm::log(self.rough_count(level) / count);
            if excess.abs() < slack {
                break;
            }
            level = search.next(level, excess);
        }
        level
    }

    fn graded(&self, level: f64) -> Vec<Tensor<D>> {
        let at_vertex = |vertex: usize| {
            let tensors = self.error_hessians.iter().map(|(error_hessian, offset)| {
                let error_hessian = &error_hessian.tensors[vertex];
                self.tensor(Eigen {
                    values: self.optimal(error_hessian, level + offset).map(libm::exp),
                    ..*error_hessian
                })
            });
            tensors.reduce(|all, next| all.intersection(&next)).unwrap_or(Tensor::ZERO)
        };
        let mut tensors: Vec<_> = (0..self.volumes.len()).into_par_iter().with_min_len(512).map(at_vertex).gather();
        self.grade(&mut tensors);
        tensors
    }

    #[inline]
    fn tensor(&self, eigen: Eigen<D>) -> Tensor<D> {
        if self.spread == 0.0 { Tensor::isotropic(eigen.values[0]) } else { eigen.map(|value| value) }
    }

    fn grade(&self, tensors: &mut [Tensor<D>]) {
        if let Some(growth) = self.goal.gradation {
            grade(self.mesh, self.balls, tensors, growth);
        }
    }

    /// Scales a graded metric, restores the bounds that this or an intersection broke, and adds layers and demands.
    fn finish(&self, mut tensors: Vec<Tensor<D>>, factor: f64) -> Scaled<D> {
        let ([low, high], ratio) = (self.bounds.map(libm::exp), libm::exp(-self.spread));
        tensors.par_iter_mut().with_min_len(512).share(|tensor| {
            *tensor = *tensor * factor;
            let trace = tensor.trace();
            if trace > high || !(*tensor - Tensor::isotropic(low.max(trace * ratio))).is_positive_definite() {
                let eigen = tensor.eigen();
                let least = (eigen.values.into_iter().fold(0.0, f64::max).min(high) * ratio).max(low);
                *tensor = self.tensor(Eigen { values: eigen.values.map(|value| value.max(least).min(high)), ..eigen });
            }
        });
        if !self.is_plain() {
            self.demands.iter().for_each(|demands| demands.refine(&mut tensors));
            self.layers.iter().for_each(|layers| layers.add_to(&mut tensors));
            self.grade(&mut tensors);
            self.demands.iter().for_each(|demands| demands.coarsen(&mut tensors));
        }
        Scaled { vertices: self.count(&tensors), tensors }
    }

    fn count(&self, tensors: &[Tensor<D>]) -> f64 {
        expected_vertices(self.mesh, self.neighbours, tensors)
    }

    /// The metric under which each field has this error. The goal must have a tolerance.
    pub fn for_error(&self, error: f64) -> Scaled<D> {
        self.finish(self.graded(libm::log(error)), 1.0)
    }

    /// The vertices that layers and demands take with no field at all, if there are any.
    pub fn fewest_vertices(&self) -> Option<f64> {
        let coarsest = || vec![Tensor::isotropic(libm::exp(self.bounds[0])); self.volumes.len()];
        (!self.is_plain()).then(|| self.finish(coarsest(), 1.0).vertices)
    }

    /// The metric with about as many vertices as the mesh has, and the factor that turns its lengths into those of
    /// det(H)^(−1/(2p+d))·H for the first error Hessian.
    pub fn of_like_count(&self) -> (Vec<Tensor<D>>, f64) {
        let (error_hessian, offset) = self.error_hessians[0];
        let level = self.level_for(self.volumes.len() as f64, -offset, 0.05);
        let logarithm = level + offset + libm::log(error_hessian.range) / (1.0 + self.weight * D as f64);
        (self.finish(self.graded(level), 1.0).tensors, libm::exp(0.5 * logarithm))
    }

    /// The metric with this many vertices, or as near as the bounds allow. `surplus` is the logarithm of the count over
    /// the rough count: a guess on the way in, and a better one for the next mesh on the way out.
    pub fn for_vertices(&self, vertices: f64, surplus: &mut f64) -> Scaled<D> {
        let mut search = Search::new(1.0);
        let mut level =
            self.error_hessians.iter().map(|error_hessian| -error_hessian.1).fold(f64::NEG_INFINITY, f64::max);
        let mut builds = 0;
        loop {
            // The first try is scaled to the count anyway, if it is plain.
            let (previous, slack) = (level, if builds == 0 && self.is_plain() { 0.02 } else { 0.002 });
            level = self.level_for(vertices * libm::exp(-*surplus), previous, slack);
            let tensors = self.graded(level);
            let plain = self.is_plain().then(|| libm::log(self.count(&tensors) / vertices));
            let scaling = plain.filter(|excess| excess.abs() < SCALABLE).unwrap_or(0.0);
            let scaled = self.finish(tensors, libm::exp(-2.0 / D as f64 * scaling));
            let excess = libm::log(scaled.vertices / vertices);
            builds += 1;
            let is_stuck = builds > 1 && level == previous;
            if is_stuck || builds == MOST_BUILDS {
                *surplus = surplus.clamp(-1.0, 2.0);
                return scaled;
            }
            *surplus = search.next(*surplus, plain.unwrap_or(excess));
            if excess.abs() < NEAR {
                return scaled;
            }
        }
    }
}

/// Finds the zero of a falling function by secants, kept inside the bracket once there is one.
struct Search {
    slope: f64,
    last: Option<(f64, f64)>,
    bracket: [f64; 2],
}

impl Search {
    /// `slope` is about how steeply the function falls where no bound holds it.
    fn new(slope: f64) -> Self {
        Self { slope, last: None, bracket: [f64::NEG_INFINITY, f64::INFINITY] }
    }

    fn next(&mut self, at: f64, value: f64) -> f64 {
        self.bracket[usize::from(value < 0.0)] = at;
        if let Some((last, last_value)) = self.last.replace((at, value)) {
            // On a plateau the steps grow by a factor, rather than without bound.
            self.slope = ((last_value - value) / (at - last)).max(0.25 * self.slope);
        }
        let ([low, high], next) = (self.bracket, at + value / self.slope);
        if (low..=high).contains(&next) { next } else { 0.5 * (low + high) }
    }
}
