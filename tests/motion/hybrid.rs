//! Meshes with quadrilaterals, prisms, pyramids and hexahedra, in `move`, `relocate` and `transfer`.

use crate::scenes::{block, centroid, grid, motion, point, tagged};
use crate::watch::miss;
use meshwright::check::check;
use meshwright::expr::FieldSource;
use meshwright::mesh::{ElementBlock, ElementKind, ElementKind::*};
use meshwright::motion::{Mover, move_bodies};
use meshwright::relocate::{RelocateOptions, Relocator, ValuesOn, relocate};
use meshwright::transfer::{TransferMethod, TransferOptions, transfer};
use meshwright::{ErrorCode, Field, FieldKind, FieldLocation, Mesh};
use nalgebra::{Rotation3, Vector3};
use serde_json::json;

fn of_blocks(dimension: usize, positions: Vec<f64>, blocks: Vec<(ElementKind, Vec<u32>, Vec<i32>)>) -> Mesh {
    let mut mesh = Mesh::new(dimension, positions, Vec::new());
    mesh.blocks = blocks.into_iter().map(|(kind, nodes, tags)| ElementBlock::new(kind, 1, nodes, tags)).collect();
    mesh
}

/// The simplices of [`block`], round three thin layers of quadrilaterals or prisms on a smaller body.
fn layered(dimension: usize) -> Mesh {
    let outer = block(dimension);
    let (rim, mut positions) = (tagged(&outer, 7), outer.positions.clone());
    let vertex = |layer: usize, at: u32| match layer {
        0 => at,
        _ => (outer.vertex_count() + (layer - 1) * rim.len() + rim.binary_search(&at).unwrap()) as u32,
    };
    for scale in [0.85, 0.81, 0.8] {
        positions.extend(rim.iter().flat_map(|&at| point(&outer, at).map(|part| scale * part)[..dimension].to_vec()));
    }
    let (mut elements, mut facets) = (Vec::new(), Vec::new());
    for (facet, &tag) in outer.facets.chunks(dimension).zip(&outer.facet_tags) {
        facets.extend(facet.iter().map(|&at| vertex(if tag == 7 { 3 } else { 0 }, at)));
        if tag != 7 {
            continue;
        }
        let [a, b, c] = [0, 1, dimension - 1].map(|slot| Vector3::from(point(&outer, facet[slot])));
        let mut facet = facet.to_vec();
        if (b - a).cross(&if dimension == 2 { -Vector3::z() } else { c - a }).dot(&a) > 0.0 {
            facet.reverse();
        }
        for layer in 0..3 {
            elements.extend(facet.iter().map(|&at| vertex(layer, at)));
            let below: Vec<u32> = facet.iter().map(|&at| vertex(layer + 1, at)).collect();
            elements.extend(if dimension == 2 { vec![below[1], below[0]] } else { below });
        }
    }
    let [cell, element, facet] =
        if dimension == 2 { [Triangle, Quadrilateral, Segment] } else { [Tetrahedron, Prism, Triangle] };
    let blocks = vec![
        (cell, outer.cells.clone(), vec![]),
        (element, elements, vec![]),
        (facet, facets, outer.facet_tags.clone()),
    ];
    of_blocks(dimension, positions, blocks)
}

/// A lattice of `side` cubes each way, carried by `place`. With `pyramids`, those at z = 0 are cut into six.
fn hexahedra(side: u32, pyramids: bool, place: impl Fn([f64; 3]) -> [f64; 3]) -> Mesh {
    let count = (side + 1).pow(3);
    // Scattered numbers, as a mesh generator gives them.
    let number = |[x, y, z]: [u32; 3]| (x + (side + 1) * (y + (side + 1) * z)) * 101 % count;
    let lattice = |side: u32| (0..side.pow(3)).map(move |at| [at % side, at / side % side, at / side / side]);
    let mut points = vec![[0.0; 3]; count as usize];
    lattice(side + 1)
        .for_each(|at| points[number(at) as usize] = place(at.map(|step| f64::from(step) / f64::from(side))));
    let (mut cubes, mut cones, mut floor) = (Vec::new(), Vec::new(), Vec::new());
    for [x, y, z] in lattice(side) {
        let cube = [0, 1, 2, 3, 4, 5, 6, 7].map(|at| number([x + (at ^ (at / 2)) % 2, y + at / 2 % 2, z + at / 4]));
        floor.extend(cube[..4].iter().filter(|_| z == 0));
        if pyramids && z == 0 {
            points.push(place([x, y, z].map(|step| (f64::from(step) + 0.5) / f64::from(side))));
            for base in [[0, 1, 2, 3], [4, 5, 1, 0], [5, 6, 2, 1], [6, 7, 3, 2], [7, 4, 0, 3], [7, 6, 5, 4]] {
                cones.extend(base.map(|slot| cube[slot]).into_iter().chain([points.len() as u32 - 1]));
            }
        } else {
            cubes.extend(cube);
        }
    }
    let tags = vec![7; floor.len() / 4];
    let mut blocks = vec![(Hexahedron, cubes, vec![]), (Pyramid, cones, vec![]), (Quadrilateral, floor, tags)];
    blocks.retain(|block| !block.1.is_empty());
    of_blocks(3, points.concat(), blocks)
}

/// Some of these cannot be cut by their corners alone.
fn warped() -> Mesh {
    let mesh = hexahedra(3, false, |[x, y, z]| {
        let (sine, cosine) = (3.6 * z).sin_cos();
        [x * cosine - y * sine, x * sine + y * cosine, 3.0 * z]
    });
    assert!(mesh.split().unwrap().vertex_count() > mesh.vertex_count() && check(&mesh).unwrap().valid);
    mesh
}

fn all() -> [Mesh; 4] {
    [layered(2), layered(3), hexahedra(5, true, |at| at), warped()]
}

fn cells(mesh: &Mesh) -> impl Iterator<Item = &[u32]> {
    let blocks = mesh.blocks.iter().filter(|block| block.kind.dimension() == mesh.dimension);
    blocks.flat_map(|block| block.nodes.chunks(block.kind.node_count(1)))
}

fn linear([x, y, z]: [f64; 3]) -> f64 {
    1.0 + 2.0 * x - 3.0 * y + z
}

/// Adds a linear field at the vertices, and one on the cells with each cell's number.
fn with_fields(mut mesh: Mesh) -> Mesh {
    let values = (0..mesh.vertex_count() as u32).map(|vertex| linear(point(&mesh, vertex))).collect();
    let mut numbers =
        Field::at_vertices("number", FieldKind::Scalar, 1, (0..).zip(cells(&mesh)).map(|cell| cell.0.into()).collect());
    numbers.location = FieldLocation::Cell;
    mesh.fields = vec![Field::at_vertices("linear", FieldKind::Scalar, 1, values), numbers];
    mesh
}

/// The elements that are no simplices, each with its value of the field on the cells.
fn kept(mesh: &Mesh) -> Vec<(Vec<u32>, f64)> {
    let all = cells(mesh).zip(&mesh.field("number").unwrap().values);
    all.filter(|cell| cell.0.len() > mesh.dimension + 1).map(|(cell, value)| (cell.to_vec(), *value)).collect()
}

fn assert_linear(mesh: &Mesh) {
    let values = &mesh.field("linear").unwrap().values;
    assert_eq!(values.len(), mesh.vertex_count());
    assert!(values.iter().zip(0..).all(|(value, vertex)| (value - linear(point(mesh, vertex))).abs() < 1e-9));
}

#[test]
fn layers_ride_with_a_turning_body_while_the_simplices_swap() {
    for (dimension, turn) in [(2, 6.0), (3, 1.2)] {
        let mesh = with_fields(layered(dimension));
        let angle = format!("{turn} * t");
        let rotation = if dimension == 2 { json!(angle) } else { json!([0, 0, angle]) };
        let options = motion(
            json!({"frames": 8, "slide": [1], "bodies": [{"tags": [7], "rotation": rotation, "rigidLayers": 3}]}),
        );
        let mut mover = Mover::new(&mesh, None, &options).unwrap();
        while let Some(step) = mover.step(f64::INFINITY).unwrap() {
            let report = check(mover.mesh()).unwrap();
            assert!(
                report.valid && report.problems.iter().all(|problem| problem.code == "UNPROVED_CELLS"),
                "{report:?}"
            );
            assert_eq!((step.velocities.len(), mover.stats().cells), (mesh.positions.len(), report.cells));
        }
        let moved = mover.finish();
        assert!(moved.stats.reached && moved.stats.swaps > 0 && moved.warnings.is_empty(), "{:?}", moved.warnings);
        assert_eq!((kept(&moved.mesh), &moved.mesh.fields[0]), (kept(&mesh), &mesh.fields[0]));
        assert!(miss(&mesh, &moved.mesh, &mesh.blocks[1].nodes, |at| Rotation3::new(Vector3::z() * turn) * at) < 1e-12);
    }
}

#[test]
fn solids_are_squeezed_until_they_would_fold() {
    for mesh in [hexahedra(4, true, |at| at), warped()].map(with_fields) {
        let push = |height: f64| {
            let displacement = [0.0, 0.0, height].repeat(mesh.vertex_count());
            move_bodies(
                &mesh,
                None,
                &motion(json!({"frames": 4, "bodies": [{"tags": [7], "finalDisplacement": displacement}]})),
            )
        };
        for (moved, reached) in [(push(0.02).unwrap(), true), (push(4.0).unwrap(), false)] {
            assert!(moved.stats.reached == reached && check(&moved.mesh).unwrap().valid, "{:?}", moved.stats);
            assert_eq!((kept(&moved.mesh), moved.mesh.vertex_count()), (kept(&mesh), mesh.vertex_count()));
            if let Some(stop) = moved.stats.stop {
                let centre = centroid(&moved.mesh, cells(&moved.mesh).nth(stop.cell).unwrap());
                assert!((Vector3::from(centre) - Vector3::from_vec(stop.point)).norm() < 0.6);
            }
        }
    }
}

#[test]
fn a_resize_keeps_the_layers() {
    let mesh = with_fields(layered(2));
    let bodies = json!([{"tags": [1], "translation": ["0.55 * t", 0]}]);
    let moved = move_bodies(&mesh, None, &motion(json!({"resize": true, "slide": [3, 4], "bodies": bodies}))).unwrap();
    assert!(moved.stats.reached && moved.stats.resizes > 0 && check(&moved.mesh).unwrap().valid, "{:?}", moved.stats);
    let (mut before, mut after) = (kept(&mesh), kept(&moved.mesh));
    [&mut before, &mut after].into_iter().for_each(|list| list.sort_by(|a, b| a.1.total_cmp(&b.1)));
    assert!(before.len() == after.len() && before.iter().zip(after).all(|(old, new)| (old.1 - new.1).abs() < 1e-9));
}

#[test]
fn relocation_keeps_every_element_valid() {
    let options =
        json!({"monitor": {"gradient": {"weight": 1e4, "saturation": 0.1}}, "overRelaxation": 1.5, "iterations": 40});
    let options: RelocateOptions = serde_json::from_value(options).unwrap();
    let front = FieldSource::formula("tanh(30 * (hypot(x - 0.2, y - 0.3) + 0.3 * z - 0.6))").unwrap();
    for mesh in all().map(with_fields) {
        let moved = relocate(&mesh, &front, &options).unwrap();
        let report = check(&moved.mesh).unwrap();
        assert!(report.valid && moved.stats.displacement > 0.05, "{:?}", moved.stats);
        assert_eq!((report.cells, report.quality.min), (moved.stats.cells, moved.stats.quality.min));
        assert!(cells(&moved.mesh).eq(cells(&mesh)));
        let mut relocator = Relocator::new(&mesh, &options).unwrap();
        let values = (0..mesh.vertex_count() as u32).map(|vertex| point(&mesh, vertex)[0].powi(3)).collect();
        relocator.step(&FieldSource::values(values), ValuesOn::Current).unwrap();
        assert_eq!(
            (relocator.positions(), relocator.velocities(1.0).len()),
            (&relocator.result().mesh.positions[..], mesh.positions.len())
        );
    }
    let moved = relocate(&with_fields(layered(2)), &front, &RelocateOptions::default()).unwrap();
    assert!(moved.stats.step.error.unwrap().reduction > 0.5);
    assert_linear(&moved.mesh);
}

#[test]
fn fields_cross_between_kinds_of_element() {
    let solids = |side, pyramids| hexahedra(side, pyramids, |at| at.map(|part| 2.0 * part * (0.6 + 0.4 * part) - 1.0));
    let pairs =
        [(solids(4, true), solids(5, false)), (grid(3, 3), solids(4, true)), (layered(2), layered(2).split().unwrap())];
    for (source, target) in pairs.into_iter().flat_map(|(a, b)| [(a.clone(), b.clone()), (b, a)]) {
        let mut source = with_fields(source);
        source.fields[1].values = (0..source.element_count(source.dimension)).map(|cell| cell as f64).collect();
        for method in [TransferMethod::Linear, TransferMethod::Quadratic, TransferMethod::Conservative] {
            let mut options = TransferOptions::default();
            options.method = method;
            let result = transfer(&source, &target, &options).unwrap();
            assert!(cells(&result.mesh).eq(cells(&target)) && check(&result.mesh).unwrap().valid);
            assert_linear(&result.mesh);
            let (numbers, totals) = (&result.mesh.fields[1].values, &result.stats.fields[1]);
            assert!(if method == TransferMethod::Conservative {
                (totals.after[0] / totals.before[0] - 1.0).abs() < 1e-12
            } else {
                numbers.iter().all(|number| number.fract() == 0.0)
            });
        }
    }
}

#[test]
fn thin_hexahedra_on_a_curved_wall_are_cut_alike() {
    let mesh = hexahedra(4, false, |[x, y, z]| [x, y, x * y + 1e-5 * z]);
    let report = check(&mesh.split().unwrap()).unwrap();
    assert!(report.valid && report.vertices == mesh.vertex_count() && (report.volume - 1e-5).abs() < 1e-12);
}

#[test]
fn a_dart_is_refused_by_its_number() {
    let positions = vec![0.0, 0.0, 1.0, 0.0, 0.3, 0.3, 0.0, 1.0, -1.0, 0.5];
    let mesh =
        of_blocks(2, positions, vec![(Triangle, vec![0, 3, 4], vec![]), (Quadrilateral, vec![0, 1, 2, 3], vec![])]);
    let error = Relocator::new(&mesh, &RelocateOptions::default()).err().unwrap();
    assert_eq!((error.code, error.place.cell), (ErrorCode::InvalidMesh, Some(1)));
}
