//! What is left to do to a mesh that has been cut and remeshed.

use super::implicit::{Implicit, Point};
use super::sides::HELD;
use crate::adapt::indexed::Indexed;
use crate::geometry::{BoundaryStats, Interface};
use crate::mesh::topology::{FacetTree, Incidence, facet_corners, facet_normal, simplex};
use crate::metric::METRIC_FIELD;
use crate::parallel::*;
use crate::remesh::surface::carry_fields;
use crate::transfer::TransferMethod;
use crate::{Field, FieldLocation, Mesh};
use std::collections::BTreeSet;

/// The share of its facets' size by which a vertex of a surface may move to its level set.
const LANDING: f64 = 0.3;

/// Moves the vertices of a surface's edges with this tag along it, onto the level set. The remesher knows shapes of facets
/// only, and has put them on a smooth curve near it.
pub(super) fn land(mesh: &mut Mesh, tag: i32, level: &Implicit) {
    let balls = Incidence::new(mesh.vertex_count(), &mesh.facets, 3);
    let edges = mesh.edges.chunks_exact(2).zip(&mesh.edge_tags).filter(|edge| *edge.1 == tag);
    let mut vertices = BTreeSet::from_iter(edges.flat_map(|edge| edge.0).copied());
    mesh.required.vertices.iter().for_each(|vertex| _ = vertices.remove(vertex));
    for vertex in vertices {
        let (start, ball) = (mesh.point::<3>(vertex), balls.of(vertex));
        let normal_of = |facet: u32, point: Point| {
            facet_normal(&facet_corners(mesh.facet::<3>(facet as usize), |at| {
                if at == vertex { point } else { mesh.point(at) }
            }))
        };
        let total = ball.iter().fold(Point::ZERO, |total, &facet| total + normal_of(facet, start));
        let is_fair = |point: &Point| {
            ball.iter()
                .all(|&at| normal_of(at, *point).dot(normal_of(at, start)) > 0.5 * normal_of(at, start).norm_squared())
        };
        let reach = LANDING * (total.norm() / ball.len() as f64).sqrt();
        if let Some(point) =
            level.foot(start, total.unit(), reach).filter(|point| !level.is_regular(start) && is_fair(point))
        {
            mesh.positions[3 * vertex as usize..][..3].copy_from_slice(&point.0);
        }
    }
}

/// Frees what the cuts have required. What the input requires is where it was, bit for bit.
pub(super) fn release(mesh: &mut Mesh, input: &Mesh) {
    let place = |mesh: &Mesh, vertex: u32| mesh.point_in_space(vertex).0.map(f64::to_bits);
    let span =
        |mesh: &Mesh, edge: u32| BTreeSet::from([0, 1].map(|end| place(mesh, mesh.edges[2 * edge as usize + end])));
    let mut vertices = BTreeSet::from_iter(input.required.vertices.iter().map(|&vertex| place(input, vertex)));
    let mut edges = BTreeSet::from_iter(input.required.edges.iter().map(|&edge| span(input, edge)));
    let mut required = std::mem::take(&mut mesh.required);
    required.vertices.retain(|&vertex| vertices.remove(&place(mesh, vertex)));
    required.edges.retain(|&edge| edges.remove(&span(mesh, edge)));
    mesh.required = required;
    if mesh.edge_tags.contains(&HELD) {
        *mesh = mesh.part(|dimension, index, _| dimension > 1 || mesh.edge_tags[index] != HELD);
    }
}

/// Adds the source's fields at the vertices, but for its metric. They come straight from it, so that the meshes on the way
/// do not blur them.
pub(super) fn carry_vertex_fields(source: &Mesh, mesh: &mut Mesh) {
    let is_wanted = |field: &&Field| field.location == FieldLocation::Vertex && field.name != METRIC_FIELD;
    let fields =
        Vec::from_iter(source.fields.iter().filter(is_wanted).filter(|field| mesh.field(&field.name).is_none()));
    if fields.is_empty() {
        return;
    }
    let bare = Mesh { fields: Vec::new(), ..source.clone() };
    let carried = match source.dimension {
        2 => Indexed::<2>::new(bare).transfer_to(mesh).fields(&fields, TransferMethod::Linear),
        _ if !source.cells.is_empty() => {
            Indexed::<3>::new(bare).transfer_to(mesh).fields(&fields, TransferMethod::Linear)
        }
        _ => carry_fields(
            &Mesh { fields: fields.into_iter().cloned().collect(), ..bare },
            &FacetTree::of_mesh(source),
            mesh,
        ),
    };
    mesh.fields.extend(carried);
    mesh.fields.sort_by_key(|own| {
        source.fields.iter().position(|field| field.name == own.name && own.name != METRIC_FIELD).unwrap_or(usize::MAX)
    });
}

/// Sets how far the facets that are on no new interface are from the input's.
pub(super) fn measure_walls(input: &Mesh, mesh: &Mesh, interfaces: &[Interface], stats: &mut BoundaryStats) {
    let walls = FacetTree::of_mesh(input);
    let farther = |a: (f64, Point), b: (f64, Point)| if b.0 > a.0 { b } else { a };
    let farthest = |(facet, tag): (&[u32], &i32)| {
        let corners = facet_corners(facet, |vertex| mesh.point_in_space(vertex));
        let samples = [corners[0], corners[0].towards(corners[1], 0.5), simplex::centroid(&corners[..mesh.dimension])];
        let samples = samples.into_iter().filter(|_| interfaces.iter().all(|interface| interface.tag != *tag));
        samples.filter_map(|at| Some(((walls.nearest(at)?.point - at).norm(), at))).fold((0.0, Point::ZERO), farther)
    };
    let facets = mesh.facets.par_chunks_exact(mesh.dimension).zip(&mesh.facet_tags).with_min_len(256);
    let (distance, point) = facets.map(farthest).gather().into_iter().fold((0.0, Point::ZERO), farther);
    stats.place =
        (distance > 1e-12 * (walls.bounds().diagonal() + point.norm())).then(|| point.0[..mesh.dimension].to_vec());
    stats.distance = if stats.place.is_some() { distance } else { 0.0 };
    stats.tolerance = stats.tolerance.filter(|_| stats.place.is_some());
}
