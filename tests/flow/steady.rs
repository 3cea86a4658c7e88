//! Both steady schemes and their loop, against exact solutions.

use crate::support::*;
use meshwright::Mesh;
use meshwright::adapt::{SteadyLoopOptions, adapt_steady};
use meshwright::flow::{Boundary, BoundaryKind::*, Scheme, SteadyOptions, Viscosity, solve_steady};
use meshwright::mesh::Tag;
use meshwright::metric::{ErrorGoal, Metric};
use meshwright::remesh::remesh;

const SCHEMES: [Scheme; 2] = [Scheme::Cbs, Scheme::FiniteVolume];

fn stream(mach: f64, scheme: Scheme, boundaries: Vec<Boundary>) -> SteadyOptions {
    let mut options = SteadyOptions::default();
    (options.free_stream.mach, options.scheme, options.boundaries) = (mach, scheme, boundaries);
    options
}

/// Mach 2 over a 10° ramp from x = 0, which has the tag 3.
fn wedge(scheme: Scheme, divisions: &[usize]) -> (Mesh, SteadyOptions) {
    let dimension = divisions.len();
    let mut mesh = grid(&[0.0; 3][..dimension], &[1.0, 1.0, 0.2][..dimension], divisions);
    for point in mesh.positions.chunks_exact_mut(dimension) {
        point[1] += point[0] * 10_f64.to_radians().tan() * (1.0 - point[1]);
    }
    (mesh, stream(2.0, scheme, vec![Boundary::elsewhere(Slip), Boundary::new(FarField, &[1, 2, 4])]))
}

fn adapted(flow: SteadyOptions, vertices: usize, adaptations: usize) -> SteadyLoopOptions {
    let mut options = SteadyLoopOptions::default();
    (options.flow, options.goal, options.adaptations) = (flow, ErrorGoal::with_vertices(vertices), adaptations);
    options.goal.max_aspect_ratio = 30.0;
    options
}

#[test]
fn an_adapted_wedge_has_the_exact_shock_angle_and_pressure_ratio() {
    let (exact_angle, exact_ratio, slope) = (39.3139, 1.70658, 10_f64.to_radians().tan());
    for (scheme, divisions) in SCHEMES.into_iter().flat_map(|scheme| [(scheme, &[12, 12][..]), (scheme, &[10, 10, 2])])
    {
        let ((mesh, flow), depth) = (wedge(scheme, divisions), if divisions.len() == 2 { 1.0 } else { 0.2 });
        let solved = adapt_steady(&mesh, &adapted(flow, 800, 4)).unwrap();
        // The gas above half the jump in pressure fills a triangle between the ramp and the shock.
        let pressure = values(&solved.mesh, "pressure");
        let share =
            |vertex: usize| ((1.4 * pressure[vertex] - 1.0) / (exact_ratio - 1.0) * 1.25 - 0.125).clamp(0.0, 1.0);
        let angle = (2.0 * integral(&solved.mesh, share) / depth + slope).atan().to_degrees();
        let ratio = 1.0 + 2.8 * solved.stats.drag / (slope * depth);
        println!(
            "wedge, {scheme:?}, {}D: angle {angle}, ratio {ratio}, {} iterations",
            divisions.len(),
            solved.stats.iterations
        );
        assert!(
            solved.stats.converged
                && (angle / exact_angle - 1.0).abs() < 0.01
                && (ratio / exact_ratio - 1.0).abs() < 0.01
        );
    }
}

#[test]
fn both_schemes_converge_on_cells_stretched_a_thousandfold() {
    for scheme in SCHEMES {
        let mesh = grid(&[0.0; 2], &[1.0, 0.001], &[10, 10]);
        let mut options = stream(0.5, scheme, vec![Boundary::elsewhere(FarField)]);
        (options.initial, options.residual) = (Some(state("1 + 0.3 * sin(1e4 * (x + y))", &["0.5", "0.1"], "1")), 1e-8);
        options.free_stream.angle = 20.0;
        let solved = solve_steady(&mesh, &options).unwrap();
        assert!(solved.stats.converged && density_error(&solved.mesh, |_| 1.0) < 1e-5, "{scheme:?}");
    }
}

#[test]
fn the_steady_loop_does_not_depend_on_the_thread_count() {
    for scheme in SCHEMES {
        let (mesh, mut flow) = wedge(scheme, &[48, 48]);
        flow.iterations = 30;
        let options = adapted(flow, 2500, 1);
        let [one, three] = [1, 3].map(|threads| on_threads(threads, || adapt_steady(&mesh, &options).unwrap()));
        assert!(one == three && one.warnings.iter().any(|warning| warning.code == "NOT_CONVERGED"));
    }
}

#[test]
fn a_diverging_steady_run_stops_with_a_physical_state() {
    let (mesh, mut options) = wedge(Scheme::Cbs, &[6, 6]);
    options.boundaries[1].pressure = Some(1e200.into());
    let solved = solve_steady(&mesh, &options).unwrap();
    assert!(!solved.stats.converged && solved.warnings[0].code == "DIVERGED");
    assert!(values(&solved.mesh, "pressure").iter().all(|pressure| *pressure > 0.0 && pressure.is_finite()));
}

/// The worst error of velocity and of temperature, and that of the friction, in Couette flow. The upper wall slides at
/// Mach 2 and has temperature 1; the lower is adiabatic. Then T = 1 + Pr (γ - 1) (4 - u²) / 2 and the stress is uniform.
fn couette(scheme: Scheme, divisions: &[usize], sutherland: Option<f64>) -> [f64; 3] {
    let temperature = |u: f64| 1.0 + 0.144 * (4.0 - u * u);
    let viscosity = |u: f64| sutherland.map_or(1.0, |s| temperature(u).powf(1.5) * (1.0 + s) / (temperature(u) + s));
    let stress = |u: f64| (0..200).map(|part| viscosity(u * (part as f64 + 0.5) / 200.0) * u / 200.0).sum::<f64>();
    let height = |u: f64| stress(u) / stress(2.0);
    // The ends get the exact profile as a polyline through twenty speeds.
    let piece = |part: usize| {
        let [low, high] = [part, part + 1].map(|end| height(0.1 * end as f64));
        format!("0.1 * min(1, max(0, (y - {low}) / {}))", high - low)
    };
    let speed = format!("u = {}", (0..20).map(piece).collect::<Vec<_>>().join(" + "));
    let dimension = divisions.len();
    let along = |speed: &str| [speed, "0", "0"][..dimension].iter().map(|&text| text.into()).collect();
    let (mut lid, mut ends) = (Boundary::new(NoSlip, &[4]), Boundary::new(FarField, &[1, 2]));
    (lid.velocity, lid.temperature) = (Some(along("2")), Some(1.0.into()));
    ends.velocity = Some(along(&format!("{speed}; u")));
    ends.density = Some(format!("{speed}; 1 / (1 + 0.144 * (4 - u^2))").as_str().into());
    let mut options = stream(2.0, scheme, vec![lid, ends, Boundary::new(NoSlip, &[3]), Boundary::elsewhere(Slip)]);
    let mut gas = Viscosity::default();
    (gas.reynolds, gas.sutherland) = (50.0, sutherland);
    (options.viscosity, options.residual, options.force_drift) = (Some(gas), 1e-6, Some(0.01));
    (options.reference.tags, options.reference.area) = (Some(vec![Tag::Number(3)]), Some(4.0));
    let solved =
        solve_steady(&grid(&[0.0; 3][..dimension], &[4.0, 1.0, 1.0][..dimension], divisions), &options).unwrap();
    let (mesh, mut worst) = (&solved.mesh, [0.0_f64; 3]);
    for vertex in 0..mesh.vertex_count() {
        let u = values(mesh, "velocity")[vertex * dimension];
        worst[0] = worst[0].max((height(u) - point(mesh, vertex)[1]).abs());
        worst[1] = worst[1].max((values(mesh, "temperature")[vertex] / temperature(u) - 1.0).abs());
    }
    worst[2] = (solved.stats.friction_drag / (stress(2.0) / 50.0) - 1.0).abs();
    worst
}

#[test]
fn couette_flow_has_the_exact_velocity_temperature_and_friction() {
    for scheme in SCHEMES {
        for (divisions, sutherland) in [(&[6, 16][..], None), (&[6, 16], Some(0.38)), (&[6, 20, 2], Some(0.38))] {
            let errors = couette(scheme, divisions, sutherland);
            println!("Couette, {scheme:?}, {divisions:?}, {sutherland:?}: {errors:?}");
            assert!(errors.iter().all(|&error| error < 0.01), "{errors:?}");
        }
    }
}

#[test]
fn a_transonic_solve_goes_on_until_its_lift_has_settled() {
    let wing = meshwright::io::read_mesh(include_bytes!("../../samples/wing.mesh"), &Default::default()).unwrap().mesh;
    let sizes = wing.positions.chunks(2).map(|at| 0.06 + 0.4 * ((at[0] - 0.5).hypot(at[1]) - 0.5).max(0.0)).collect();
    let wing = remesh(&wing, &Metric::Sizes(sizes), &Default::default()).unwrap().mesh;
    let mut options = stream(0.8, Scheme::Cbs, vec![Boundary::new(FarField, &[3]), Boundary::elsewhere(Slip)]);
    options.free_stream.angle = 1.25;
    let [hasty, usual, exact] = [Some(1e9), None, Some(1e-5)].map(|drift| {
        options.force_drift = drift;
        solve_steady(&wing, &options).unwrap().stats
    });
    let miss = |lift: f64| (lift / exact.lift - 1.0).abs();
    println!("Lift: {:.1e} off by the residual alone, {:.1e} by default", miss(hasty.lift), miss(usual.lift));
    assert!(usual.converged && exact.converged && miss(usual.lift) < 1e-3 && miss(hasty.lift) > 3e-3);

    // A restart begins with a small residual, and with forces that hardly change from one iteration to the next.
    options.force_drift = Some(1e9);
    let halfway = solve_steady(&wing, &options).unwrap().mesh;
    options.force_drift = None;
    assert!(miss(solve_steady(&halfway, &options).unwrap().stats.lift) < 3e-3);

    (options.force_drift, options.iterations) = (None, hasty.iterations + 1);
    let cut_short = solve_steady(&wing, &options).unwrap();
    assert_eq!((cut_short.stats.converged, cut_short.warnings[0].code), (false, "NOT_CONVERGED"));
}
