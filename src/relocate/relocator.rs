//! The unsteady form: section 3.5 of the paper.

use super::outcome::describe;
use super::reference::Reference;
use super::relaxation::Relaxation;
use super::run::RelocationPass;
use super::{RelocateOptions, Relocated, StepStats, ValuesOn};
use crate::check::arrays;
use crate::expr::{FieldSource, complete};
use crate::{Mesh, Observer, Result, Warning};
use std::ops::ControlFlow;

/// Under a solver, a step of less than this share of a ball's height is dropped. The mesh then rests away from the
/// waves, which spares the limiter's work and leaves less noise in the solution.
const FLUTTER: f64 = 0.02;

/// Follows a changing field with one mesh. Each step starts where the last one ended, and reuses the stiffness.
pub struct Relocator {
    pub(super) reference: Reference,
    pub(super) relaxation: Box<dyn Relaxation>,
    pub(super) positions: Vec<f64>,
    /// The positions before the last step.
    previous: Vec<f64>,
    /// Room for the mesh on which a step's values are given.
    pub(super) background: Option<Mesh>,
    pub(super) options: RelocateOptions,
    pub(super) last: StepStats,
}

impl Relocator {
    /// Takes `mesh` as the reference mesh. Vertices keep their numbers.
    pub fn new(mesh: &Mesh, options: &RelocateOptions) -> Result<Self> {
        options.check()?;
        arrays(mesh)?;
        let set_up = if mesh.dimension == 2 { Reference::new::<2> } else { Reference::new::<3> };
        let (reference, relaxation) = crate::parallel::in_pool(|| set_up(mesh, options))?;
        let last = StepStats { valid: true, inverted: 0, iterations: 0, limited: 0, error: None };
        let (positions, previous) = (reference.mesh.positions.clone(), reference.mesh.positions.clone());
        Ok(Self { reference, relaxation, positions, previous, background: None, options: options.clone(), last })
    }

    /// Moves the vertices towards a field. `on` says where a list of values lies. After an error they have not moved.
    pub fn step(&mut self, field: &FieldSource, on: ValuesOn) -> Result<StepStats> {
        complete(self.step_async(field, on, &mut |_| ControlFlow::Continue(())))
    }

    pub(crate) async fn step_async(
        &mut self,
        field: &FieldSource<'_>,
        on: ValuesOn,
        observer: Observer<'_>,
    ) -> Result<StepStats> {
        let (field, previous) = (self.look_up(field, on)?, self.positions.clone());
        let mut run = RelocationPass::new(self, &field).await?;
        while !run.is_done() {
            run.advance().await?;
            run.progress().report(observer)?;
        }
        let stats = run.finish().await?;
        drop(run);
        self.previous = previous;
        Ok(stats)
    }

    /// A step for a solver in this crate, with no checks and no figures. The relocator must have a monitor and the
    /// limiter, and `values` must hold a finite number for each current vertex.
    ///
    /// The monitor stays on the vertices during the sweeps, so that they need no search.
    pub(crate) fn follow(&mut self, values: &[f64], sweeps: usize) {
        self.previous.clone_from(&self.positions);
        self.relaxation.weigh(values, &self.options.monitor.unwrap_or_default());
        for _ in 0..sweeps {
            self.relaxation.sweep(self.options.scheme(), FLUTTER);
        }
        self.relaxation.write_positions(&mut self.positions);
    }

    /// Where the vertices are now.
    pub fn positions(&self) -> &[f64] {
        &self.positions[..self.reference().positions.len()]
    }

    /// The velocities that take the vertices through the last step in this time, as an ALE solver needs them.
    pub fn velocities(&self, duration: f64) -> Vec<f64> {
        self.positions().iter().zip(&self.previous).map(|(now, then)| (now - then) / duration).collect()
    }

    /// The reference mesh: the input after its repairs.
    pub fn reference(&self) -> &Mesh {
        self.reference.whole()
    }

    /// What was repaired in the input.
    pub fn warnings(&self) -> &[Warning] {
        &self.reference.warnings
    }

    /// The mesh as it is now, with the reference's fields interpolated to it.
    pub fn result(&self) -> Relocated {
        describe(&self.reference, &self.positions, self.last)
    }
}
