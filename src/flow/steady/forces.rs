//! The forces on a body, and the pressure along it.

use super::march::March;
use super::options::{SteadyOptions, SteadyStats, WallPressure};
use crate::flow::BoundaryKind;
use crate::flow::problem::Problem;
use crate::linalg::Vector;
use crate::mesh::topology::NONE;
use crate::{Error, Mesh, Result};

/// The tags of the walls that make the body.
pub(super) fn body_tags(mesh: &Mesh, problem: &Problem, options: &SteadyOptions) -> Result<Vec<i32>> {
    let is_wall = |tag: &i32| {
        let kind = problem.condition_of(mesh, *tag).map(|condition| problem.conditions[condition].kind);
        matches!(kind, Ok(BoundaryKind::Slip | BoundaryKind::NoSlip))
    };
    let Some(named) = &options.reference.tags else {
        let all: std::collections::BTreeSet<i32> = mesh.facet_tags.iter().copied().collect();
        return Ok(all.into_iter().filter(is_wall).collect());
    };
    let tags = mesh.find_facet_tags(named, "reference.tags")?;
    match tags.iter().find(|tag| !is_wall(tag)) {
        Some(tag) => Err(Error::option("reference.tags", format!("has the tag {tag}, whose condition is not a wall"))),
        None => Ok(tags),
    }
}

pub(super) fn pressure_coefficient(pressure: f64, options: &SteadyOptions) -> f64 {
    (pressure - 1.0 / options.gas.gamma) / (0.5 * options.free_stream.mach * options.free_stream.mach)
}

/// Both parts are the momentum that the scheme itself gives to the wall. For friction that is what a wall vertex
/// would gain if it were free, which converges faster than a stress from the gradient in the first cell.
/// The coefficients are the lift and drag from pressure, and then from friction.
pub(super) fn coefficients<const D: usize>(march: &March<D>, body: &[i32], options: &SteadyOptions) -> [[f64; 2]; 2] {
    let (mut pressure, mut friction) = (Vector::<D>::ZERO, Vector::<D>::ZERO);
    let holds = |patch: &usize| march.outsides[*patch].kind == BoundaryKind::NoSlip;
    for (index, patch) in march.dual.patches.iter().enumerate().filter(|(_, patch)| body.contains(&patch.tag)) {
        let (side, vertex) = (&march.measures.patches[index], patch.vertex as usize);
        pressure += march.patch_flux(index).vector() - side.normal * (side.area / march.gamma);
        if holds(&index) {
            let held: f64 = march.dual.patches_of(vertex).filter(holds).map(|at| march.measures.patches[at].area).sum();
            friction += march.inflow(vertex).vector() * (side.area / held);
        }
    }
    let (reference, mach) = (&options.reference, options.free_stream.mach);
    let area = reference.area.unwrap_or(if D == 2 { reference.length } else { reference.length * reference.length });
    let [along, across] =
        options.free_stream.axes().map(|axis| Vector(axis).resize::<D>() / (0.5 * mach * mach * area));
    [pressure, friction].map(|force| [force.dot(across), force.dot(along)])
}

pub(super) fn forces<const D: usize>(march: &March<D>, body: &[i32], options: &SteadyOptions) -> SteadyStats {
    let [[pressure_lift, pressure_drag], [friction_lift, friction_drag]] = coefficients(march, body, options);
    let vertices = wall_vertices(march, body);
    let at = |value: &dyn Fn(usize) -> f64| vertices.iter().map(|&vertex| value(vertex as usize)).collect();
    SteadyStats {
        lift: pressure_lift + friction_lift,
        drag: pressure_drag + friction_drag,
        pressure_lift,
        pressure_drag,
        friction_lift,
        friction_drag,
        wall: WallPressure {
            x: at(&|vertex| march.measures.points[vertex][0]),
            pressure_coefficient: at(&|vertex| {
                pressure_coefficient(march.points[vertex].primitive.pressure(), options)
            }),
            vertices,
        },
        ..SteadyStats::default()
    }
}

fn wall_vertices<const D: usize>(march: &March<D>, body: &[i32]) -> Vec<u32> {
    let count = march.points.len();
    let (mut next, mut waiting, mut follows) = (vec![NONE; count], vec![false; count], vec![false; count]);
    for face in march.dual.faces.iter().filter(|face| body.contains(&face.tag)) {
        face.vertices.iter().for_each(|&vertex| waiting[vertex as usize] = true);
        if D == 2 {
            (next[face.vertices[0] as usize], follows[face.vertices[1] as usize]) = (face.vertices[1], true);
        }
    }
    // Open walls are followed from their first vertex, and then closed ones from their rearmost.
    let mut starts: Vec<usize> = (0..count).filter(|&vertex| waiting[vertex]).collect();
    if D == 2 {
        let x = |vertex: usize| march.measures.points[vertex][0];
        starts.sort_unstable_by(|&a, &b| follows[a].cmp(&follows[b]).then(x(b).total_cmp(&x(a))).then(a.cmp(&b)));
    }
    let mut vertices = Vec::new();
    for mut vertex in starts {
        while vertex < count && std::mem::take(&mut waiting[vertex]) {
            vertices.push(vertex as u32);
            vertex = next[vertex] as usize;
        }
    }
    vertices
}
