//! Boundary layers: rigid layers, metrics and the elasticity mesh.

use crate::scenes::{block, centroid, grid, motion, point, tagged};
use crate::watch::{miss, qualities, watch, watch_driven};
use meshwright::Mesh;
use meshwright::metric::Metric;
use meshwright::motion::{Mover, move_bodies};
use nalgebra::{Rotation3, Vector3};
use serde_json::json;
use std::f64::consts::TAU;

const SPOKES: usize = 48;

/// Rings between the unit circle, tagged 7, and radius about 4. They start `first` apart, and the gaps double.
fn annulus(first: f64) -> Mesh {
    let mut radii = vec![1.0];
    while radii[radii.len() - 1] < 4.0 {
        let last: f64 = radii[radii.len() - 1];
        radii.push(last + (last - 1.0 + first).min(last * TAU / SPOKES as f64));
    }
    let place =
        |radius: f64, spoke: usize| [f64::cos, f64::sin].map(|f| radius * f(TAU * spoke as f64 / SPOKES as f64));
    let positions = radii.iter().flat_map(|&radius| (0..SPOKES).flat_map(move |spoke| place(radius, spoke))).collect();
    let (mut mesh, at) = (Mesh::new(2, positions, Vec::new()), |ring, spoke| (ring * SPOKES + spoke % SPOKES) as u32);
    for spoke in 0..SPOKES {
        for ring in 1..radii.len() {
            let [a, b, c, d] = [at(ring - 1, spoke), at(ring, spoke), at(ring, spoke + 1), at(ring - 1, spoke + 1)];
            mesh.cells.extend([a, b, c, a, c, d]);
        }
        mesh.facets.extend([
            at(0, spoke + 1),
            at(0, spoke),
            at(radii.len() - 1, spoke),
            at(radii.len() - 1, spoke + 1),
        ]);
        mesh.facet_tags.extend([7, 1]);
    }
    mesh
}

/// The least and the largest distance from a wall vertex to the one that began above it.
fn first_heights(mesh: &Mesh) -> [f64; 2] {
    let height = |k: u32| (Vector3::from(point(mesh, k)) - Vector3::from(point(mesh, k + SPOKES as u32))).norm();
    (0..SPOKES as u32).map(height).fold([f64::INFINITY, 0.0], |[low, high], next| [low.min(next), high.max(next)])
}

#[test]
fn a_layer_of_a_millionth_follows_a_wall_that_moves_ten_times_that() {
    let moved =
        watch(&annulus(1e-6), &motion(json!({"bodies": [{"tags": [7], "translation": ["1e-5 * t", 0]}]})), |_, _| {});
    let [low, high] = first_heights(&moved.mesh);
    assert!(moved.stats.reached && low > 0.5e-6 && high < 2e-6, "{low} {high}");
    assert_eq!(moved.warnings[0].code, "LAYERS_KEPT");
}

#[test]
fn a_thin_layer_lasts_through_a_large_motion() {
    for (layers, size) in [(14, None), (14, Some(0.5)), (0, None), (0, Some(0.5))] {
        let body = json!({"tags": [7], "translation": ["t", 0], "rotation": "2 * t", "rigidLayers": layers});
        let moved = watch(&annulus(1e-5), &motion(json!({"elasticitySize": size, "bodies": [body]})), |_, _| {});
        let ([low, high], stats) = (first_heights(&moved.mesh), &moved.stats);
        assert!(stats.reached && stats.steps < 1000 && stats.worst_ever < 10.0, "{layers} {size:?} {stats:?}");
        assert!(low > 0.4e-5 && high < 3e-5, "{layers} {size:?} {low} {high}");
    }
}

#[test]
fn the_elasticity_mesh_serves_in_space_too() {
    let body = json!({"tags": [7], "translation": ["0.2 * t", 0, 0], "rotation": [0, 0, "1.5 * t"]});
    let options = motion(json!({"frames": 6, "elasticitySize": 0.45, "slide": [5], "bodies": [body]}));
    let moved = watch(&block(3), &options, |_, _| {});
    assert!(moved.stats.reached && moved.stats.worst_ever < 7.0, "{:?}", moved.stats);
    assert!(tagged(&moved.mesh, 5).iter().all(|&vertex| point(&moved.mesh, vertex)[2] == -1.0));
}

#[test]
fn layers_distances_and_regions_are_carried_rigidly() {
    let mut mesh = block(2);
    let reach = |at: [f64; 3]| at[0].abs().max(at[1].abs());
    mesh.cell_tags = mesh.cells.chunks(3).map(|cell| i32::from(reach(centroid(&mesh, cell)) < 1.0 / 3.0)).collect();
    let ring = |vertex: &u32| reach(point(&mesh, *vertex)) < 0.34;
    let near: Vec<u32> = (0..mesh.vertex_count() as u32).filter(ring).collect();
    for (key, value) in [("rigidRegions", json!([1])), ("rigidDistance", json!(0.12)), ("rigidLayers", json!(2))] {
        let mut mesh = mesh.clone();
        mesh.cell_tags.retain(|_| key == "rigidRegions");
        let options = motion(json!({"bodies": [{"tags": [7], "rotation": "2 * t", key: value}]}));
        let moved = watch(&mesh, &options, |_, _| {});
        assert!(miss(&mesh, &moved.mesh, &near, |at| Rotation3::new(Vector3::z() * 2.0) * at) < 1e-12, "{key}");
    }
}

#[test]
fn quality_is_measured_in_the_metric() {
    // Squeezing the mesh, its motion and its metric alike leaves cells that are good once they are stretched back.
    let mut mesh = block(2);
    mesh.positions.iter_mut().skip(1).step_by(2).for_each(|y| *y /= 20.0);
    let metric = Metric::Tensors([1.0, 0.0, 400.0].repeat(mesh.vertex_count()));
    let options = motion(json!({"bodies": [{"tags": [7], "translation": ["0.3 * t", 0]}]}));
    let mut moved = watch_driven(Mover::new(&mesh, Some(&metric), &options).unwrap(), |_| f64::INFINITY, |_, _| {});
    assert!(moved.stats.reached && moved.stats.mean_quality < 1.4, "{:?}", moved.stats);
    moved.mesh.positions.iter_mut().skip(1).step_by(2).for_each(|y| *y *= 20.0);
    assert!(qualities(&moved.mesh).iter().sum::<f64>() < 1.5 * mesh.cell_count() as f64);
}

#[test]
fn the_metric_turns_with_a_body() {
    let mesh = block(2);
    let metric = Metric::Tensors([1.0, 0.0, 2.0].repeat(mesh.vertex_count()));
    let options = motion(json!({"bodies": [{"tags": [7], "rotation": "pi / 4 * t", "rigidLayers": 1}]}));
    let moved = move_bodies(&mesh, Some(&metric), &options).unwrap().mesh;
    for vertex in tagged(&mesh, 7) {
        let tensor = &moved.field("metric").unwrap().values[3 * vertex as usize..][..3];
        assert!(tensor.iter().zip([1.5, -0.5, 1.5]).all(|(found, exact)| (found - exact).abs() < 1e-9), "{tensor:?}");
    }
}

/// A square whose cells are `thinnest` high along y = 0, like the wake of a C-grid. Its side x = −1 is to bend that sheet.
fn sheet(divisions: usize, thinnest: f64) -> Mesh {
    let (mut mesh, growth) = (grid(2, divisions), (0.3 / thinnest).ln());
    mesh.positions.iter_mut().skip(1).step_by(2).for_each(|y| *y = (growth * *y).sinh() / growth.sinh());
    mesh
}

#[test]
fn elasticity_converges_on_a_sheet_of_thin_cells() {
    // The side turns about its middle by a small angle, and a stiff sheet must follow it without a kink.
    let body = json!({"tags": [1], "displacement": ["0.05 * t * y * (1 - y^2)", "0.05 * t * (1 - y^2)"]});
    for thinnest in [1e-6, 1e-9] {
        let moved = watch(&sheet(70, thinnest), &motion(json!({"frames": 2, "bodies": [body]})), |_, _| {});
        let stats = &moved.stats;
        assert!(stats.reached && stats.worst_ever < 3.0 && stats.iterations < 300 + 20 * stats.solves, "{stats:?}");
        assert!(moved.warnings.iter().all(|warning| warning.code == "LAYERS_KEPT"), "{:?}", moved.warnings);
    }
}

#[test]
fn a_motion_whose_solves_fail_has_not_reached_the_end() {
    // With this stiffening, the stiffnesses span more than double precision holds.
    let body = json!({"tags": [1], "displacement": [0, "0.001 * t * (1 - y^2)"]});
    let moved = watch(&sheet(24, 1e-13), &motion(json!({"frames": 1, "stiffening": 2, "bodies": [body]})), |_, _| {});
    assert!(!moved.stats.reached && moved.stats.stop.is_some(), "{:?}", moved.stats);
    assert_eq!(moved.warnings[0].code, "NOT_CONVERGED");
}

#[test]
fn a_spoilt_mesh_has_not_reached_the_end() {
    let piston = json!({"tags": [1], "translation": ["1.996 * t", 0]});
    let moved = watch(&grid(2, 4), &motion(json!({"slide": [3, 4], "bodies": [piston]})), |_, _| {});
    let (stats, warning) = (&moved.stats, &moved.warnings[0]);
    assert!(!stats.reached && stats.time == 1.0 && stats.worst_quality > 100.0, "{stats:?}");
    let point = warning.place.as_ref().and_then(|place| place.point.as_ref());
    assert_eq!((warning.code, point), ("MOTION_STOPPED", stats.stop.as_ref().map(|stop| &stop.point)));
}
