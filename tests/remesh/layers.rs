//! Boundary layers on curved walls.

use crate::controls::adapted;
use crate::corners::airfoil;
use crate::measures::*;
use crate::shapes::{centre, grid, mapped, quarter_pipe};
use meshwright::Mesh;
use meshwright::adapt::implied_metric;
use meshwright::metric::{BoundaryLayer, ErrorGoal, Metric};
use meshwright::remesh::improve;
use serde_json::json;

fn goal(vertices: usize, walls: &[i32], first_height: f64, growth: f64) -> ErrorGoal {
    let (mut goal, mut layer) = (ErrorGoal::with_vertices(vertices), BoundaryLayer::new(walls, first_height));
    layer.growth = growth;
    goal.boundary_layer = Some(layer);
    goal
}

/// The heights of the cells on the facets with a tag, in rising order.
fn first_heights(mesh: &Mesh, tag: i32) -> Vec<f64> {
    let facets = mesh.facets.chunks(mesh.dimension).zip(&mesh.facet_tags).filter(|facet| *facet.1 == tag);
    let walls = std::collections::BTreeSet::from_iter(facets.map(|facet| sorted(facet.0.to_vec())));
    let mut heights = Vec::new();
    for cell in mesh.cells.chunks(mesh.dimension + 1) {
        let faces = cell.iter().map(|apex| sorted(cell.iter().copied().filter(|at| at != apex)));
        heights.extend(
            faces
                .filter(|face| walls.contains(face))
                .map(|face| mesh.dimension as f64 * size(mesh, cell) / size(mesh, &face)),
        );
    }
    heights.sort_by(f64::total_cmp);
    heights
}

#[test]
fn thin_layers_on_a_wing_meet_their_height_and_the_budget() {
    for (divisions, budget, first) in [(&[12, 80][..], 3000, 1e-7), (&[8, 40, 3], 9000, 1e-5)] {
        let mesh = airfoil(divisions);
        let result = adapted(&mesh, "1 / (4 + x^2 + y^2)", goal(budget, &[1], first, 2.0), json!({"passes": 6}));
        assert_valid(&result.mesh);
        assert!(
            result.stats.reached && result.mesh.vertex_count().abs_diff(budget) <= budget / 20,
            "{:?}",
            result.warnings
        );
        let heights = first_heights(&result.mesh, 1);
        assert!(
            heights[0] > 0.2 * first && heights[heights.len() - 1] < 1.3 * first,
            "{:?}",
            [heights[0], heights[heights.len() - 1]]
        );
        assert!((heights[heights.len() / 2] / first - 1.0).abs() < 0.05);
        assert_eq!(
            sorted(result.mesh.facet_tags.iter().map(|&tag| tag as u32)).last(),
            Some(&(2 * mesh.dimension as u32 - 2))
        );
        // The layers stay in the planes at the wing's ends.
        assert!(
            [(3, 0.0), (4, 2.0)]
                .iter()
                .all(|&(tag, z)| tagged_points(&result.mesh, tag).all(|at| (at.z - z).abs() < 1e-12))
        );
    }
}

#[test]
fn walls_under_layers_stay_smooth_on_both_sides_of_a_bend() {
    let result = adapted(&quarter_pipe(3), "x * y + z * z", goal(5000, &[1, 2], 1e-5, 2.0), json!({"passes": 5}));
    let mesh = &result.mesh;
    assert_valid(mesh);
    assert!(result.stats.reached, "{:?}", result.warnings);
    for (facet, _) in mesh.facets.chunks(3).zip(&mesh.facet_tags).filter(|facet| *facet.1 <= 2) {
        let [a, b, c] = [0, 1, 2].map(|slot| point(mesh, facet[slot]));
        let radial = centre(mesh, facet).xy().normalize();
        assert!((b - a).cross(&(c - a)).normalize().xy().dot(&radial).abs() > 15_f64.to_radians().cos());
    }
}

#[test]
fn layers_that_pass_the_budget_say_what_they_need() {
    for (mesh, wall) in [(airfoil(&[12, 80]), 1), (grid(2, 4), 3)] {
        let result = adapted(&mesh, "x * x + y * y", goal(150, &[wall], 1e-8, 1.1), json!({}));
        assert_valid(&result.mesh);
        assert!(!result.stats.reached && first_heights(&result.mesh, wall)[0] > 1e-9);
        let message = &result.warnings.iter().find(|warning| warning.code == "BUDGET_NOT_MET").unwrap().message;
        let needed: usize = message.rsplit(' ').next().unwrap().trim_end_matches('.').parse().unwrap();
        assert!(needed > 150 && needed < result.mesh.vertex_count() * 6 / 5, "{message}");
    }
}

#[test]
fn a_plate_that_starts_inside_a_side_reaches_its_layers() {
    let mut mesh = grid(2, 4);
    let ahead = Vec::from_iter(mesh.facets.chunks(2).map(|facet| centre(&mesh, facet).x < 0.25));
    mesh.facet_tags.iter_mut().zip(ahead).filter(|(tag, ahead)| **tag == 3 && *ahead).for_each(|entry| *entry.0 = 7);
    let result = adapted(&mesh, "tanh(50 * y)", goal(2000, &[3], 1e-6, 1.2), json!({}));
    assert!(result.stats.reached && result.warnings.is_empty(), "{:?}", result.warnings);
    assert!(first_heights(&result.mesh, 3).iter().all(|height| (4e-7..2e-6).contains(height)));
}

/// A quarter pipe with layers on its inner wall, which bulges over its facets by 0.001.
fn layered_pipe(dimension: usize, first: f64) -> Mesh {
    let count = (0.3 / first).log(1.6) as usize;
    mapped(&crate::shapes::grid_of(&[count, 12, 2][..dimension]), |at| {
        let depth = first * (1.6_f64.powf(at.x * count as f64) - 1.0) / 0.6;
        let (radius, angle) = (0.5 + depth, at.y * 1.5);
        Point::new(radius * angle.cos(), radius * angle.sin(), at.z * 0.3)
    })
}

#[test]
fn remeshing_to_the_implied_metric_and_improving_keep_the_first_height() {
    // The thicker layers are remeshed, and the thinner ones kept.
    for (dimension, first) in [(2, 2e-4), (3, 7e-4), (2, 1e-5), (3, 1e-5)] {
        let mesh = layered_pipe(dimension, first);
        let implied = Metric::Tensors(implied_metric(&mesh).unwrap().tensors);
        for result in [remeshed(&mesh, &implied, &Default::default()), improve(&mesh, &Default::default()).unwrap()] {
            let heights = first_heights(&result.mesh, 1);
            // Single cells of a unit mesh differ by a factor of 2 among themselves.
            let [least, low, high, most] =
                [0, 5, 95, 100].map(|share| heights[(heights.len() - 1) * share / 100] / first);
            assert!(
                least > 0.3 && low > 0.5 && high < 2.0 && most < 4.0,
                "{dimension}D, {first}: {:?}",
                [least, low, high, most]
            );
        }
    }
}

#[test]
fn check_refuses_cells_that_are_flat_in_double_precision() {
    let sliver = |height: f64| Mesh::new(2, vec![0.0, 0.0, 1.0, 1.0, 0.5, 0.5 + height], vec![0, 1, 2]);
    let report = meshwright::check::check(&sliver(f64::EPSILON / 2.0)).unwrap();
    assert!(!report.valid && report.problems[0].code == "NEARLY_FLAT_CELLS");
    assert!(meshwright::check::check(&sliver(1e-13)).unwrap().valid);
}
