//! The schedule of Linn and Awruch (2013), section 4.4, after Habashi and others (2000).

use super::chain::Chain;
use super::indexed::Indexed;
use super::options::{CollapsePoint, EdgeError, SplitPoint, ThresholdSchedule};
use super::steering::as_metric;
use crate::mesh::topology::for_each_edge;
use crate::metric::error_hessian::ErrorHessian;
use crate::metric::goal::require;
use crate::metric::measure::edge_length;
use crate::metric::{ErrorGoal, Metric};
use crate::remesh::RemeshOptions;
use crate::remesh::collapse::{CollapseLimits, Placement};
use crate::remesh::draft::{Context, Draft, flag};
use crate::remesh::job::{self, Report};
use crate::remesh::measure::cost_of_quality;
use crate::remesh::split::SplitLimits;
use crate::remesh::swap::SwapLimits;
use crate::{Error, Observer, Result};

/// Swaps make further swaps possible, so each round of them is several sweeps.
const SWAP_SWEEPS: usize = 3;
/// The paper asks only that cells stay positive. This keeps a collapse from leaving one that is all but flat.
const LEAST_QUALITY: f64 = 0.05;

/// One pass of the schedule, ready to run on the mesh that it was made for.
pub(super) struct Thresholds {
    schedule: ThresholdSchedule,
    metric: Metric,
    /// The mean length of an edge in `metric`.
    mean: f64,
    pub error: EdgeError,
}

impl ThresholdSchedule {
    pub(super) fn check(&self, goal: &ErrorGoal) -> Result<()> {
        require("thresholds.refine", Some(self.refine), "above 1", |ratio| ratio > 1.0)?;
        require("thresholds.coarsen", Some(self.coarsen), "at least 0 and under 1", |ratio| {
            (0.0..1.0).contains(&ratio)
        })?;
        match goal.boundary_layer {
            Some(_) => Err(Error::option("thresholds", "sets no sizes, so it cannot be given with `boundaryLayer`")),
            None => Ok(()),
        }
    }

    fn run<const D: usize>(
        &self,
        mean: f64,
        draft: &mut Draft<D>,
        context: &Context<D>,
        report: Report<D>,
    ) -> Result<()> {
        draft.flag_all(flag::ALL);
        draft.pass_whole(context, &|block| {
            let error = |squared_length: f64| squared_length.sqrt() / mean;
            let rank = |error: f64| (error >= self.refine).then(|| 1.0 / error as f32);
            for edge in block.ranked_edges(flag::RESIZE, |block, edge| rank(error(block.squared_length(edge)))) {
                let share = if self.split == SplitPoint::Riemannian { block.metric_share(edge, 0.5) } else { 0.5 };
                block.split_with_room(edge, share, SplitLimits { shortest: 0.0, costliest: f64::MAX });
            }
        });
        swap(draft, context);
        report(draft, "refining", 0.5)?;
        draft.flag_all(flag::ALL);
        draft.pass_whole(context, &|block| {
            let edges = block.ranked_edges(flag::RESIZE, |block, edge| Some(block.squared_length(edge) as f32));
            let total: f64 = edges.iter().map(|&edge| block.squared_length(edge).sqrt()).sum();
            let shortest = self.coarsen * total / edges.len() as f64;
            let placement = if self.collapse == CollapsePoint::Continuous { Placement::Best } else { Placement::Ends };
            let limits =
                CollapseLimits { longest: f64::MAX, costliest: cost_of_quality::<D>(LEAST_QUALITY), placement };
            for edge in edges {
                if block.squared_length(edge) <= shortest * shortest {
                    block.collapse(edge, limits);
                }
            }
        });
        swap(draft, context);
        report(draft, "coarsening", 1.0)
    }
}

fn swap<const D: usize>(draft: &mut Draft<D>, context: &Context<D>) {
    draft.flag_all(flag::ALL);
    draft.pass_whole(context, &|block| {
        // With no cost allowed outright, a swap must improve the worst of its cells.
        let limits = SwapLimits { energy_ratio: 0.999, costliest: 0.0 };
        (0..SWAP_SWEEPS).for_each(|_| block.swap_all(1.0, f64::MAX, limits));
        // In 2D a face is an edge, and has been tried.
        let cells = if D == 3 { block.cells.items.len() as u32 } else { 0 };
        for cell in 0..cells {
            if block.cells.items[cell as usize].is_alive()
                && let Some(swap) = (0..=D).find_map(|opposite| block.plan_face_swap(cell, opposite, limits))
            {
                block.apply_swap(&swap);
            }
        }
    });
}

impl Thresholds {
    pub fn new<const D: usize>(
        schedule: ThresholdSchedule,
        on: &Indexed<D>,
        goal: &ErrorGoal,
        error_hessians: &[ErrorHessian<D>],
    ) -> Self {
        let goal = ErrorGoal { gradation: None, ..goal.clone() };
        // Only ratios of lengths matter. At this scale the limits on sizes mean what they say.
        let (tensors, unscale) = on.scaling(&goal, error_hessians, None).of_like_count();
        let mut lengths = Vec::new();
        for_each_edge::<D>(&on.mesh, &on.balls, 0..tensors.len(), |start, end| {
            let edge = on.mesh.point(end) - on.mesh.point(start);
            lengths.push(edge_length(edge, &tensors[start as usize], &tensors[end as usize]));
        });
        let mean = lengths.iter().sum::<f64>() / lengths.len() as f64;
        let variance =
            lengths.iter().map(|length| (length - mean) * (length - mean)).sum::<f64>() / lengths.len() as f64;
        let error = EdgeError { mean: mean * unscale, variance: variance * unscale * unscale };
        Self { schedule, metric: as_metric(&tensors, goal.isotropic), mean, error }
    }

    pub fn pass<const D: usize>(self, chain: &mut Chain<D>, observer: Observer) -> Result<()> {
        let mut options = RemeshOptions { gradation: None, ..chain.options.clone() };
        options.local.sharp_corners = false;
        let schedule = |draft: &mut Draft<D>, context: &Context<D>, report: Report<D>| {
            self.schedule.run(self.mean, draft, context, report)
        };
        chain.accept(job::run::<D>(
            &chain.current.mesh,
            &self.metric,
            &options,
            chain.geometry.as_ref(),
            &schedule,
            observer,
        )?);
        Ok(())
    }
}
