//! The coupling to moving bodies, conservative across swaps, splits and collapses.

use crate::flow::fields::{carry_states, repair};
use crate::flow::state::State;
use crate::flow::volumes::{Solver, Tick};
use crate::mesh::topology::{Incidence, Neighbours, simplex};
use crate::metric::count::lumped_volumes;
use crate::motion::{MoveOptions, Mover, Swaps};
use crate::transfer::Transfer;
use crate::{Mesh, Result, Warning};

pub(super) fn mover(mesh: &Mesh, options: &MoveOptions, end_time: f64) -> Result<Mover> {
    Mover::new(mesh, None, &MoveOptions { end_time, ..options.clone() }).map_err(|error| error.nested_in("motion"))
}

/// One step of the mesh and the time steps that go with it, up to `end` at most.
pub(super) fn step<const D: usize>(
    mover: &mut Mover,
    solver: &mut Solver<D>,
    end: f64,
    tick: Tick,
) -> Result<Option<Warning>> {
    let Some(step) = mover.step(end).map_err(|error| error.nested_in("motion"))? else {
        let blocked = || Warning::new("MOTION_STOPPED", format!("The bodies cannot move on from t = {}.", solver.time));
        return Ok(Some(
            mover.warnings().iter().find(|warning| warning.code == "MOTION_STOPPED").cloned().unwrap_or_else(blocked),
        ));
    };
    let (moved, gamma) = (step.before_resize.as_ref().unwrap_or(mover.mesh()), solver.gamma());
    if step.swaps.count() > 0 {
        let swapped = Mesh { positions: solver.mesh.positions.clone(), ..moved.clone() };
        let mut states = solver.states();
        keep_totals(&swapped, &step.swaps, &mut states);
        repair(&swapped, &mut states, gamma);
        solver.replace_mesh(swapped, &states)?;
    }
    let stop = solver.travel(&moved.positions, step.time, tick)?;
    if stop.is_none() && step.before_resize.is_some() {
        let (balls, target) = (Incidence::of_cells(moved), mover.mesh());
        let neighbours = Neighbours::new::<D>(moved, &balls);
        let states = carry_states(&Transfer::new(moved, &balls, &neighbours, target), target, &solver.states(), gamma);
        solver.replace_mesh(target.clone(), &states)?;
    }
    Ok(stop)
}

/// A swap changes the integral of the linear interpolant over its cavity, and that change is taken back from the
/// cavity's vertices. It is zero for a linear state, so that swaps cost no order of accuracy.
fn keep_totals<const D: usize>(mesh: &Mesh, swaps: &Swaps, states: &mut [State<D>]) {
    let share = |cell: &[u32]| simplex::volume::<D>(&mesh.points(cell)).abs() / (D + 1) as f64;
    let (before, volumes) = (states.to_vec(), lumped_volumes::<D>(mesh));
    let part = |starts: &[u32], swap: usize| starts[swap] as usize * (D + 1)..starts[swap + 1] as usize * (D + 1);
    for swap in 0..swaps.count() {
        let removed = swaps.removed[part(&swaps.removed_starts, swap)].chunks_exact(D + 1);
        let created = swaps.created[part(&swaps.created_starts, swap)].chunks_exact(D + 1);
        let content = |cell: &[u32]| {
            cell.iter().fold(State::ZERO, |total, &vertex| total + before[vertex as usize]) * share(cell)
        };
        let lost = removed.fold(State::ZERO, |total, cell| total + content(cell));
        let lost = created.clone().fold(lost, |total, cell| total - content(cell));
        let cavity = created.clone().map(share).sum::<f64>() * (D + 1) as f64;
        for cell in created {
            for &vertex in cell {
                states[vertex as usize] += lost * (share(cell) / (cavity * volumes[vertex as usize]));
            }
        }
    }
}
