//! Adapting a mesh to a field: the loop, and its steps one at a time.

mod any;
pub(crate) mod blocks;
mod ceilings;
pub(crate) mod chain;
pub(crate) mod fields;
pub(crate) mod indexed;
mod inflation;
mod influence;
mod options;
pub(crate) mod outcome;
pub(crate) mod resize;
pub(crate) mod steady;
pub(crate) mod steering;
pub(crate) mod stepper;
mod surface;
mod thresholds;
pub(crate) mod transient;
pub(crate) mod whole;

pub use blocks::{
    BuiltMetric, Derivatives, InterpolationError, boundary_layer_metric, error_metric, evaluate, grade_metric,
    implied_metric, interpolation_error, intersect_metrics, recover_derivatives,
};
pub use options::{
    AdaptOptions, AdaptStats, AdaptStepStats, Adapted, CollapsePoint, EdgeError, SplitPoint, ThresholdSchedule,
};
pub use steady::{Focus, SteadyLoopOptions, adapt_steady, adapt_steady_observed};
pub use transient::{
    Evolution, Evolved, TransientMethod, TransientOptions, TransientStats, adapt_transient, adapt_transient_observed,
};

use crate::expr::{FieldSource, complete};
use crate::remesh::{RemeshOptions, Remeshed};
use crate::{Mesh, Observer, Result};
use std::ops::ControlFlow;
use whole::WholeAdaptation;

/// Makes a mesh of the same domain on which the interpolation error of some fields is least for a goal.
///
/// ```
/// use meshwright::adapt::{AdaptOptions, adapt};
/// use meshwright::{Mesh, expr::FieldSource, metric::ErrorGoal};
///
/// let square = Mesh::new(2, vec![0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], vec![0, 1, 2, 0, 2, 3]);
/// let front = FieldSource::formula("tanh(50 * (y - 0.5 - 0.2 * sin(6 * x)))")?;
/// let adapted = adapt(&square, &[front], &AdaptOptions::new(ErrorGoal::with_vertices(1000)))?;
/// assert!(adapted.stats.reached);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn adapt(mesh: &Mesh, fields: &[FieldSource], options: &AdaptOptions) -> Result<Adapted> {
    adapt_observed(mesh, fields, options, &mut |_| ControlFlow::Continue(()), None)
}

/// Shown the input mesh and then the mesh after each pass. `Break` makes that mesh the result.
pub type StepObserver<'a> = &'a mut dyn FnMut(Mesh, &AdaptStepStats) -> ControlFlow<()>;

/// Like [`adapt`], reporting progress to an observer that may cancel, and showing each step.
pub fn adapt_observed(
    mesh: &Mesh,
    fields: &[FieldSource],
    options: &AdaptOptions,
    observer: Observer,
    mut on_step: Option<StepObserver>,
) -> Result<Adapted> {
    complete(async {
        let mut adaptation = WholeAdaptation::new(mesh, fields, options).await?;
        while on_step.as_mut().is_none_or(|show| show(adaptation.mesh(), &adaptation.stats()).is_continue())
            && adaptation.advance(observer).await?
        {}
        Ok(adaptation.finish())
    })
}

/// Like [`remesh_observed`](crate::remesh::remesh_observed), for sizes or tensors from any source. A formula or function
/// is evaluated again as the mesh changes, so that the input need not resolve it.
pub fn remesh_to(mesh: &Mesh, metric: &FieldSource, options: &RemeshOptions, observer: Observer) -> Result<Remeshed> {
    complete(resize::remesh_to_async(mesh, metric, options, observer))
}
