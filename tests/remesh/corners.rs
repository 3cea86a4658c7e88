//! Corners and ridges that point into the domain.

use crate::controls::{adapted, options};
use crate::measures::*;
use crate::shapes::{ring, voxels};
use meshwright::Mesh;
use meshwright::metric::{ErrorGoal, Metric};
use serde_json::json;

/// The space round a cambered airfoil or wing, with the wall tagged 1. Its trailing edge, at (1.9, 0), is a wedge of 18°.
pub fn airfoil(divisions: &[usize]) -> Mesh {
    use nalgebra::Complex;
    let (centre, power) = (Complex::new(-0.08, 0.06), 1.9);
    let mut mesh = ring(divisions, |across, z, angle| {
        let on_circle =
            centre + (Complex::new(1.0, 0.0) - centre) * Complex::new(angle.cos(), angle.sin()) * 12_f64.powf(across);
        // The map of Kármán and Trefftz.
        let ratio = (on_circle - 1.0) / (on_circle + 1.0);
        let (length, turn) = (ratio.re.hypot(ratio.im).powf(power), ratio.im.atan2(ratio.re) * power);
        let raised = Complex::new(length * turn.cos(), length * turn.sin());
        let at = (raised + 1.0) / (-raised + 1.0) * power;
        Point::new(at.re, at.im, 2.0 * z)
    });
    mesh = meshwright::check::repair(&mesh).unwrap().0;
    let tag = |facet: &[u32]| match crate::shapes::centre(&mesh, facet) {
        at if mesh.dimension == 3 && facet.iter().all(|&vertex| point(&mesh, vertex).z == point(&mesh, facet[0]).z) => {
            3 + i32::from(at.z > 1.0)
        }
        at => 1 + i32::from(at.xy().norm() > 4.0),
    };
    mesh.facet_tags = mesh.facets.chunks(mesh.dimension).map(tag).collect();
    mesh
}

const TRAILING_EDGE: Point = Point::new(1.9, 0.0, 0.0);

/// The way from a corner to each of its neighbours, those on the walls first.
fn arms(mesh: &Mesh, corner: Point) -> Vec<Point> {
    let vertex = points(mesh).position(|at| (at - corner).norm() < 1e-9).unwrap() as u32;
    let simplices = mesh.facets.chunks(2).chain(mesh.cells.chunks(3)).filter(|simplex| simplex.contains(&vertex));
    simplices.flatten().filter(|&&at| at != vertex).map(|&at| point(mesh, at) - point(mesh, vertex)).collect()
}

/// How far the fan at a corner is from its mirror image, as a share of its radius.
fn asymmetry(mesh: &Mesh, corner: Point) -> f64 {
    let arms = arms(mesh, corner);
    let axis = (arms[0].normalize() + arms[1].normalize()).normalize();
    let miss = |arm: &Point| {
        arms.iter().map(|other| (2.0 * arm.dot(&axis) * axis - arm - other).norm()).fold(f64::MAX, f64::min)
    };
    arms.iter().map(miss).fold(0.0, f64::max) / arms[0].norm()
}

#[test]
fn the_fan_at_a_sharp_corner_is_its_own_mirror_image() {
    let step = voxels(2, 4, |[x, y, _]| x < 2 || y < 2);
    for (mesh, corner) in [(airfoil(&[12, 80]), TRAILING_EDGE), (step, Point::new(0.5, 0.5, 0.0))] {
        let sizes = Metric::Sizes(
            points(&mesh).map(|at| 0.03 + 0.3 * (at - corner - Point::new(0.02, 0.1, 0.0)).norm()).collect(),
        );
        let result = remeshed(&mesh, &sizes, &Default::default());
        assert!(asymmetry(&result.mesh, corner) < 1e-6 && result.stats.quality.min > 0.5, "{:?}", result.stats.quality);
        let free = remeshed(&mesh, &sizes, &options(json!({"local": {"sharpCorners": false}})));
        assert!(asymmetry(&free.mesh, corner) > 0.02);
        let slanted = format!("tanh(20 * (x - {} - 2 * (y - {})))", corner.x, corner.y);
        assert!(asymmetry(&adapted(&mesh, &slanted, ErrorGoal::with_vertices(1500), json!({})).mesh, corner) < 1e-6);
    }
}

/// The mean distance from the trailing edge of the wall's vertices beside it, below and above.
fn widths(mesh: &Mesh) -> [f64; 2] {
    let offset = |vertex: &u32| (point(mesh, *vertex) - TRAILING_EDGE).xy();
    let facets =
        mesh.facets.chunks(mesh.dimension).zip(&mesh.facet_tags).filter(|facet| *facet.1 == 1).map(|facet| facet.0);
    let beside =
        facets.filter(|facet| facet.iter().filter(|at| offset(at).norm() < 1e-9).count() + 1 == mesh.dimension);
    let tips = Vec::from_iter(beside.flatten().map(offset).filter(|tip| tip.norm() > 1e-9));
    let middle = tips.iter().map(|tip| tip.normalize().y).sum::<f64>() / tips.len() as f64;
    [false, true].map(|is_above| {
        let own =
            Vec::from_iter(tips.iter().filter(|tip| (tip.normalize().y > middle) == is_above).map(|tip| tip.norm()));
        own.iter().sum::<f64>() / own.len() as f64
    })
}

#[test]
fn adapt_keeps_a_trailing_edge_as_fine_as_it_was() {
    for (divisions, budget) in [(&[12, 80][..], 2500), (&[8, 40, 3], 4000)] {
        let (mesh, far_away) = (airfoil(divisions), "exp(-(x + 3)^2 - y^2)");
        let before = widths(&mesh)[0];
        let result = adapted(&mesh, far_away, ErrorGoal::with_vertices(budget), json!({}));
        let [below, above] = widths(&result.mesh);
        assert!(result.stats.reached && below.max(above) < 1.4 * before, "{below} {above} {before}");
        assert!((below / above).ln().abs() < 0.3);
        let free =
            adapted(&mesh, far_away, ErrorGoal::with_vertices(budget), json!({"local": {"sharpCorners": false}}));
        assert!(widths(&free.mesh)[0] > 3.0 * before);
    }
}

#[test]
fn a_budget_too_small_for_the_ridges_is_met_with_a_warning() {
    let step = voxels(3, 16, |[x, y, _]| x < 8 || y < 8);
    let result = adapted(&step, "x * x + z * z", ErrorGoal::with_vertices(150), json!({}));
    assert!(result.warnings.iter().any(|warning| warning.code == "CORNERS_COARSENED"), "{:?}", result.warnings);
    assert!(result.stats.reached);
}
