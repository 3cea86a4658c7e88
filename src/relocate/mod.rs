//! Moving the vertices towards a field, with the connectivity unchanged.
//!
//! The method is the variable-diffusion Laplacian on the reference mesh, with the a-posteriori limiter and the slip
//! conditions of the Fmg library's paper, which the comments call "the paper".

mod boundary;
mod error;
mod monitor;
mod options;
mod order;
mod outcome;
mod periodic;
mod probe;
mod reference;
mod relaxation;
mod relocator;
mod run;
mod search;
mod stencil;
mod sweep;

pub use options::{ErrorChange, Monitor, RelocateOptions, RelocateStats, Relocated, StepStats, Term, ValuesOn};
pub use relocator::Relocator;

use crate::expr::{FieldSource, complete};
use crate::{Mesh, Observer, Result, Warning};
use run::RelocationPass;
use std::ops::ControlFlow;

/// Moves the vertices of a mesh towards a scalar field.
///
/// ```
/// use meshwright::expr::FieldSource;
/// use meshwright::mesh::{GridOptions, rectangle};
/// use meshwright::relocate::{RelocateOptions, relocate};
///
/// let mesh = rectangle(&GridOptions::new([0.0; 2], [1.0; 2], [30; 2]))?;
/// let moved = relocate(&mesh, &FieldSource::formula("tanh(40 * (y - x * x))")?, &RelocateOptions::default())?;
/// assert_eq!(moved.mesh.cells, mesh.cells);
/// assert!(moved.stats.step.error.unwrap().reduction > 0.5);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn relocate(mesh: &Mesh, field: &FieldSource, options: &RelocateOptions) -> Result<Relocated> {
    relocate_observed(mesh, field, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`relocate`], reporting progress to an observer that may cancel.
pub fn relocate_observed(
    mesh: &Mesh,
    field: &FieldSource,
    options: &RelocateOptions,
    observer: Observer,
) -> Result<Relocated> {
    complete(relocate_async(mesh, field, options, observer, None, async |_| {}))
}

/// With `every`, `show` gets the input, the mesh after about so many iterations each time, and the result.
pub(crate) async fn relocate_async(
    mesh: &Mesh,
    field: &FieldSource<'_>,
    options: &RelocateOptions,
    observer: Observer<'_>,
    every: Option<usize>,
    mut show: impl AsyncFnMut(&Relocated),
) -> Result<Relocated> {
    let mut relocator = Relocator::new(mesh, options)?;
    let field = relocator.look_up(field, ValuesOn::Reference)?;
    let (mut run, mut due) = (RelocationPass::new(&mut relocator, &field).await?, 0);
    while !run.is_done() {
        if let Some(every) = every.filter(|_| run.iterations() >= due) {
            let stats = run.stats().await?;
            show(&run.describe(stats)).await;
            due = run.iterations().saturating_add(every);
        }
        run.advance().await?;
        run.progress().report(observer)?;
    }
    let stats = run.finish().await?;
    let mut result = run.describe(stats);
    if options.monitor.is_none() && result.stats.displacement == 0.0 {
        let message = "No vertex was moved, since no move was found that lowers the interpolation error.";
        result.warnings.push(Warning::new("UNMOVED", message));
    }
    if every.is_some() {
        show(&result).await;
    }
    Ok(result)
}
