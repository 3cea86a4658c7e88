//! Large refinements, which are made at twice the size and subdivided.

use crate::measures::*;
use crate::shapes::*;
use meshwright::metric::Metric;
use meshwright::remesh::RemeshOptions;

#[test]
fn regions_and_their_tags_survive_in_a_mesh_of_the_right_density() {
    // The regular simplex's volume, and the size.
    for (dimension, unit_volume, size) in [(2, 0.433, 0.008_f64), (3, 0.1179, 0.055)] {
        let mut start = grid(dimension, 2);
        start.cell_tags =
            start.cells.chunks(dimension + 1).map(|cell| i32::from(centre(&start, cell).x > 0.5)).collect();
        let result = uniform(&start, size);
        assert_same_domain(&meshwright::check::repair(&start).unwrap().0, &result.mesh);
        let (unit, least) = fit(&result.mesh, &|_| tensor([size; 3], 0.0));
        let surplus = result.stats.cells as f64 * unit_volume * size.powi(dimension as i32);
        assert!(unit > 0.995 && least > 0.6 && (0.95..1.25).contains(&surplus), "{unit}, {least}, {surplus}");
        // Splitting edge by edge gives about 0.955 and 0.885.
        assert!(result.stats.quality.mean > [0.97, 0.9][dimension - 2], "{}", result.stats.quality.mean);
    }
}

#[test]
fn every_new_vertex_of_a_curved_wall_lands_on_it() {
    for (dimension, size) in [(2, 0.01), (3, 0.06)] {
        let start = quarter_pipe(dimension);
        let shape = |tag, radius| serde_json::json!({"tag": tag, "type": "implicit", "formula": format!("hypot(x, y) - {radius}")});
        let options = serde_json::json!({"geometry": {"shapes": [shape(1, 0.5), shape(2, 1.0)]}});
        let result = remeshed(&start, &Metric::Uniform(size), &serde_json::from_value(options).unwrap());
        assert!(result.stats.cells > 10_000 && result.warnings.is_empty(), "{:?}", result.warnings);
        for (tag, radius) in [(1, 0.5), (2, 1.0)] {
            assert!(tagged_points(&result.mesh, tag).all(|at| (at.xy().norm() - radius).abs() < 1e-12));
        }
    }
}

#[test]
fn a_mesh_that_cannot_be_coarsened_does_not_overshoot_the_limit() {
    let mut start = grid(3, 12);
    start.required.vertices = (0..start.vertex_count() as u32).collect();
    let mut options = RemeshOptions::default();
    options.max_cells = 30_000;
    let result = remeshed(&start, &Metric::Uniform(0.072), &options);
    assert!(result.stats.reached && result.stats.cells < 35_000, "{}", result.stats.cells);
}
