//! The metric in which a mesh is a unit mesh.

use crate::Mesh;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Bounds, Incidence, simplex};
use crate::parallel::*;

/// Cells that are stretched by about this much or more make a layer.
pub(crate) const LAYER_STRETCH: f64 = 5.0;

/// At each vertex, the log-Euclidean mean of the metrics in which its cells are regular with unit edges.
pub(crate) fn implied<const D: usize>(mesh: &Mesh, balls: &Incidence) -> Vec<Tensor<D>> {
    let of_cell = |cell: &[u32]| logarithm_of(&simplex::shape_gradients::<D>(&mesh.points(cell)), 0.5);
    let logarithms: Vec<Tensor<D>> = mesh.cells.par_chunks(D + 1).with_min_len(512).map(of_cell).gather();
    let unused = Tensor::isotropic(1.0 / Bounds::<D>::of_mesh(mesh).diagonal().powi(2));
    let at_vertex = |vertex: u32| match balls.of(vertex) {
        [] => unused,
        ball => {
            let total = ball.iter().fold(Tensor::ZERO, |total, &cell| total + logarithms[cell as usize]);
            (total * (1.0 / ball.len() as f64)).map_eigenvalues(libm::exp)
        }
    };
    let mut metric = (0..mesh.vertex_count() as u32).into_par_iter().with_min_len(512).map(at_vertex).gather();
    // Where the layers of two walls meet, the mean is thin across neither.
    let is_thin = |cell: &&u32| {
        let logarithm = logarithms[**cell as usize];
        (logarithm - Tensor::isotropic(logarithm.trace() / D as f64)).norm()
            > std::f64::consts::SQRT_2 * libm::log(LAYER_STRETCH)
    };
    for facet in mesh.facets.chunks_exact(D) {
        let Some(cell) = balls.having(facet, &mesh.cells, D + 1).find(|cell| is_thin(&cell)) else { continue };
        let volume = simplex::determinant::<D>(&mesh.points(mesh.cell::<D>(cell as usize)));
        let across = simplex::face_normal(&mesh.points::<D>(facet)[..D]) / volume;
        for &vertex in facet {
            let (own, ball) = (&mut metric[vertex as usize], balls.of(vertex));
            if 4.0 * own.quadratic(across) < across.norm_squared().powi(2)
                && 2 * ball.iter().filter(is_thin).count() > ball.len()
            {
                *own = own.intersection(&Tensor::outer(across));
            }
        }
    }
    metric
}

/// Like [`implied`] for straight cells of any kind: at a corner, the edges that meet there have unit length.
pub(crate) fn implied_at_corners<const D: usize>(mesh: &Mesh) -> Vec<Tensor<D>> {
    let mut sums = vec![(Tensor::<D>::ZERO, 0.0); mesh.vertex_count()];
    for cells in mesh.elements(D) {
        let edges = cells.kind.sides().iter().flat_map(|side| side.iter().zip(side.iter().cycle().skip(1)));
        let frame = |corner: usize| {
            let mut ends = Vec::from_iter(
                edges.clone().filter_map(|(&a, &b)| (a == corner).then_some(b).or((b == corner).then_some(a))),
            );
            ends.sort_unstable();
            ends.dedup();
            [corner, ends[0], ends[1], ends[D - 1]]
        };
        let frames = Vec::from_iter((0..cells.width()).map(frame));
        for corners in cells.iter().flat_map(|cell| frames.iter().map(|frame| frame.map(|slot| cell[slot]))) {
            let shapes = simplex::shape_gradients::<D>(&mesh.points(&corners[..=D]));
            let logarithm =
                if cells.kind.is_simplex() { logarithm_of(&shapes, 0.5) } else { logarithm_of(&shapes[1..], 1.0) };
            // A collapsed edge implies nothing.
            if logarithm.trace().is_finite() {
                let (total, count) = &mut sums[corners[0] as usize];
                (*total, *count) = (*total + logarithm, *count + 1.0);
            }
        }
    }
    let mean = |(total, count): (Tensor<D>, f64)| (total * count.max(1.0).recip()).map_eigenvalues(libm::exp);
    sums.into_iter().map(mean).collect()
}

/// That of the sum of the outer products of some vectors, times a factor.
fn logarithm_of<const D: usize>(vectors: &[Vector<D>], factor: f64) -> Tensor<D> {
    let eigen = (vectors.iter().fold(Tensor::ZERO, |total, &vector| total + Tensor::outer(vector)) * factor).eigen();
    // Rounding can take the least eigenvalue of a sliver below zero.
    let floor = 1e-14 * eigen.values.iter().sum::<f64>();
    eigen.map(|value| libm::log(value.max(floor)))
}
