//! Where cells on a curved wall are thinner than the wall's bulge over its facets.
//!
//! A new vertex on such a wall lies many of the input's layers away from the input's facets. To get the metric and the
//! fields of the wall, it has to be looked up as if the layers followed the curve.

use crate::Mesh;
use crate::geometry::{Feature, Geometry};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::parallel::*;

/// Where sizes are over this many bulges, the shift does not matter.
const REACH: f64 = 4.0;
/// A metric is that of a layer along the wall if this share of its trace is in the direction of the normal.
const ALONG_WALL: f64 = 0.97;

pub(super) struct Bulges<'a> {
    features: &'a [Feature],
    /// For each vertex in such layers, the wall's feature; `NONE` for the others. Empty if there are none.
    walls: Vec<u32>,
}

impl<'a> Bulges<'a> {
    pub fn new<const D: usize>(mesh: &Mesh, balls: &Incidence, geometry: &'a Geometry, metric: &[Tensor<D>]) -> Self {
        let features = &geometry.features[..];
        // The bulge, if it matters to the first cells.
        let of_facet = |(facet, &feature): (&[u32], &u32)| {
            let (points, wall) = (mesh.points::<D>(facet), &features[feature as usize]);
            let finest = facet.iter().map(|&vertex| metric[vertex as usize].trace()).fold(0.0, f64::max);
            // No facet bulges by a tenth of its width.
            let longest = (0..D).map(|at| (points[(at + 1) % D] - points[at]).norm_squared()).fold(0.0, f64::max);
            if wall.is_flat() || finest * longest * REACH * REACH < 100.0 {
                return None;
            }
            let bulge = wall.bulge(simplex::centroid(&points[..D]))?[0] * REACH;
            facet.iter().any(|&vertex| metric[vertex as usize].quadratic(bulge) > 1.0).then_some((feature, bulge))
        };
        let found =
            mesh.facets.par_chunks_exact(D).zip(&geometry.facet_features).with_min_len(256).map(of_facet).gather();
        let mut front: std::collections::VecDeque<(u32, u32, Vector<D>)> = (mesh.facets.chunks_exact(D).zip(found))
            .filter_map(|(facet, found)| Some((facet, found?)))
            .flat_map(|(facet, (feature, bulge))| facet.iter().map(move |&vertex| (vertex, feature, bulge)))
            .collect();
        let mut walls = vec![NONE; if front.is_empty() { 0 } else { mesh.vertex_count() }];
        while let Some((vertex, feature, bulge)) = front.pop_front() {
            if walls[vertex as usize] == NONE && metric[vertex as usize].quadratic(bulge) > 1.0 {
                walls[vertex as usize] = feature;
                let around = balls.of(vertex).iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
                front.extend(
                    around.filter(|&&other| walls[other as usize] == NONE).map(|&other| (other, feature, bulge)),
                );
            }
        }
        Self { features, walls }
    }

    /// For a point near these vertices, if they are in such layers: where to look it up, and the wall's normal.
    #[inline]
    pub fn straightened<const D: usize>(&self, point: Vector<D>, near: &[u32]) -> Option<[Vector<D>; 2]> {
        if self.walls.is_empty() {
            return None;
        }
        let wall = near.iter().map(|&vertex| self.walls[vertex as usize]).find(|wall| *wall != NONE)?;
        self.features[wall as usize].bulge(point).map(|[bulge, normal]| [point - bulge, normal])
    }

    /// Turns the metric at the vertices in such layers to the walls.
    pub fn align<const D: usize>(&self, mesh: &Mesh, metric: &mut [Tensor<D>]) {
        metric[..self.walls.len()].par_iter_mut().enumerate().with_min_len(512).share(|(vertex, tensor)| {
            if let Some([_, normal]) = self.straightened(mesh.point(vertex as u32), &[vertex as u32]) {
                *tensor = aligned(*tensor, normal);
            }
        });
    }
}

/// A layer's metric, turned to be finest exactly along a wall's normal. At the least angle to the wall, its unit cells
/// would stand on their short sides.
pub(super) fn aligned<const D: usize>(metric: Tensor<D>, normal: Vector<D>) -> Tensor<D> {
    let finest = metric.apply(normal).unit();
    if metric.quadratic(normal) < ALONG_WALL * metric.trace() {
        return metric;
    }
    // Two reflections make a rotation.
    let reflect =
        |tensor: Tensor<D>, axis: Vector<D>| (Tensor::isotropic(1.0) - Tensor::outer(axis) * 2.0).sandwich(&tensor);
    Some(reflect(reflect(metric, finest), (finest + normal).unit()))
        .filter(Tensor::is_positive_definite)
        .unwrap_or(metric)
}
