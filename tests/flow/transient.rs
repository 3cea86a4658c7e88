//! The transient loops.

use crate::support::*;
use meshwright::adapt::{Evolution, TransientMethod, TransientOptions, adapt_transient, adapt_transient_observed};
use meshwright::expr::{FieldSource, Formula};
use meshwright::flow::{Boundary, BoundaryKind::*, Flow, FlowState, simulate};
use meshwright::metric::ErrorGoal;
use meshwright::{Field, FieldKind, Mesh};
use std::ops::ControlFlow;

fn closed(initial: Option<FlowState>) -> Evolution<'static> {
    let mut flow = Flow::default();
    (flow.initial, flow.boundaries) = (initial, vec![Boundary::elsewhere(Slip)]);
    Evolution::flow(flow)
}

fn options(vertices: usize, end_time: f64, periods: usize) -> TransientOptions {
    let mut options = TransientOptions::default();
    (options.goal, options.end_time, options.periods) = (ErrorGoal::with_vertices(vertices), end_time, periods);
    options
}

#[test]
fn remeshing_keeps_mass_and_energy_in_a_closed_box() {
    for divisions in [&[20, 20][..], &[7, 7, 7]] {
        let mesh = grid(&[0.0; 3][..divisions.len()], &[1.0; 3][..divisions.len()], divisions);
        let start = simulate(&mesh, &run(state("1", &[], "hypot(x, y, z) < 0.4 ? 100 : 1"), Slip, 0.005)).unwrap().mesh;
        let mut options = options(600, 0.06, 3);
        (options.iterations, options.samples) = (2, 3);
        let end = adapt_transient(&start, closed(None), &options).unwrap();
        let drift = [0, 1].map(|part| (totals(&end.mesh)[part] / totals(&start)[part] - 1.0).abs());
        println!("remeshing, {}D: mass and energy drift {drift:?}", divisions.len());
        assert!(
            end.stats.reached && end.stats.adaptations >= 3 && drift.iter().all(|&drift| drift < 1e-12),
            "{drift:?}"
        );
    }
}

#[test]
fn the_fixed_point_loop_beats_the_classical_one_with_as_many_adaptations() {
    let (mesh, mut options) = (grid(&[0.0; 2], &[1.0, 0.1], &[20, 2]), options(800, 0.2, 5));
    (options.goal.min_size, options.iterations, options.change) = (Some(0.002), 3, 0.0);
    let fixed_point = adapt_transient(&mesh, closed(Some(sod())), &options).unwrap();
    (options.method, options.periods) = (TransientMethod::Classical, fixed_point.stats.adaptations + 1);
    let classical = adapt_transient(&mesh, closed(Some(sod())), &options).unwrap();
    assert_eq!(classical.stats.adaptations, fixed_point.stats.adaptations);
    let [ahead, behind] = [fixed_point, classical].map(|result| density_error(&result.mesh, sod_density));
    println!("shock tube: {ahead} by the fixed-point loop, {behind} by the classical");
    assert!(ahead < 0.002 && ahead < 0.8 * behind, "{ahead} against {behind}");
}

#[test]
fn trials_on_coarse_meshes_keep_the_totals_and_the_budget() {
    for (divisions, budget) in [(&[20, 20][..], 4000), (&[7, 7, 7], 8000)] {
        let mesh = grid(&[0.0; 3][..divisions.len()], &[1.0; 3][..divisions.len()], divisions);
        let start = simulate(&mesh, &run(state("1", &[], "hypot(x, y, z) < 0.4 ? 100 : 1"), Slip, 0.005)).unwrap().mesh;
        let mut options = options(budget, 0.006, 4);
        (options.iterations, options.samples) = (1, 2);
        let end = adapt_transient(&start, closed(None), &options).unwrap();
        let drift = [0, 1].map(|part| (totals(&end.mesh)[part] / totals(&start)[part] - 1.0).abs());
        assert!(end.stats.reached && drift.iter().all(|&drift| drift < 1e-12), "{drift:?}");
        assert!(end.stats.adaptations == 4 && end.stats.vertices.abs_diff(budget) < budget / 10, "{:?}", end.stats);
    }
}

#[test]
fn a_trial_on_a_coarse_mesh_saves_steps_and_still_follows_the_shock() {
    // The first budget is just too small for coarse trials.
    let [whole, coarse] = [3999, 4000].map(|budget| {
        let (mesh, mut options) = (grid(&[0.0; 2], &[1.0, 0.1], &[20, 2]), options(budget, 0.2, 10));
        (options.goal.min_size, options.iterations, options.samples) = (Some(0.002), 1, 3);
        let result = adapt_transient(&mesh, closed(Some(sod())), &options).unwrap();
        (density_error(&result.mesh, sod_density), result.stats.updates)
    });
    assert!(coarse.0 < 0.002 && coarse.0 < 1.2 * whole.0 && coarse.1 < 0.7 * whole.1, "{coarse:?} against {whole:?}");
}

#[test]
fn each_mesh_resolves_a_formula_at_every_instant_of_its_period() {
    let text = "tanh(30 * (hypot(x, y) - 0.3 - t))";
    let worst = |method| {
        let (mut options, mut worst) = (options(1000, 0.6, 3), 0.0_f64);
        options.method = method;
        let mut measure = |instant: meshwright::adapt::Evolved| {
            let field = FieldSource::formula(text).unwrap().at_time(instant.stats.time);
            worst = worst.max(meshwright::adapt::interpolation_error(&instant.mesh, &field).unwrap().norms.l2);
        };
        let (mesh, formula) = (grid(&[0.0; 2], &[1.0; 2], &[10, 10]), Evolution::formula(text).unwrap());
        adapt_transient_observed(&mesh, formula, &options, &mut |_| ControlFlow::Continue(()), Some(&mut measure))
            .unwrap();
        worst
    };
    let (ahead, behind) = (worst(TransientMethod::FixedPoint), worst(TransientMethod::Classical));
    assert!(ahead < 0.1 * behind, "{ahead} against {behind}");
}

#[test]
fn a_callers_solver_gets_its_own_state_back_on_every_mesh() {
    let bump = Formula::parse("1 + exp(-50 * ((x - 0.5)^2 + (y - 0.5)^2))").unwrap();
    let field = |values: Vec<f64>| Ok(vec![Field::at_vertices("heat", FieldKind::Scalar, 1, values)]);
    let initial =
        |mesh: &Mesh| field(mesh.positions.chunks(2).map(|at| bump.evaluate([at[0], at[1], 0.0], 0.0)).collect());
    let decay = |mesh: &Mesh, from: f64, to: f64| {
        field(values(mesh, "heat").iter().map(|heat| heat * (from - to).exp()).collect())
    };
    let mesh = grid(&[0.0; 2], &[1.0; 2], &[8, 8]);
    let mesh = adapt_transient(&mesh, Evolution::solver_from(initial, decay), &options(800, 1.0, 3)).unwrap().mesh;
    let exact = (1.0 + std::f64::consts::PI / 50.0) / std::f64::consts::E;
    assert!((integral(&mesh, |vertex| values(&mesh, "heat")[vertex]) / exact - 1.0).abs() < 1e-3);
}
