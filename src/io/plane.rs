//! Meshes that are stored in space, and lie in a plane of constant x, y or z.

use super::fields;
use crate::mesh::topology::Bounds;
use crate::{Error, FieldKind, Mesh, Result, Warning};

const AXES: [&str; 3] = ["x", "y", "z"];

/// The axis along which a mesh in space has no extent, but for the rounding of single precision; and where it lies.
fn normal_axis(mesh: &Mesh) -> Option<(usize, f64)> {
    let bounds = Bounds::<3>::of_mesh(mesh);
    let is_flat = |&axis: &usize| bounds.high[axis] - bounds.low[axis] <= 1e-6 * bounds.diagonal();
    (0..3).rev().find(is_flat).map(|axis| (axis, bounds.low[axis]))
}

/// What to tell the owner of a surface that could be read as a 2D mesh.
pub(super) fn advice(mesh: &Mesh) -> Option<String> {
    if mesh.dimension != 3 || mesh.top_dimension() == 3 {
        return None;
    }
    let axis = AXES[normal_axis(mesh)?.0];
    Some(format!(
        "The mesh is planar: its {axis} is constant, up to rounding. It is a surface in space; to take it as 2D, read it \
         with the option `planar` (--planar)."
    ))
}

/// Turns the plane of a mesh, with its vectors and tensors, into z = 0.
pub(super) fn lay_flat(mesh: &mut Mesh, warnings: &mut Vec<Warning>) -> Result<()> {
    if mesh.dimension == 2 {
        return Ok(());
    }
    let Some((normal, level)) = normal_axis(mesh) else {
        return Err(Error::option("planar", "cannot be met: the mesh lies in no plane of constant x, y or z"));
    };
    let axes = [[1, 2, 0], [0, 2, 1], [0, 1, 2]][normal];
    for point in mesh.positions.chunks_exact_mut(3) {
        (point[0], point[1], point[2]) = (point[axes[0]], point[axes[1]], 0.0);
    }
    mesh.select_periodic_axes(&axes);
    let matrix: [usize; 9] = std::array::from_fn(|entry| 3 * axes[entry / 3] + axes[entry % 3]);
    let turn = |field: crate::Field| match (field.kind, field.components) {
        (FieldKind::Vector, 3) => fields::select(field, FieldKind::Vector, &axes),
        (FieldKind::Tensor, 6) => {
            fields::select(field, FieldKind::Tensor, &[0, 1, 4, 2, 5, 8].map(|entry| fields::FULL[matrix[entry]]))
        }
        (FieldKind::Array, 9) => fields::select(field, FieldKind::Array, &matrix),
        _ => field,
    };
    mesh.fields = std::mem::take(&mut mesh.fields).into_iter().map(turn).collect();
    let [first, second, third] = axes.map(|axis| AXES[axis]);
    let message =
        format!("The mesh lies in the plane {third} = {level}. Its {first} and {second} are read as x and y.");
    warnings.push(Warning::new("FLATTENED", message));
    Ok(())
}
