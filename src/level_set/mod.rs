//! Making the zero set of a formula or a field an interface of the mesh, and remeshing round it.
//!
//! A field is cut on the mesh that has it. For a formula, the mesh is first given the sizes that were asked for, and
//! those that the zero set needs; the interface then keeps the formula as its exact shape.

mod adapt;
mod cut;
mod finish;
mod implicit;
mod job;
mod options;
mod resolve;
mod sides;
mod snap;
mod table;

#[cfg(target_arch = "wasm32")]
pub(crate) use adapt::adapt_async;
pub(crate) use job::{Sizes, remesh_async};
pub use options::{LevelSet, LevelSetOptions, LevelSide, RegionSplit};

use crate::adapt::{AdaptOptions, Adapted};
use crate::expr::{FieldSource, complete};
use crate::metric::Metric;
use crate::remesh::{RemeshOptions, Remeshed};
use crate::{Mesh, Observer, Result};

const OPTION: &str = "levelSet";

/// Like [`remesh_observed`](crate::remesh::remesh_observed), with each level set in turn made an interface. With no
/// `metric`, the mesh keeps its sizes.
///
/// ```
/// use meshwright::level_set::{self, LevelSet};
/// use meshwright::mesh::{GridOptions, rectangle};
/// use meshwright::{expr::FieldSource, metric::Metric};
///
/// let disc = LevelSet::new(FieldSource::formula("hypot(x - 0.5, y - 0.5) - 0.3")?);
/// let (square, size) = (rectangle(&GridOptions::default())?, Metric::Uniform(0.03));
/// let go_on = &mut |_| std::ops::ControlFlow::Continue(());
/// let cut = level_set::remesh(&square, &[disc], Some(&size), &Default::default(), go_on)?;
/// assert!((cut.stats.boundary.regions[1].after - 0.09 * std::f64::consts::PI).abs() < 1e-3);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn remesh(
    mesh: &Mesh,
    level_sets: &[LevelSet],
    metric: Option<&Metric>,
    options: &RemeshOptions,
    observer: Observer,
) -> Result<Remeshed> {
    complete(remesh_async(mesh, level_sets, metric.cloned().map_or(Sizes::Present, Sizes::Given), options, observer))
}

/// Like [`adapt_observed`](crate::adapt::adapt_observed), with each level set in turn made an interface.
pub fn adapt(
    mesh: &Mesh,
    level_sets: &[LevelSet],
    fields: &[FieldSource],
    options: &AdaptOptions,
    observer: Observer,
) -> Result<Adapted> {
    complete(adapt::adapt_async(mesh, level_sets, fields, options, observer, async |_, _| {}))
}
