//! From a closed surface to coarse tetrahedra: remesh it, recover it in a Delaunay mesh, and remove the outside.

use super::delaunay::FRAME;
use super::lattice::lattice;
use super::recover::recover;
use super::regions::{Role, Sides, carve};
use crate::geometry::{Geometry, describe_place};
use crate::mesh::topology::simplex;
use crate::remesh::draft::{Context, Draft};
use crate::remesh::simplices::Simplex;
use crate::remesh::surface::border_sides;
use crate::{Error, ErrorCode, Mesh, Result};
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) fn place_of(surface: &Mesh, facet: usize) -> [f64; 3] {
    surface.point::<3>(surface.facets[3 * facet]).0
}

/// A facet's number in the input. Those that a job has added come after the input's.
fn number(numbers: &[u32], facet: usize) -> usize {
    numbers.get(facet).map_or(facet, |&number| number as usize)
}

/// Refuses a surface that has a hole. `numbers` are the facets' numbers for messages.
pub(super) fn check_closed(surface: &Mesh, numbers: &[u32], interfaces: &[i32]) -> Result<()> {
    let mut border = border_sides(surface);
    border.retain(|side| !interfaces.contains(&surface.facet_tags[side / 3]));
    let Some(&side) = border.first() else { return Ok(()) };
    let (facet, count, point) = (number(numbers, side / 3), border.len(), place_of(surface, side / 3));
    let place = describe_place(&point);
    let message = format!(
        "The surface has a hole: {count} edges belong to one facet only, the first to facet {facet}, near {place}. Turn \
         `repair` on (`--repair`) to close it; or if it is the rim of a sheet inside, list that sheet's tag in `interfaces`."
    );
    Err(Error::new(ErrorCode::InvalidMesh, message).at_facet(facet).at_point(&point).in_option("repair"))
}

/// The refusal of a surface in which these two facets meet.
pub(super) fn crossing_error(surface: &Mesh, numbers: &[u32], pair: [usize; 2], can_repair: bool) -> Error {
    let ([first, second], point) = (pair.map(|facet| number(numbers, facet)), place_of(surface, pair[0]));
    let place = describe_place(&point);
    let remedy = match can_repair {
        true => "Turn `repair` on (`--repair`) to join the parts into one solid, or move them apart.",
        false => "Join the parts or move them apart: with `interfaces` or required entities, that is not done for you.",
    };
    let message =
        format!("The surface crosses or touches itself: facets {first} and {second} meet near {place}. {remedy}");
    Error::new(ErrorCode::InvalidMesh, message).at_facet(first).at_point(&point).in_option("repair")
}

/// Gives a remeshed surface its cells, and returns the sides that each feature's facets had.
/// `size` is the coarsest.
pub(super) fn fill(draft: &mut Draft<3>, context: &Context<3>, interfaces: &[i32], size: f64) -> Result<Vec<Sides>> {
    let size_at = |point| 1.0 / (context.sizing)(&draft.vertices[0], point).metric.entry(0, 0).sqrt();
    let inner = lattice(&draft.facet_tree(), size, &size_at);
    let (frame, cells) = recover(draft, context, &inner).map_err(|point| {
        let message = format!(
            "The surface cannot be filled near {:?}, where parts of it nearly touch or facets are required. Try a \
             smaller `size` or `tolerance`, or widen the gap.",
            point.0.map(|value| value as f32)
        );
        Error::new(ErrorCode::InvalidMesh, message).at_point(&point.0)
    })?;
    let points = frame.iter().chain(draft.vertices.iter().map(|vertex| &vertex.point));
    let mut mesh = Mesh::new(3, points.flat_map(|point| point.0).collect(), cells);
    let tag = |simplex: &Simplex| {
        context.features.get(simplex.label as usize).filter(|_| simplex.vertices().len() == 3).map(|at| at.tag)
    };
    for (facet, tag) in draft.boundary.iter().filter_map(|simplex| Some((simplex, tag(simplex)?))) {
        mesh.facets.extend(facet.vertices().iter().map(|vertex| FRAME + vertex));
        mesh.facet_tags.push(tag);
    }
    let (roles, mut of_features) =
        (carve::<3>(&mut mesh, interfaces), vec![(Role::Inner, [0; 2]); context.features.len()]);
    for (facet, sides) in draft.boundary.iter_mut().filter(|simplex| tag(simplex).is_some()).zip(roles) {
        of_features[facet.label as usize] = sides;
        match sides.0 {
            Role::Inward => facet.corners.swap(1, 2),
            Role::Outward | Role::Inner => {}
            Role::Stray => return Err(super::stray("surface", draft.vertices[facet.corners[0] as usize].point)),
        }
    }
    let cells = mesh.cells.chunks_exact(4).zip(&mesh.cell_tags);
    draft.cells =
        cells.map(|(cell, &tag)| Simplex::new(cell, tag as u32).renumbered(|vertex| vertex - FRAME)).collect();
    draft.measure_cells(context.doubtful_cost);
    Ok(of_features)
}

/// Tells the features which of their sides the domain is on, and the reference what volume the `surface` encloses.
pub(super) fn face(mut geometry: Geometry, surface: &Mesh, sides: &[Sides]) -> Geometry {
    for (feature, (role, _)) in Arc::get_mut(&mut geometry.features).into_iter().flatten().zip(sides) {
        feature.set_facing(f64::from(i8::from(*role == Role::Outward) - i8::from(*role == Role::Inward)));
    }
    let (origin, mut volumes) = (surface.point::<3>(surface.facets[0]), BTreeMap::new());
    for (facet, &feature) in surface.facets.chunks_exact(3).zip(&geometry.facet_features) {
        let [a, b, c, _] = surface.points::<3>(facet);
        // A feature that was too small to keep has no facets left to tell its sides, and is taken for an outer wall.
        let regions = Some(sides[feature as usize].1).filter(|regions| *regions != [0; 2]).unwrap_or([1, 0]);
        for (region, sign) in regions.into_iter().zip([1.0, -1.0]).filter(|side| side.0 != 0) {
            *volumes.entry(region).or_default() += sign * simplex::volume(&[origin, a, b, c]);
        }
    }
    Arc::make_mut(&mut geometry.reference).volumes = volumes;
    geometry
}
