//! One pass of metric and remesh, with feedback that brings the vertex count to its target.

use super::chain::Chain;
use super::outcome::BUDGET_SLACK;
use crate::linalg::Tensor;
use crate::metric::error_hessian::ErrorHessian;
use crate::metric::layer::Layers;
use crate::metric::scaling::Scaled;
use crate::metric::{ErrorGoal, Metric, metric_field};
use crate::{Observer, Result};

/// One pass makes the cells at a wall at most this many times thinner.
const LAYER_REFINEMENT: f64 = 12.0;
/// The tries of a pass that has to meet its count, because no other follows.
const MOST_TRIES: usize = 4;
/// Where layers and local sizes alone pass the aim, the fields get this share of it on top, lest they be lost.
const FIELD_SHARE: f64 = 0.25;

/// What the passes so far have shown about counts. Both numbers are logarithms of ratios.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    /// The vertices that the remesher made, over those that its metric promised.
    bias: f64,
    /// See [`Scaling::for_vertices`](crate::metric::scaling::Scaling::for_vertices).
    surplus: f64,
    /// Whether the last pass left the boundary layer thicker than asked for.
    pub held_back: bool,
    /// The vertices that the last pass needed for layers and local sizes alone, if that was more than it aimed for.
    pub needed: Option<f64>,
}

/// What a pass aims for: the coarser of the mesh with these vertices and the mesh with this error.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub vertices: f64,
    pub error: Option<f64>,
    /// Whether to remesh again, from the same mesh, if the count comes out wrong.
    pub insist: bool,
}

impl Budget {
    /// Advances the chain by a mesh for `error Hessians`, which are given on its latest one. Returns whether it was the
    /// count, and not the error, that set the metric.
    pub fn pass<const D: usize>(
        &mut self,
        chain: &mut Chain<D>,
        goal: &ErrorGoal,
        error_hessians: &[ErrorHessian<D>],
        aim: Aim,
        observer: Observer,
    ) -> Result<bool> {
        let on = &chain.current;
        let layers =
            goal.boundary_layer.as_ref().map(|layer| Layers::new(&on.mesh, &on.balls, layer, LAYER_REFINEMENT));
        self.held_back = layers.as_ref().is_some_and(|layers| layers.held_back);
        let is_isotropic = goal.isotropic && layers.is_none();
        let demands = chain.ceilings.demands(on, &chain.options, is_isotropic)?;
        let scaling = on.scaling(goal, error_hessians, layers.as_ref()).meeting(&demands);
        let fewest = scaling.fewest_vertices().map(|count| count * libm::exp(self.bias));
        self.needed = fewest.filter(|count| *count > (1.0 + BUDGET_SLACK) * aim.vertices);
        let with_fields = |needed: f64| Aim { vertices: needed + FIELD_SHARE * aim.vertices, insist: false, ..aim };
        let (aim, mut tries) = (self.needed.map_or(aim, with_fields), 0);
        let (attempt, by_count) = loop {
            let asked = aim.vertices * libm::exp(-self.bias);
            let affordable = aim.error.filter(|error| scaling.rough_count(libm::log(*error)) < asked);
            let by_error = affordable.map(|error| scaling.for_error(error)).filter(|scaled| scaled.vertices < asked);
            let by_count = by_error.is_none();
            let Scaled { tensors, vertices } =
                by_error.unwrap_or_else(|| scaling.for_vertices(asked, &mut self.surplus));
            let metric = as_metric(&tensors, is_isotropic);
            drop(tensors);
            let attempt = chain.attempt(&metric, observer)?;
            let made = attempt.0.stats.vertices as f64;
            self.bias = libm::log(made / vertices).clamp(-1.0, 1.5);
            tries += 1;
            if !(aim.insist && by_count)
                || (made / aim.vertices - 1.0).abs() < 0.8 * BUDGET_SLACK
                || tries == MOST_TRIES
            {
                break (attempt, by_count);
            }
        };
        chain.accept(attempt);
        Ok(by_count)
    }
}

pub(super) fn as_metric<const D: usize>(tensors: &[Tensor<D>], isotropic: bool) -> Metric {
    let values = metric_field(tensors, isotropic).values;
    if isotropic { Metric::Sizes(values) } else { Metric::Tensors(values) }
}
