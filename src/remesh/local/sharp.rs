//! Corners and ridges that point into the domain. A solution is often singular there, and a flow solver's lift follows
//! any difference between the cells on the two sides of a trailing edge.

use crate::Mesh;
use crate::check::key;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Incidence, simplex};
use crate::metric::demands::Demands;
use crate::remesh::graded::Source;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// A vertex in 2D, or an edge in 3D, at which the outer boundary turns into the domain by over 45°.
pub(crate) struct Hinge<const D: usize> {
    /// In 2D both are the same.
    pub ends: [u32; 2],
    /// The unit normal of the plane that halves the angle.
    normal: Vector<D>,
    /// The height over the hinge of the smaller of its two facets.
    width: f64,
}

/// Those of a checked mesh.
pub(crate) fn sharp_hinges<const D: usize>(mesh: &Mesh, balls: &Incidence) -> Vec<Hinge<D>> {
    let cells = |vertices| balls.having(vertices, &mesh.cells, D + 1);
    let outer = mesh.facets.chunks_exact(D).filter(|facet| cells(facet).nth(1).is_none());
    let wing = |facet: &[u32], tip: usize| (key(&[facet[(tip + 1) % D], facet[(tip + D - 1) % D]]), facet[tip]);
    let mut wings = Vec::from_iter(outer.flat_map(|facet| (0..D).map(move |tip| wing(facet, tip))));
    wings.sort_unstable();
    let hinge = |pair: &[([u32; 4], u32)]| {
        let &[([start, end, ..], first), (_, second)] = pair else { return None };
        let (ends, origin) = ([start, end], mesh.point::<D>(start));
        let axis = if D == 2 { Vector::ZERO } else { (mesh.point(end) - origin).unit() };
        let arm = |vertex: u32| (mesh.point(vertex) - origin).across(axis);
        let (first, second) = (arm(first), arm(second));
        if first.unit().dot(second.unit()) < 1e-6 - FRAC_1_SQRT_2 {
            return None;
        }
        // The normals would not tell the tip of a slit from that of a cusp.
        let angle = |cell: u32| {
            let mut arms =
                mesh.cell::<D>(cell as usize).iter().filter(|at| !ends.contains(at)).map(|&at| arm(at).unit());
            arms.next().zip(arms.next()).map_or(0.0, |(a, b)| libm::acos(a.dot(b).clamp(-1.0, 1.0)))
        };
        let mut plane = [Vector::ZERO, first.unit() + second.unit(), axis];
        plane[1] = plane[1].unit();
        let (normal, width) = (simplex::face_normal(&plane[..D]).unit(), first.norm().min(second.norm()));
        (balls.having(&ends, &mesh.cells, D + 1).map(angle).sum::<f64>() > PI).then_some(Hinge { ends, normal, width })
    };
    wings.chunk_by(|a, b| a.0 == b.0).filter_map(hinge).collect()
}

impl<const D: usize> Hinge<D> {
    pub fn add_mirrors(&self, demands: &mut Demands<D>) {
        demands.mirrors.extend(self.ends[..D - 1].iter().map(|&end| (end, self.normal)));
    }

    /// The sizes that the mesh has there, along it and across it, times a factor.
    pub fn source(&self, mesh: &Mesh, factor: f64) -> Source {
        let ends = self.ends.map(|end| mesh.point_in_space(end));
        let (edge, mut metric) = (ends[1] - ends[0], Tensor::isotropic(self.width.powi(-2)));
        if D == 3 {
            metric += Tensor::outer(edge.unit()) * (edge.norm_squared().recip() - self.width.powi(-2));
        }
        Source::with_metrics(&ends, [metric * factor.powi(-2); 3])
    }
}
