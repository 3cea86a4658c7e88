//! The order of work: reach the sizes roughly, settle the lengths and the density, then polish the worst cells.

use super::block::Block;
use super::draft::{Context, Draft, Vertex, flag};
use super::job::Report;
use super::measure::{LONG, cost_of_quality};
use super::smooth::SmoothLimits;
use super::terms::Terms;
use crate::Result;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Each pass halves or doubles sizes, so this many cover any contrast that coordinates can hold.
const MOST_SIZING_PASSES: usize = 48;
const SETTLING_PASSES: usize = 4;
const MENDING_PASSES: usize = 6;
const RESCUES: usize = 2;
/// The least and the most. Those beyond the least run only while a few cells are under [`Terms::GOOD`].
const POLISHING_PASSES: [usize; 2] = [2, 5];

/// A mesh that has to grow by this factor is made at twice the size and subdivided, if that has [`FEWEST_COARSE`] cells.
const LEAST_GROWTH: f64 = 1.8;
const FEWEST_COARSE: f64 = 500.0;
/// A coarse mesh with this many times its cells has a boundary that cannot be coarsened, and is not subdivided.
const MOST_SURPLUS: f64 = 1.5;
/// A pass is quiet if it splits, collapses or swaps less than once for this many vertices.
const QUIET: usize = 50;

pub(crate) fn reach_metric<const D: usize>(
    draft: &mut Draft<D>,
    context: &Context<D>,
    report: Report<D>,
) -> Result<()> {
    let is_subdivided = size_in_levels(draft, context, report)?;
    complete(draft, context, Settling { is_subdivided, evens: !is_subdivided }, report)
}

/// Like [`reach_metric`], for a draft whose facets have their sizes already, and would only lose by being coarsened.
pub(crate) fn fill<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    size(draft, context, report)?;
    complete(draft, context, Settling { is_subdivided: false, evens: true }, report)
}

fn complete<const D: usize>(
    draft: &mut Draft<D>,
    context: &Context<D>,
    settling: Settling,
    report: Report<D>,
) -> Result<()> {
    let is_quiet = settle(draft, context, settling, report)?;
    polish(draft, context, is_quiet, report)?;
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
        if pass > 1 && draft.costs_at_most(Terms::<D>::USABLE) {
            break;
        }
    }
    Ok(())
}

/// Like [`near_metric`], for a mesh that fits the metric at twice the size.
pub(crate) fn halve<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<()> {
    if !(draft.may_subdivide(context) && draft.subdivide(context)) {
        return near_metric(draft, context, report);
    }
    for _ in 0..SETTLING_PASSES {
        if draft.costs_at_most(Terms::<D>::USABLE) && draft.vertices.iter().all(|vertex| !vertex.is_astray) {
            break;
        }
        draft.pass(context, &|block| {
            block.land_all();
            block.repair_all(&Terms::<D>::REPAIR);
        });
        report(draft, "settling", 1.0)?;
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

/// Reaches the sizes roughly, and returns whether that was by subdividing a settled mesh of twice the size.
fn size_in_levels<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, report: Report<D>) -> Result<bool> {
    let expected_cells = context.expected_cells / f64::from(1 << D);
    let is_far = context.expected_cells > LEAST_GROWTH * draft.cells.len() as f64;
    if is_far && expected_cells > FEWEST_COARSE && draft.may_subdivide(context) {
        let sizing = |near: &Vertex<D>, point| (context.sizing)(&near.scaled(4.0), point).scaled(0.25);
        let coarse = Context { sizing: &sizing, expected_cells, ..*context };
        let report_coarse: Report<D> = &mut |draft, _, fraction| report(draft, "sizing", 0.3 * fraction);
        draft.vertices.iter_mut().for_each(|vertex| *vertex = vertex.scaled(0.25));
        let is_subdivided = size_in_levels(draft, &coarse, report_coarse)?;
        settle(draft, &coarse, Settling { is_subdivided, evens: true }, report_coarse)?;
        draft.vertices.iter_mut().for_each(|vertex| *vertex = Vertex { is_turning: false, ..vertex.scaled(4.0) });
        if (draft.cells.len() as f64) < MOST_SURPLUS * expected_cells && draft.subdivide(context) {
            return report(draft, "sizing", 0.4).map(|()| true);
        }
    }
    size(draft, context, report).map(|()| false)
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

#[derive(Clone, Copy)]
struct Settling {
    /// Smoothing then comes first: it brings most edges into the unit range, and flags the others.
    is_subdivided: bool,
    /// Whether the density may need evening out.
    evens: bool,
}

/// Returns whether the mesh came to rest.
fn settle<const D: usize>(
    draft: &mut Draft<D>,
    context: &Context<D>,
    Settling { is_subdivided, mut evens }: Settling,
    report: Report<D>,
) -> Result<bool> {
    let flags = if is_subdivided { flag::ALL & !(flag::RESIZE | flag::LONG) } else { flag::ALL };
    draft.vertices.iter_mut().for_each(|vertex| vertex.flags = flags);
    draft.mark_turning(context.doubtful_cost);
    let mut was_quiet = false;
    for pass in 1..=SETTLING_PASSES {
        let (evened, before, resizes) = (AtomicUsize::new(0), draft.operations, pass > 1 || !is_subdivided);
        draft.simplify(context);
        draft.pass(context, &|block| {
            block.edge_energy = Terms::<D>::EDGES;
            block.land_all();
            block.resize(&Terms::<D>::SETTLE);
            if evens && resizes && pass < SETTLING_PASSES {
                evened.fetch_add(block.even_density(&Terms::<D>::SETTLE), Relaxed);
            }
            block.swap_all(Terms::<D>::FAIR, LONG, Terms::<D>::SWAP);
            block.smooth_all(Terms::<D>::SMOOTH);
            if was_quiet || pass + 1 >= SETTLING_PASSES {
                block.repair_all(&Terms::<D>::REPAIR);
            }
        });
        evens &= !resizes || 200 * evened.into_inner() > draft.vertices.len();
        report(draft, "settling", 0.4 + 0.45 * pass as f64 / SETTLING_PASSES as f64)?;
        let [now, before] = [draft.operations, before].map(|done| done.splits + done.collapses + done.swaps);
        let is_quiet = QUIET * (now - before) < draft.vertices.len();
        if is_quiet && was_quiet && !evens && draft.vertices.iter().all(|vertex| !vertex.is_astray) {
            return Ok(true);
        }
        was_quiet = is_quiet;
    }
    Ok(false)
}

fn polish<const D: usize>(draft: &mut Draft<D>, context: &Context<D>, is_quiet: bool, report: Report<D>) -> Result<()> {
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
        let is_idle = is_quiet || 500 * (draft.operations.moves - before.moves) < draft.vertices.len();
        let is_good = draft.costs_at_most(Terms::<D>::GOOD);
        if draft.operations == before || is_good && (pass >= least || is_idle) {
            break;
        }
    }
    Ok(())
}
