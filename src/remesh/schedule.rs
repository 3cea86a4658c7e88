//! The order of work: reach the sizes roughly, settle the lengths and the density, then polish the worst cells.

use super::block::Block;
use super::collapse::{CollapseLimits, Placement};
use super::draft::{Context, Draft, flag};
use super::job::Report;
use super::measure::{EdgeEnergy, LONG, cost_of_quality};
use super::repair::Repairing;
use super::resize::Resizing;
use super::smooth::SmoothLimits;
use super::split::SplitLimits;
use super::swap::SwapLimits;
use crate::Result;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Each pass halves or doubles sizes, so this many cover any contrast that coordinates can hold.
const MOST_SIZING_PASSES: usize = 48;
const SETTLING_PASSES: usize = 4;
const MENDING_PASSES: usize = 6;
const RESCUES: usize = 2;
/// The least and the most. Those beyond the least run only while a few cells are under [`Terms::GOOD`].
const POLISHING_PASSES: [usize; 2] = [2, 5];

/// The thresholds. Lengths are squared, so the unit range is 0.5 to 2.
struct Terms<const D: usize>;

impl<const D: usize> Terms<D> {
    const SWAP: SwapLimits = SwapLimits { energy_ratio: 0.99, costliest: cost_of_quality::<D>(0.5) };
    const SMOOTH: SmoothLimits =
        SmoothLimits { least_gain: if D == 2 { 0.05 } else { 1.0 }, costliest: Self::SWAP.costliest };
    const SETTLE: Resizing = Resizing {
        shortest: 0.5,
        longest: 2.0,
        split: SplitLimits { shortest: 0.4, costliest: cost_of_quality::<D>(0.2) },
        collapse: CollapseLimits { longest: 2.3, costliest: cost_of_quality::<D>(0.35), placement: Placement::Middle },
        shortest_beside_far: 0.15,
    };
    /// A wider range and more room round new vertices, so that few are inserted only to be removed again.
    const SIZE: Resizing = Resizing {
        shortest: 0.35,
        longest: 2.6,
        split: SplitLimits { shortest: 0.5, ..Self::SETTLE.split },
        shortest_beside_far: 0.4,
        ..Self::SETTLE
    };
    const REPAIR: Repairing = Repairing {
        poor: cost_of_quality::<D>(if D == 2 { 0.75 } else { 0.65 }),
        swap: Self::SWAP,
        smooth: Self::SMOOTH,
        longest: Self::SETTLE.collapse.longest,
    };
    const EDGES: EdgeEnergy = EdgeEnergy { weight: if D == 2 { 0.1 } else { 0.5 }, level: 0.02 };
    /// The cost above which swaps are tried, once the sizes are reached.
    const FAIR: f64 = cost_of_quality::<D>(if D == 2 { 0.9 } else { 0.75 });
    /// The cost above which a cell gets the last resort.
    const POOR: f64 = cost_of_quality::<D>(0.55);
    const GOOD: f64 = cost_of_quality::<D>(if D == 2 { 0.7 } else { 0.61 });
}

pub(crate) fn reach_metric<const D: usize>(
    draft: &mut Draft<D>,
    context: &Context<D>,
    report: Report<D>,
) -> Result<()> {
    size(draft, context, report)?;
    draft.flag_all(flag::ALL);
    draft.mark_turning(context.doubtful_cost);
    settle(draft, context, report)?;
    polish(draft, context, report)?;
    rescue(draft, context, report)?;
    report(draft, "polishing", 1.0)
}

/// For a mesh that is soon replaced. It settles once, and goes on only while some cell is poor: in half the time, it
/// leaves lengths and shapes less even.
pub(crate) fn near_metric<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    size(draft, context, report)?;
    draft.flag_all(flag::ALL);
    for pass in 1..=SETTLING_PASSES {
        draft.pass(context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            block.land_all();
            block.resize(&Terms::<D>::SETTLE);
            block.swap_all(Terms::<D>::FAIR, LONG, Terms::<D>::SWAP);
            if pass == 1 {
                block.smooth_all(Terms::<D>::SMOOTH);
            }
            block.repair_all(&Terms::<D>::REPAIR);
        });
        report(draft, "settling", 0.4 + 0.6 * pass as f64 / SETTLING_PASSES as f64)?;
        // The first pass leaves out the vertices that blocks share.
        if pass > 1 && draft.cells.iter().all(|cell| cell.cost <= cost_of_quality::<D>(0.3) as f32) {
            break;
        }
    }
    Ok(())
}

/// For a finished mesh whose sizes have been lowered where its vertices are flagged.
pub(crate) fn mend<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    for pass in 0..MENDING_PASSES {
        if pass % 2 == 1 {
            draft.simplify(context);
        }
        draft.pass(context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            block.land_all();
            block.tidy();
            if 2 * pass >= MENDING_PASSES {
                block.repair_all(&Terms::<D>::REPAIR);
            }
        });
        report(draft, "mending", 1.0)?;
    }
    rescue(draft, context, report)
}

/// Works on the poor cells that are left, with all that is near them in one block. Where sizes differ widely, every cut
/// into blocks passes near the fine part, and a large cell far from it may be frozen in every pass.
fn rescue<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    for _ in 0..RESCUES {
        draft.simplify(context);
        let (Some(marks), before) = (draft.troubled(Terms::<D>::POOR), draft.operations) else { break };
        draft.pass_over(&marks, context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            block.rescue(Terms::<D>::POOR, &Terms::<D>::REPAIR);
        });
        report(draft, "polishing", 1.0)?;
        if draft.operations == before {
            break;
        }
    }
    Ok(())
}

impl<const D: usize> Block<'_, D> {
    /// One round of all operators, where they are due.
    pub(super) fn tidy(&mut self) {
        self.edge_energy = Terms::<D>::EDGES;
        self.resize(&Terms::<D>::SETTLE);
        self.swap_all(Terms::<D>::FAIR, LONG, Terms::<D>::SWAP);
        self.smooth_all(Terms::<D>::SMOOTH);
    }

    /// A last round for the poor cells.
    pub(super) fn finish(&mut self) {
        self.rescue(Terms::<D>::POOR, &Terms::<D>::REPAIR);
    }
}

fn size<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    draft.vertices.iter_mut().for_each(|vertex| vertex.flags = flag::RESIZE);
    let mut fraction: f64 = 0.0;
    for pass in 0..MOST_SIZING_PASSES {
        let (is_remote, cells, operations) = (AtomicBool::new(false), draft.cells.len(), draft.operations);
        draft.pass(context, &|block| {
            is_remote.fetch_or(block.land_all() | block.resize(&Terms::<D>::SIZE), Relaxed);
            block.swap_all(cost_of_quality::<D>(0.6), f64::MAX, Terms::<D>::SWAP);
            block.smooth_all(SmoothLimits { least_gain: 10.0, ..Terms::<D>::SMOOTH });
        });
        let nearness = draft.cells.len() as f64 / context.expected_cells;
        fraction = fraction.max(0.4 * nearness.min(1.0 / nearness));
        report(draft, "sizing", fraction)?;
        let changes = draft.operations.splits + draft.operations.collapses - operations.splits - operations.collapses;
        let is_growing = 10 * draft.cells.len().abs_diff(cells) > cells;
        // A metric that contradicts itself keeps some edges changing for ever, so these two reasons run out.
        let is_busy = pass < 10 && 3 * changes > draft.vertices.len();
        if !(is_growing || is_busy || pass < 24 && is_remote.into_inner()) {
            break;
        }
    }
    Ok(())
}

fn settle<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    let mut is_uneven = true;
    for pass in 1..=SETTLING_PASSES {
        let evened = AtomicUsize::new(0);
        draft.simplify(context);
        draft.pass(context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            block.land_all();
            block.resize(&Terms::<D>::SETTLE);
            if is_uneven && pass < SETTLING_PASSES {
                evened.fetch_add(block.even_density(&Terms::<D>::SETTLE), Relaxed);
            }
            block.swap_all(Terms::<D>::FAIR, LONG, Terms::<D>::SWAP);
            block.smooth_all(Terms::<D>::SMOOTH);
            if pass + 1 >= SETTLING_PASSES {
                block.repair_all(&Terms::<D>::REPAIR);
            }
        });
        is_uneven = 200 * evened.into_inner() > draft.vertices.len();
        report(draft, "settling", 0.4 + 0.45 * pass as f64 / SETTLING_PASSES as f64)?;
    }
    Ok(())
}

fn polish<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    let [least, most] = POLISHING_PASSES;
    for pass in 1..=most {
        let before = draft.operations;
        draft.pass(context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            if pass <= least {
                block.swap_all(Terms::<D>::FAIR, LONG, Terms::<D>::SWAP);
                block.smooth_all(Terms::<D>::SMOOTH);
            }
            block.repair_all(&Terms::<D>::REPAIR);
        });
        report(draft, "polishing", 0.85 + 0.15 * pass as f64 / most as f64)?;
        let is_idle = 500 * (draft.operations.moves - before.moves) < draft.vertices.len();
        let is_good = draft.cells.iter().all(|cell| cell.cost <= Terms::<D>::GOOD as f32);
        if draft.operations == before || is_good && (pass >= least || is_idle) {
            break;
        }
    }
    Ok(())
}
