//! The gate through which every job on simplices passes its input.

use super::problem::Problems;
use super::{arrays, cells, facets, outline};
use crate::mesh::topology::{Incidence, Neighbours};
use crate::{Error, ErrorCode, Mesh, Result, Warning};
use std::borrow::Cow;

/// A valid mesh of straight simplices, with its adjacency.
///
/// Every cell is positive, and none overlap. Parts may touch. Cells, facets and edges have full tags. Each
/// listed facet and edge belongs to a cell and is listed once. Every face on the boundary or between two regions is
/// listed, those on the boundary as [`super::outward_face`] gives them, up to rotation. Vertices are as they came.
pub(crate) struct Prepared<'a> {
    pub mesh: Cow<'a, Mesh>,
    pub balls: Incidence,
    pub neighbours: Neighbours,
    pub warnings: Vec<Warning>,
}

/// Checks a mesh of dimension `D`, and repairs what is harmless.
pub(crate) fn prepare<const D: usize>(mesh: &Mesh) -> Result<Prepared<'_>> {
    arrays(mesh)?;
    let mut problems = Problems::default();
    let prepared = examine::<D>(straight_simplices(mesh)?, &mut problems);
    Ok(Prepared { warnings: problems.into_warnings(mesh)?, ..prepared })
}

/// A copy of a mesh with the repairs that every job makes, and without unused vertices. Fatal defects are errors.
pub fn repair(mesh: &Mesh) -> Result<(Mesh, Vec<Warning>)> {
    arrays(mesh)?;
    let finish = |prepared: Prepared| (prepared.mesh.into_owned(), prepared.warnings);
    let (mut mesh, mut warnings) = match (mesh.top_dimension() < mesh.dimension, mesh.blocks.is_empty(), mesh.dimension)
    {
        (true, ..) => (mesh.clone(), Vec::new()),
        (_, false, _) => super::prepare_blocks(mesh)?,
        (.., 2) => prepare::<2>(mesh).map(finish)?,
        _ => prepare::<3>(mesh).map(finish)?,
    };
    if let count @ 1.. = mesh.drop_unused_vertices() {
        warnings.push(Warning::new(
            "UNUSED_VERTICES",
            format!("No element uses {count} of the vertices. They are dropped."),
        ));
    }
    Ok((mesh, warnings))
}

pub(super) fn no_cells(mesh: &Mesh) -> Error {
    if mesh.element_count(mesh.dimension - 1) == 0 {
        return Error::new(ErrorCode::InvalidMesh, "The mesh has no cells and no facets.");
    }
    let noun = if mesh.dimension == 2 { "an outline" } else { "a surface" };
    Error::new(ErrorCode::Unsupported, format!("The mesh is {noun}, with no cells. Fill it with `generate` first."))
}

/// The mesh in its plain arrays, or the refusal that names its other elements.
pub(super) fn straight_simplices(mesh: &Mesh) -> Result<Cow<'_, Mesh>> {
    if mesh.top_dimension() < mesh.dimension {
        return Err(no_cells(mesh));
    }
    let mut all = (1..=mesh.dimension).rev().flat_map(|dimension| mesh.elements(dimension));
    if let Some(other) = all.find(|elements| elements.order > 1 || !elements.kind.is_simplex()) {
        let message = format!(
            "The mesh has {} ({} of them), and this job needs straight {}. Split it first, with `split` or the flag \
             `--split`.",
            other.name(),
            other.count(),
            crate::mesh::ElementKind::simplex(mesh.dimension).plural(),
        );
        return Err(Error::new(ErrorCode::Unsupported, message));
    }
    let mut mesh = Cow::Borrowed(mesh);
    if !mesh.blocks.is_empty() {
        let blocks = mesh.to_mut().take_blocks();
        mesh.to_mut().set_blocks(blocks);
    }
    Ok(mesh)
}

/// Finds the defects of a simplex mesh with sound arrays. The result is of use only if none is fatal.
pub(super) fn examine<'a, const D: usize>(mut mesh: Cow<'a, Mesh>, problems: &mut Problems) -> Prepared<'a> {
    if mesh.cell_tags.is_empty() {
        let count = mesh.cell_count();
        mesh.to_mut().cell_tags = vec![0; count];
    }
    let (balls, neighbours, numbers) = cells::repair::<D>(&mut mesh, problems);
    if !problems.any_fatal() {
        let boundary: Vec<(u32, usize)> = neighbours.boundary::<D>().collect();
        outline::examine::<D>(&mesh, &boundary, &numbers, problems);
        facets::repair::<D>(&mut mesh, &balls, &neighbours, &numbers, problems);
        facets::repair_edges(&mut mesh, &balls, problems);
    }
    Prepared { mesh, balls, neighbours, warnings: Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::{GridOptions, cuboid, rectangle};

    #[test]
    fn grids_pass_unchanged() {
        let square = rectangle(&GridOptions::new([0.0; 2], [2.0, 1.0], [3, 2])).unwrap();
        assert!(matches!(prepare::<2>(&square).unwrap().mesh, Cow::Borrowed(_)));
        let cube = cuboid(&GridOptions::new([0.0; 3], [2.0, 1.0, 3.0], [3, 2, 4])).unwrap();
        assert!(matches!(prepare::<3>(&cube).unwrap().mesh, Cow::Borrowed(_)));
    }

    #[test]
    fn missing_facets_are_added_facing_out() {
        let mut cube = cuboid(&GridOptions::new([1.0; 3], [2.0, 3.0, 4.0], [2; 3])).unwrap();
        (cube.facets, cube.facet_tags) = (Vec::new(), Vec::new());
        cube.cell_tags[0] = 2;
        let mesh = prepare::<3>(&cube).unwrap().mesh;
        assert_eq!(mesh.facet_tags, vec![0; 48 + 3]);
        // The divergence theorem gives the volume.
        let flux = |facet: &[u32]| {
            let [a, b, c, _] = mesh.points::<3>(facet);
            let outer = (0..3)
                .any(|axis| a[axis] == b[axis] && b[axis] == c[axis] && [1.0, 2.0 + axis as f64].contains(&a[axis]));
            if outer { a.dot(b.cross(c)) / 6.0 } else { 0.0 }
        };
        assert!((mesh.facets.chunks(3).map(flux).sum::<f64>() - 6.0).abs() < 1e-12);
    }
}
