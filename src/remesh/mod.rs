//! Anisotropic remeshing.
//!
//! The mesh is held as a draft. Each pass cuts the draft into blocks, which threads edit with splits, collapses, swaps
//! and smoothing, in the order that the schedule gives.

mod background;
pub(crate) mod block;
mod boundary;
mod bulge;
pub(crate) mod collapse;
mod density;
pub(crate) mod draft;
mod fan;
pub(crate) mod graded;
mod improve;
pub(crate) mod interpolant;
pub(crate) mod job;
pub(crate) mod local;
pub(crate) mod measure;
mod model;
mod options;
mod output;
mod partition;
mod pass;
mod periodic;
#[cfg(test)]
mod random_operators;
mod repair;
mod rescue;
mod resize;
pub(crate) mod ring;
mod room;
pub(crate) mod schedule;
mod shortfall;
pub(crate) mod simplices;
pub(crate) mod simplify;
pub(crate) mod smooth;
pub(crate) mod split;
mod subdivide;
pub(crate) mod surface;
pub(crate) mod swap;
mod sweep;
mod target;
mod terms;
pub(crate) mod thin;
pub(crate) mod verify;

pub use improve::{improve, improve_observed};
pub use local::{LimitOptions, LocalOptions, TagSize};
pub use options::{CELL_LIMIT, Operations, RemeshOptions, RemeshStats, Remeshed};

use crate::geometry::Geometry;
use crate::metric::Metric;
use crate::{Mesh, Observer, Result, check};
use std::ops::ControlFlow;

/// Makes a mesh of the same domain whose edges have unit length in the metric. It may be a surface in space.
///
/// ```
/// use meshwright::mesh::{GridOptions, rectangle};
/// use meshwright::metric::Metric;
/// use meshwright::remesh::{RemeshOptions, remesh};
///
/// let square = rectangle(&GridOptions::default())?;
/// let fine = remesh(&square, &Metric::Uniform(0.05), &RemeshOptions::default())?;
/// assert!(fine.stats.reached && fine.stats.vertices > 400);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn remesh(mesh: &Mesh, metric: &Metric, options: &RemeshOptions) -> Result<Remeshed> {
    remesh_observed(mesh, metric, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`remesh`], reporting progress to an observer that may cancel.
pub fn remesh_observed(mesh: &Mesh, metric: &Metric, options: &RemeshOptions, observer: Observer) -> Result<Remeshed> {
    check::arrays(mesh)?;
    local::Kept::around(mesh, options, |free, options| {
        let metric = &metric.extended(mesh, free);
        let find = if mesh.dimension == 2 { bulge::impassable_layers::<2> } else { bulge::impassable_layers::<3> };
        let Some(layers) = find(free, metric, options)? else {
            return Ok(remesh_on(free, metric, options, None, observer)?.0);
        };
        let mut result = remesh_on(&layers.free, metric, &layers.options(options), None, observer)?.0;
        result.warnings.retain(|warning| warning.code != "REQUIRED_CONFLICT");
        Ok(layers.kept.complete(result))
    })
}

/// Like [`remesh_observed`], for loops: see [`job::run`] for `earlier` and the geometry that is returned.
pub(crate) fn remesh_on(
    mesh: &Mesh,
    metric: &Metric,
    options: &RemeshOptions,
    earlier: Option<&Geometry>,
    observer: Observer,
) -> Result<(Remeshed, Geometry)> {
    check::arrays(mesh)?;
    if mesh.dimension == 3 && mesh.top_dimension() == 2 {
        surface::run(mesh, metric, options, earlier, observer)
    } else if mesh.dimension == 2 {
        job::run::<2>(mesh, metric, options, earlier, &schedule::reach_metric, observer)
    } else {
        let schedule: job::Schedule<3> =
            if options.is_hasty { &schedule::near_metric } else { &schedule::reach_metric };
        job::run::<3>(mesh, metric, options, earlier, schedule, observer)
    }
}
