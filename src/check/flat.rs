//! Cells that are positive, but by less than the rounding of their coordinates.

use super::cells::select;
use super::problem::{Entity, Problems};
use crate::mesh::topology::simplex;
use crate::{Mesh, Warning};

/// Notes them as fatal, since a solver that computes in double precision finds no volume there.
pub(super) fn examine<const D: usize>(mesh: &Mesh, problems: &mut Problems) {
    let extent = mesh.positions.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most });
    let suspect = 100.0 * f64::EPSILON * extent.powi(D as i32);
    let flat = select(mesh.cell_count(), |cell, found| {
        let points = mesh.points::<D>(mesh.cell::<D>(cell));
        // What the volume changes by if each coordinate of one corner is off by a unit in the last place.
        let doubt = |corner: usize| {
            let normal = simplex::face_normal(&simplex::face_corners::<D>(corner).map(|slot| points[slot]));
            let reach = |axis: usize| points[..=D].iter().map(|point| point[axis].abs()).fold(0.0, f64::max);
            (0..D).map(|axis| normal[axis].abs() * reach(axis) * f64::EPSILON).sum::<f64>()
        };
        let determinant = simplex::determinant(&points);
        if determinant < suspect && (0..=D).any(|corner| determinant <= doubt(corner)) {
            found.push(cell as u32);
        }
    });
    let text =
        ["Cells are flat in double precision", "Solvers find no volume there. Remesh with larger sizes across them."];
    problems.refuse("NEARLY_FLAT_CELLS", Entity::Cell, flat, text);
}

/// The warning for a result that has such cells.
pub(crate) fn flatness_warning<const D: usize>(mesh: &Mesh) -> Option<Warning> {
    let mut problems = Problems::default();
    examine::<D>(mesh, &mut problems);
    let problem = problems.0.pop()?;
    let centre = simplex::centroid(&mesh.points::<D>(mesh.cell::<D>(problem.indices[0] as usize))[..=D]);
    Some(Warning::new(problem.code, problem.message).at_point(&centre.0))
}
