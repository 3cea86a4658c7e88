//! Kept facets and regions, sizes by tag, limits on sizes and operators, and improving in place.

use crate::audit::{Dice, distance_to, skin};
use crate::measures::*;
use crate::shapes::{ball, centre, grid, mapped, quarter_pipe};
use meshwright::adapt::{AdaptOptions, adapt};
use meshwright::expr::FieldSource;
use meshwright::metric::{ErrorGoal, Metric};
use meshwright::remesh::{RemeshOptions, improve, remesh};
use meshwright::{ErrorCode, Mesh};
use serde_json::{Value, from_value, json};
use std::collections::BTreeSet;

pub fn options(value: Value) -> RemeshOptions {
    from_value(value).unwrap()
}

/// Adapts to a formula. `controls` are those of [`AdaptOptions`], without the goal.
pub fn adapted(mesh: &Mesh, formula: &str, goal: ErrorGoal, controls: Value) -> meshwright::adapt::Adapted {
    let mut options: AdaptOptions = from_value(controls).unwrap();
    options.goal = goal;
    adapt(mesh, &[FieldSource::formula(formula).unwrap()], &options).unwrap()
}

/// Elements by the bits of their corners, whatever their numbers and order.
pub fn shapes<'a>(mesh: &Mesh, elements: impl Iterator<Item = &'a [u32]>) -> BTreeSet<BTreeSet<[u64; 3]>> {
    elements.map(|nodes| nodes.iter().map(|&at| point(mesh, at).map(f64::to_bits).into()).collect()).collect()
}

fn tagged<'a>(nodes: &'a [u32], tags: &'a [i32], tag: i32) -> impl Iterator<Item = &'a [u32]> {
    nodes.chunks(nodes.len() / tags.len()).zip(tags).filter(move |entry| *entry.1 == tag).map(|entry| entry.0)
}

fn lengths<'a>(mesh: &Mesh, simplices: impl Iterator<Item = &'a [u32]>) -> Vec<f64> {
    let edges = simplices
        .flat_map(|nodes| (1..nodes.len()).flat_map(move |end| (0..end).map(move |start| [nodes[start], nodes[end]])));
    let mut lengths = Vec::from_iter(edges.map(|[start, end]| (point(mesh, start) - point(mesh, end)).norm()));
    lengths.sort_by(f64::total_cmp);
    lengths
}

fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2]
}

fn quality(mesh: &Mesh, cell: &[u32]) -> f64 {
    let edges = lengths(mesh, [cell].into_iter());
    let regular = if mesh.dimension == 2 { 3_f64.sqrt() / 4.0 } else { 2_f64.sqrt() / 12.0 };
    (size(mesh, cell) / regular).powf(2.0 / mesh.dimension as f64) * edges.len() as f64
        / edges.iter().map(|edge| edge * edge).sum::<f64>()
}

fn least_quality(mesh: &Mesh) -> f64 {
    mesh.cells.chunks(mesh.dimension + 1).map(|cell| quality(mesh, cell)).fold(1.0, f64::min)
}

/// A grid whose half with the higher x is the region 2.
fn halves(dimension: usize) -> Mesh {
    let mut mesh = grid(dimension, 4);
    mesh.cell_tags = mesh.cells.chunks(dimension + 1).map(|cell| 1 + i32::from(centre(&mesh, cell).x > 0.5)).collect();
    mesh
}

#[test]
fn kept_facets_stay_and_the_sizes_beside_them_suit_them() {
    for (dimension, divisions, size) in [(2, 4, 0.03), (2, 40, 0.3), (3, 3, 0.08), (3, 12, 0.4)] {
        let mesh = grid(dimension, divisions);
        for (keep, tags) in [(json!(["xmin"]), 1..=1), (json!(["boundary"]), 1..=2 * dimension as i32)] {
            let result = remeshed(&mesh, &Metric::Uniform(size), &options(json!({"local": {"keep": keep}})));
            for tag in tags {
                let side = |mesh: &Mesh| shapes(mesh, tagged(&mesh.facets, &mesh.facet_tags, tag));
                assert_eq!(side(&result.mesh), side(&mesh));
            }
            assert!(least_quality(&result.mesh) > 0.3, "{dimension}D, {size}, {keep}: {}", least_quality(&result.mesh));
            assert_eq!(result.mesh.required, mesh.required);
        }
    }
}

#[test]
fn a_kept_region_stays_with_its_fields() {
    for dimension in [2, 3] {
        let mut mesh = halves(dimension);
        mesh.set_field(meshwright::Field::at_vertices(
            "u",
            meshwright::FieldKind::Scalar,
            1,
            points(&mesh).map(|at| at.x + 2.0 * at.y).collect(),
        ));
        let local = json!({"local": {"keepRegion": [2]}});
        let results = [
            remeshed(&mesh, &Metric::Uniform(0.1), &options(local.clone())).mesh,
            adapted(&mesh, "tanh(9 * (x - y))", ErrorGoal::with_vertices(600), local).mesh,
        ];
        for result in &results {
            let region = |mesh: &Mesh| shapes(mesh, tagged(&mesh.cells, &mesh.cell_tags, 2));
            assert_valid(result);
            assert_eq!(region(result), region(&mesh));
            assert!(tagged(&result.cells, &result.cell_tags, 1).count() > mesh.cell_count());
            assert!((volume(result) - 1.0).abs() < 1e-12);
            assert!(
                points(result)
                    .zip(&result.field("u").unwrap().values)
                    .all(|(at, u)| (at.x + 2.0 * at.y - u).abs() < 1e-12)
            );
        }
        assert!(results[1].vertex_count().abs_diff(600) <= 30);
    }
}

#[test]
fn sizes_by_tag_hold_there_and_count_in_a_budget() {
    for (dimension, fine) in [(2, 0.02), (3, 0.08)] {
        let mesh = halves(dimension);
        let on = json!({"local": {"sizeOn": [{"tag": "xmin", "size": fine}]}});
        let result = remeshed(&mesh, &Metric::Uniform(0.4), &options(on.clone())).mesh;
        let side = |mesh: &Mesh, tag| lengths(mesh, tagged(&mesh.facets, &mesh.facet_tags, tag));
        assert!((median(&side(&result, 1)) / fine - 1.0).abs() < 0.15 && median(&side(&result, 2)) > 0.25);
        let result = adapted(&mesh, "tanh(20 * (x - 0.7))", ErrorGoal::with_vertices(1500), on);
        assert!(result.stats.reached && *side(&result.mesh, 1).last().unwrap() < 1.6 * fine);

        let within = options(json!({"local": {"sizeIn": [{"tag": 2, "size": fine}]}}));
        let result = remeshed(&mesh, &Metric::Uniform(0.4), &within).mesh;
        assert!((median(&lengths(&result, tagged(&result.cells, &result.cell_tags, 2))) / fine - 1.0).abs() < 0.15);
        assert!(median(&side(&result, 1)) > 0.15);
    }
}

#[test]
fn a_formula_limits_the_sizes_of_adapt() {
    let limit = json!({"sizeLimit": "0.01 + 0.5 * hypot(x, y)"});
    let result = adapted(&grid(2, 2), "tanh(30 * (x - 0.8))", ErrorGoal::with_vertices(800), limit);
    assert!(result.stats.reached);
    for cell in result.mesh.cells.chunks(3) {
        let farthest = cell.iter().map(|&at| point(&result.mesh, at).norm()).fold(0.0, f64::max);
        assert!(lengths(&result.mesh, [cell].into_iter())[2] < 1.6 * (0.01 + 0.5 * farthest));
    }
}

#[test]
fn limits_clamp_the_metric() {
    for (wanted, limits, size) in [(1e-6, json!({"minSize": 0.1}), 0.1), (5.0, json!({"maxSize": 0.2}), 0.2)] {
        for dimension in [2, 3] {
            let mesh =
                remeshed(&grid(dimension, 2), &Metric::Uniform(wanted), &options(json!({"limits": limits}))).mesh;
            assert!((median(&lengths(&mesh, mesh.cells.chunks(dimension + 1))) / size - 1.0).abs() < 0.15);
        }
    }
}

#[test]
fn a_tag_has_its_own_tolerance() {
    for dimension in [2, 3] {
        let options = options(json!({"geometry": {"toleranceOn": [{"tag": 2, "tolerance": 4e-4}]}}));
        let mesh = remeshed(&quarter_pipe(dimension), &Metric::Uniform(0.5), &options).mesh;
        let sag = |tag, radius: f64| {
            tagged(&mesh.facets, &mesh.facet_tags, tag)
                .map(|facet| radius - centre(&mesh, facet).xy().norm())
                .fold(0.0, f64::max)
        };
        assert!(sag(2, 1.0) < 5e-4 && sag(1, 0.5) > 1e-3, "{} {}", sag(2, 1.0), sag(1, 0.5));
    }
}

/// A ball whose inner vertices near its centre, or everywhere, are shaken as far as the cells allow.
fn shaken(dimension: usize, reach: f64) -> Mesh {
    let size = if dimension == 2 { 0.08 } else { 0.2 };
    let (mut mesh, mut dice) = (uniform(&ball(dimension, 6), size).mesh, Dice(3));
    for vertex in 0..mesh.vertex_count() {
        let before = mesh.positions[vertex * dimension..][..dimension].to_vec();
        if point(&mesh, vertex as u32).norm() < reach {
            mesh.positions[vertex * dimension..][..dimension]
                .iter_mut()
                .for_each(|at| *at += dice.between(-0.5, 0.5) * size);
            if mesh
                .cells
                .chunks(dimension + 1)
                .any(|cell| cell.contains(&(vertex as u32)) && crate::measures::size(&mesh, cell) < 1e-7)
            {
                mesh.positions[vertex * dimension..][..dimension].copy_from_slice(&before);
            }
        }
    }
    mesh
}

#[test]
fn improving_keeps_the_count_and_the_shape() {
    for dimension in [2, 3] {
        let mesh = shaken(dimension, 0.95);
        let result = improve(&mesh, &RemeshOptions::default()).unwrap().mesh;
        assert_valid(&result);
        assert!(least_quality(&mesh) < 0.2 && least_quality(&result) > 0.55, "{}", least_quality(&result));
        assert!((result.vertex_count() as f64 / mesh.vertex_count() as f64 - 1.0).abs() < 0.15);
        let walls = skin(&mesh);
        assert!(tagged_points(&result, 1).all(|at| distance_to(at, &walls) < 0.02));
    }
}

#[test]
fn improving_keeps_the_stretching_of_layers() {
    let mesh = mapped(&grid(2, 20), |at| Point::new(at.x, 0.02 * at.y, 0.0));
    let result = improve(&mesh, &RemeshOptions::default()).unwrap().mesh;
    assert!(tagged(&result.facets, &result.facet_tags, 1).count().abs_diff(20) <= 5);
}

#[test]
fn improving_the_poor_cells_leaves_the_others_bit_for_bit() {
    for dimension in [2, 3] {
        let mesh = shaken(dimension, 0.25);
        let result = improve(&mesh, &options(json!({"limits": {"onlyBelow": 0.5}}))).unwrap().mesh;
        assert!(least_quality(&mesh) < 0.4 && least_quality(&result) > 0.5);
        let far = mesh
            .cells
            .chunks(dimension + 1)
            .filter(|cell| centre(&mesh, cell).norm() > if dimension == 2 { 0.6 } else { 0.95 });
        let far = shapes(&mesh, far);
        assert!(far.len() > 100 && far.is_subset(&shapes(&result, result.cells.chunks(dimension + 1))));
        assert_eq!(result.required, mesh.required);
    }
}

#[test]
fn each_operator_can_be_turned_off() {
    for dimension in [2, 3] {
        let mesh = shaken(dimension, 0.6);
        let without = |limits: Value| improve(&mesh, &options(json!({"limits": limits}))).unwrap();
        let vertices = |mesh: &Mesh| shapes(mesh, mesh.cells.chunks(1));
        let swapped = without(json!({"insert": false, "move": false}));
        assert!(swapped.stats.operations.swaps > 0 && vertices(&swapped.mesh) == vertices(&mesh));
        let moved = without(json!({"insert": false, "swap": false}));
        assert_eq!((moved.mesh.vertex_count(), moved.mesh.cell_count()), (mesh.vertex_count(), mesh.cell_count()));
        assert!(moved.stats.operations.swaps == 0 && least_quality(&moved.mesh) > 0.4);
    }
}

#[test]
fn wrong_controls_name_their_option() {
    for (controls, option) in [
        (json!({"local": {"keep": ["inlet"]}}), "keep"),
        (json!({"local": {"keepRegion": [1, 2]}}), "keepRegion"),
        (json!({"local": {"keepLayers": 2}}), "walls"),
        (json!({"local": {"keepLayers": 2, "walls": [1]}}), "keepLayers"),
        (json!({"local": {"sizeOn": [{"tag": 9, "size": 0.1}]}}), "sizeOn"),
        (json!({"local": {"sizeIn": [{"tag": 1, "size": -1}]}}), "sizeIn"),
        (json!({"local": {"keepRegion": [2], "sizeOn": [{"tag": "xmax", "size": 0.1}]}}), "sizeOn"),
        (json!({"limits": {"minSize": 2, "maxSize": 1}}), "minSize"),
        (json!({"limits": {"onlyBelow": 0.5}}), "onlyBelow"),
        (json!({"geometry": {"toleranceOn": [{"tag": 1, "tolerance": 0}]}}), "geometry.toleranceOn"),
    ] {
        let error = remesh(&halves(2), &Metric::Uniform(0.2), &options(controls)).unwrap_err();
        assert_eq!((error.code, error.place.option.as_deref()), (ErrorCode::InvalidOption, Some(option)));
    }
}
