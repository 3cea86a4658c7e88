//! Where cells on a curved wall are thinner than the wall's bulge over its facets.
//!
//! A new vertex on such a wall lies many of the input's layers away from the input's facets. To get the metric and the
//! fields of the wall, it has to be looked up as if the layers followed the curve.

use crate::Mesh;
use crate::geometry::{Feature, Geometry};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::parallel::*;

/// Beyond sizes of this many bulges, the shift no longer matters.
const REACH: f64 = 2.0;

pub(super) struct Bulges<'a> {
    features: &'a [Feature],
    /// For each vertex in such layers, the wall's feature; `NONE` for the others. Empty if there are none.
    walls: Vec<u32>,
}

impl<'a> Bulges<'a> {
    pub fn new<const D: usize>(mesh: &Mesh, balls: &Incidence, geometry: &'a Geometry, metric: &[Tensor<D>]) -> Self {
        let features = &geometry.features[..];
        // The bulge, if it is higher than the first cells.
        let of_facet = |(facet, &feature): (&[u32], &u32)| {
            let (points, wall) = (mesh.points::<D>(facet), &features[feature as usize]);
            let finest = facet.iter().map(|&vertex| metric[vertex as usize].trace()).fold(0.0, f64::max);
            // No facet bulges by a tenth of its width.
            let longest = (0..D).map(|at| (points[(at + 1) % D] - points[at]).norm_squared()).fold(0.0, f64::max);
            if wall.is_flat() || finest * longest < 100.0 {
                return None;
            }
            let bulge = wall.bulge(simplex::centroid(&points[..D]));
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
            if walls[vertex as usize] == NONE && metric[vertex as usize].quadratic(bulge * REACH) > 1.0 {
                walls[vertex as usize] = feature;
                let around = balls.of(vertex).iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
                front.extend(
                    around.filter(|&&other| walls[other as usize] == NONE).map(|&other| (other, feature, bulge)),
                );
            }
        }
        Self { features, walls }
    }

    /// Where to look up a point that lies in the cell with these corners, unless that is the point itself.
    #[inline]
    pub fn straightened<const D: usize>(&self, point: Vector<D>, corners: &[u32]) -> Option<Vector<D>> {
        let wall = corners.iter().filter_map(|&vertex| self.walls.get(vertex as usize)).find(|wall| **wall != NONE)?;
        Some(point - self.features[*wall as usize].bulge(point))
    }
}
