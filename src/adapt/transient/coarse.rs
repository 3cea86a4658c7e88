//! Periods whose one trial runs on a mesh of twice the size. The next mesh is made at that size too, and the period is
//! then solved on its subdivision. Trial, metric and remeshing so work on a quarter or an eighth of the vertices.

use super::course::Course;
use super::envelope::Cover;
use super::evolution::Sample;
use super::{Transient, TransientMethod, TransientOptions, standing_at};
use crate::metric::ErrorGoal;
use crate::transfer::TransferMethod::Linear;
use crate::{Observer, Result};

/// On fewer vertices, a trial says too little about where the waves go.
const FEWEST_VERTICES: usize = 1000;

/// The goal of the coarse meshes, if a run is to have them.
pub(super) fn goal<const D: usize>(options: &TransientOptions) -> Option<ErrorGoal> {
    let goal = &options.goal;
    let has_one_trial = options.method == TransientMethod::FixedPoint && options.iterations == 1;
    let is_plain_budget = goal.error.is_none() && goal.boundary_layer.is_none();
    let vertices = goal.vertices.map(|count| count >> D).filter(|count| *count >= FEWEST_VERTICES)?;
    let [min_size, max_size] = [goal.min_size, goal.max_size].map(|size| size.map(|size| 2.0 * size));
    (has_one_trial && is_plain_budget).then(|| ErrorGoal {
        vertices: Some(vertices),
        min_size,
        max_size,
        ..goal.clone()
    })
}

impl<const D: usize> Transient<'_, D> {
    /// The coarse course comes and goes with one sample: the state at which the next period starts.
    pub(super) async fn period_after_trial(
        &mut self,
        mut coarse: Course<D>,
        observer: Observer<'_>,
    ) -> Result<Course<D>> {
        let tried = coarse.chain.current.clone();
        self.driver.restart(&tried.mesh, &coarse.samples[0])?;
        self.solve(Some(&mut coarse), observer).await?;
        let ends = [coarse.resolved(&coarse.samples[0].state)?, coarse.resolved(&coarse.last().state)?];
        coarse.remesh(coarse.error_hessians(Cover::Mean)?, &mut standing_at(self.fraction, observer))?;

        let subdivided = coarse.chain.subdivided(&mut standing_at(self.fraction, observer))?;
        let (origin, start) = (self.course.chain.current.clone(), self.course.samples[0].state.clone());
        self.course.chain.accept(subdivided);
        self.start_again(&origin, &start).await?;
        self.solve(None, observer).await?;

        let (fine, mesh, last) = (&self.course.chain.current, &coarse.chain.current.mesh, self.course.last());
        let state = fine.transfer_to(mesh).fields(&Vec::from_iter(&last.state), Linear);
        let transfer = tried.transfer_to(mesh);
        let [first, before] = ends.map(|fields| transfer.fields(&Vec::from_iter(&fields), Linear));
        self.stats.change = coarse.change([&first, &coarse.resolved(&state)?, &before]);
        // Subdividing multiplies the vertices on the boundary less than the others.
        let share = mesh.vertex_count() as f64 / fine.mesh.vertex_count() as f64;
        coarse.goal.vertices = self.course.goal.vertices.map(|count| (share * count as f64) as usize);
        coarse.samples = vec![Sample { time: last.time, state, stop: None }];
        Ok(coarse)
    }
}
