//! Meshes that are stored in space, and lie in a plane of constant x, y or z.

use super::fields;
use super::losses::listed;
use crate::mesh::topology::Bounds;
use crate::{Error, Field, FieldKind, Mesh, Result, Warning};
use serde::{Deserialize, Serialize};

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

/// The plane in which a 2D mesh lay in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Plane {
    #[default]
    Xy,
    Xz,
    Yz,
}

impl Plane {
    /// The axes that become x, y and z.
    fn axes(self) -> [usize; 3] {
        [[0, 1, 2], [0, 2, 1], [1, 2, 0]][self as usize]
    }

    /// Turns the vectors and tensors in space among these fields. Returns their names.
    fn turn(self, fields: &mut Vec<Field>) -> Vec<String> {
        let (axes, mut names) = (self.axes(), Vec::new());
        let matrix: [usize; 9] = std::array::from_fn(|entry| 3 * axes[entry / 3] + axes[entry % 3]);
        let tensor = [0, 1, 4, 2, 5, 8].map(|entry| fields::FULL[matrix[entry]]);
        let turn = |field: Field| {
            let (kind, components): (_, &[usize]) = match (field.kind, field.components) {
                (FieldKind::Vector, 3) => (field.kind, &axes),
                (FieldKind::Tensor, 6) => (field.kind, &tensor),
                (FieldKind::Array, 9) => (field.kind, &matrix),
                _ => return field,
            };
            names.push(field.name.clone());
            fields::select(field, kind, components)
        };
        *fields = std::mem::take(fields).into_iter().map(turn).collect();
        names
    }

    /// Turns the fields of a file that has no coordinates of its own, as their mesh was turned.
    pub(super) fn turn_solution(self, fields: &mut Vec<Field>) -> Option<Warning> {
        let names = Some(self.turn(fields)).filter(|names| self != Self::Xy && !names.is_empty())?;
        let [first, second, _] = self.axes().map(|axis| AXES[axis]);
        let message = format!("As in the mesh, {first} and {second} are read as x and y in: {}.", listed(names.iter()));
        Some(Warning::new("FLATTENED", message))
    }
}

/// Turns the plane of a mesh, with its vectors and tensors, into z = 0. Returns which it was.
pub(super) fn lay_flat(mesh: &mut Mesh, warnings: &mut Vec<Warning>) -> Result<Plane> {
    if mesh.dimension == 2 {
        return Ok(Plane::Xy);
    }
    let Some((normal, level)) = normal_axis(mesh) else {
        return Err(Error::option("planar", "cannot be met: the mesh lies in no plane of constant x, y or z"));
    };
    let plane = [Plane::Yz, Plane::Xz, Plane::Xy][normal];
    let axes = plane.axes();
    for point in mesh.positions.chunks_exact_mut(3) {
        (point[0], point[1], point[2]) = (point[axes[0]], point[axes[1]], 0.0);
    }
    mesh.select_periodic_axes(&axes);
    plane.turn(&mut mesh.fields);
    let [first, second, third] = axes.map(|axis| AXES[axis]);
    let message =
        format!("The mesh lies in the plane {third} = {level}. Its {first} and {second} are read as x and y.");
    warnings.push(Warning::new("FLATTENED", message));
    Ok(plane)
}
