//! Meshes with quadrilaterals, prisms, pyramids and hexahedra.

use crate::controls::{adapted, options, shapes};
use crate::measures::*;
use meshwright::check::check;
use meshwright::mesh::{ElementBlock, ElementKind};
use meshwright::metric::{ErrorGoal, Metric};
use meshwright::remesh::remesh;
use meshwright::{ErrorCode, Field, FieldKind, FieldLocation, Mesh};
use serde_json::json;

const ALONG: usize = 5;
const LAYERS: usize = 8;

fn linear(at: Point) -> f64 {
    1.0 + at.x - 3.0 * at.y + at.z
}

/// The unit square or cube in cells of one kind, thinner towards the wall with the tag 1, where the last coordinate is 0.
/// The field `u` is linear, and the cell field `layer` counts from the wall.
fn structured(kind: ElementKind) -> Mesh {
    let (dimension, rows) = (kind.dimension(), if kind.dimension() == 2 { 1 } else { ALONG + 1 });
    let (mut mesh, level) = (Mesh::new(dimension, Vec::new(), Vec::new()), (rows * (ALONG + 1)) as u32);
    for (layer, row, column) in
        (0..=LAYERS).flat_map(|k| (0..rows).flat_map(move |j| (0..=ALONG).map(move |i| (k, j, i))))
    {
        mesh.positions.extend(&[column, row].map(|step| step as f64 / ALONG as f64)[..dimension - 1]);
        mesh.positions.push((layer as f64 / LAYERS as f64).powi(2));
    }
    let (next, mut floor) = (ALONG as u32 + 1, Vec::new());
    for low in (0..rows.max(2) as u32 - 1).flat_map(|row| (0..ALONG as u32).map(move |column| row * next + column)) {
        match kind {
            ElementKind::Quadrilateral => floor.push(vec![low, low + 1]),
            ElementKind::Prism => {
                floor.extend([vec![low, low + 1, low + next + 1], vec![low, low + next + 1, low + next]])
            }
            _ => floor.push(vec![low, low + 1, low + next + 1, low + next]),
        }
    }
    let (mut nodes, mut layers) = (Vec::new(), Vec::new());
    for (layer, face) in (0..LAYERS as u32).flat_map(|layer| floor.iter().map(move |face| (layer, face))) {
        let mut top = Vec::from_iter(face.iter().map(|at| at + (layer + 1) * level));
        top[..if dimension == 2 { 2 } else { 0 }].reverse();
        nodes.extend(face.iter().map(|at| at + layer * level).chain(top));
        layers.push(f64::from(layer));
    }
    let side = [ElementKind::Segment, ElementKind::Triangle, ElementKind::Quadrilateral][floor[0].len() - 2];
    mesh.blocks = vec![
        ElementBlock::new(kind, 1, nodes, Vec::new()),
        ElementBlock::new(side, 1, floor.concat(), vec![1; floor.len()]),
    ];
    mesh.set_field(Field::at_vertices("u", FieldKind::Scalar, 1, points(&mesh).map(linear).collect()));
    let mut layer = Field::at_vertices("layer", FieldKind::Scalar, 1, layers);
    layer.location = FieldLocation::Cell;
    mesh.set_field(layer);
    meshwright::check::repair(&mesh).unwrap().0
}

/// The cells of a kind, each with its value of `layer`.
fn cells_of(mesh: &Mesh, kind: ElementKind) -> Vec<(&[u32], f64)> {
    let blocks = mesh.blocks.iter().filter(|block| block.kind.dimension() == mesh.dimension);
    let cells = blocks.flat_map(|block| block.nodes.chunks(block.kind.node_count(1)).map(|nodes| (block.kind, nodes)));
    let cells = cells.zip(&mesh.field("layer").unwrap().values).filter(|cell| cell.0.0 == kind);
    cells.map(|((_, nodes), &layer)| (nodes, layer)).collect()
}

#[track_caller]
fn assert_kept(input: &Mesh, result: &Mesh, kind: ElementKind, count: usize) {
    for layer in 0..LAYERS {
        let own = |mesh| {
            shapes(mesh, cells_of(mesh, kind).into_iter().filter(|cell| cell.1 == layer as f64).map(|cell| cell.0))
        };
        assert_eq!(own(result), if layer < count { own(input) } else { Default::default() }, "layer {layer}");
    }
    let report = check(result).unwrap();
    // The lines of the seam are not left behind as ridges.
    let edges = result.blocks.iter().filter(|block| block.kind.dimension() + 2 == result.dimension);
    let mut marked = edges.flat_map(|block| &block.nodes).chain(&result.corners).map(|&vertex| point(result, vertex));
    assert!(marked.all(|at| at.iter().filter(|value| [0.0, 1.0].contains(*value)).count() >= 2));
    assert!(report.problems.iter().all(|problem| problem.code == "UNPROVED_CELLS"), "{:?}", report.problems);
    assert!((report.volume - 1.0).abs() < 1e-12);
    // A gap between the parts would be a boundary inside the box.
    let whole = meshwright::check::repair(&result.split().unwrap()).unwrap().0;
    assert!(
        (sizes_by_tag(&whole, &whole.facets, &whole.facet_tags).values().sum::<f64>() - 2.0 * input.dimension as f64)
            .abs()
            < 1e-11
    );
    assert!(points(result).zip(&result.field("u").unwrap().values).all(|(at, u)| (linear(at) - u).abs() < 1e-12));
}

#[test]
fn layers_are_kept_and_the_rest_is_remeshed_round_them() {
    for kind in [ElementKind::Quadrilateral, ElementKind::Prism, ElementKind::Hexahedron] {
        let mesh = structured(kind);
        let sizes = Metric::Sizes(points(&mesh).map(|at| 0.1 + 0.1 * at.x).collect());
        let first = remesh(&mesh, &sizes, &options(json!({"local": {"keepLayers": 3, "walls": [1]}}))).unwrap();
        assert_kept(&mesh, &first.mesh, kind, 3);
        assert_eq!(Vec::from_iter(first.warnings.iter().map(|warning| warning.code)), ["CELLS_SPLIT"]);
        assert_eq!(
            cells_of(&first.mesh, ElementKind::Pyramid).len(),
            if kind == ElementKind::Hexahedron { ALONG * ALONG } else { 0 }
        );
        assert_eq!(
            (first.stats.vertices, first.stats.cells),
            (first.mesh.vertex_count(), first.mesh.element_count(mesh.dimension))
        );

        // That result is a hybrid mesh, which needs no option.
        let second = adapted(&first.mesh, "tanh(10 * (x + y + z - 1.2))", ErrorGoal::with_vertices(900), json!({}));
        assert_kept(&mesh, &second.mesh, kind, 3);
        assert!(second.stats.reached && second.mesh.vertex_count().abs_diff(900) <= 45, "{:?}", second.warnings);
        let exact = |at: Point| (10.0 * (at.sum() - 1.2)).tanh();
        assert!(
            points(&second.mesh)
                .zip(&second.mesh.field("field").unwrap().values)
                .all(|(at, value)| (exact(at) - value).abs() < 1e-12)
        );
    }
}

#[test]
fn a_mesh_with_nothing_to_remesh_or_with_a_folded_layer_is_refused() {
    let mut mesh = structured(ElementKind::Quadrilateral);
    let error = remesh(&mesh, &Metric::Uniform(0.2), &Default::default()).unwrap_err();
    assert!(error.code == ErrorCode::Unsupported && error.message.contains("keepLayers"));
    mesh.positions[2 * (ALONG + 3) + 1] = -0.01;
    let error =
        remesh(&mesh, &Metric::Uniform(0.2), &options(json!({"local": {"keepLayers": 3, "walls": [1]}}))).unwrap_err();
    assert_eq!(error.code, ErrorCode::InvalidMesh);
}

#[test]
fn odd_triangles_among_quadrilaterals_are_not_crowded_with_the_budget() {
    let mut mesh = structured(ElementKind::Quadrilateral);
    let [a, b, c, d] =
        <[u32; 4]>::try_from(Vec::from_iter(mesh.blocks[0].nodes.drain(4 * (ALONG + 2)..4 * (ALONG + 3)))).unwrap();
    mesh.blocks[0].tags.clear();
    mesh.blocks.insert(1, ElementBlock::new(ElementKind::Triangle, 1, vec![a, b, c, a, c, d], Vec::new()));
    mesh.fields.clear();
    let error = remesh(&mesh, &Metric::Uniform(0.01), &Default::default()).unwrap_err();
    assert!(error.code == ErrorCode::Unsupported && error.message.contains("close in"), "{error}");

    // A corner of the square gives two more triangles a vertex of their own, and so some room.
    let last = mesh.blocks[0].nodes.len() - 4;
    let [a, b, c, d] = <[u32; 4]>::try_from(mesh.blocks[0].nodes.split_off(last)).unwrap();
    mesh.blocks[1].nodes.extend([a, b, c, a, c, d]);
    let result = adapted(&mesh, "exp(-20 * (x^2 + y^2))", ErrorGoal::with_vertices(500), json!({}));
    assert!(result.warnings.iter().any(|warning| warning.code == "POCKETS_KEPT" && warning.message.starts_with("2 ")));
    let floor = point(&mesh, a).y;
    let below = |mesh: &Mesh| points(mesh).filter(|at| at.y < floor).count();
    assert_eq!(below(&result.mesh), below(&mesh));
}
