//! Where cells on a curved wall are thinner than the wall's bulge over its facets.
//!
//! A new vertex on such a wall lies many of the input's layers away from the input's facets. To get the metric and the
//! fields of the wall, it has to be looked up as if the layers followed the curve.

use super::RemeshOptions;
use super::local::{Kept, Separation};
use crate::check::{Prepared, prepare};
use crate::geometry::{Feature, Geometry};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::metric::Metric;
use crate::parallel::*;
use crate::{Mesh, Result, Warning};

/// Where sizes are over this many bulges, the shift does not matter.
const REACH: f64 = 4.0;
/// A metric is that of a layer along the wall if this share of its trace is in the direction of the normal.
const ALONG_WALL: f64 = 0.9;

/// The most first heights through which a new vertex is brought to its wall. Between 16 and 32, that starts to fail.
const PASSABLE: f64 = 10.0;

pub(super) struct Bulges<'a> {
    features: &'a [Feature],
    /// For each vertex in such layers, the wall's feature; `NONE` for the others. Empty if there are none.
    walls: Vec<u32>,
}

/// For each vertex in layers that are thinner than `reach` bulges, the wall's feature. The layers are followed from the
/// facets that are `wanted`, given their vertices and their bulge.
fn thin_layers<const D: usize>(
    (mesh, balls): (&Mesh, &Incidence),
    geometry: &Geometry,
    metric: &[Tensor<D>],
    reach: f64,
    is_wanted: &(dyn Fn(&[u32], Vector<D>) -> bool + Sync),
) -> Vec<u32> {
    let of_facet = |(facet, &feature): (&[u32], &u32)| {
        let wall = &geometry.features[feature as usize];
        if wall.is_flat() || !may_be_thin(mesh, facet, metric, reach) {
            return None;
        }
        let bulge = wall.bulge(simplex::centroid(&mesh.points::<D>(facet)[..D]))?[0];
        is_wanted(facet, bulge).then_some((feature, bulge * reach))
    };
    let found = mesh.facets.par_chunks_exact(D).zip(&geometry.facet_features).with_min_len(256).map(of_facet).gather();
    let mut front: std::collections::VecDeque<(u32, u32, Vector<D>)> = (mesh.facets.chunks_exact(D).zip(found))
        .filter_map(|(facet, found)| Some((facet, found?)))
        .flat_map(|(facet, (feature, bulge))| facet.iter().map(move |&vertex| (vertex, feature, bulge)))
        .collect();
    let mut walls = vec![NONE; if front.is_empty() { 0 } else { mesh.vertex_count() }];
    while let Some((vertex, feature, bulge)) = front.pop_front() {
        // A metric that is as fine along the wall changes too slowly across it for the shift to matter.
        let (own, least) = (&metric[vertex as usize], ALONG_WALL * bulge.norm_squared());
        if walls[vertex as usize] == NONE && own.quadratic(bulge) > (least * own.trace()).max(1.0) {
            walls[vertex as usize] = feature;
            let around = balls.of(vertex).iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
            front.extend(around.filter(|&&other| walls[other as usize] == NONE).map(|&other| (other, feature, bulge)));
        }
    }
    walls
}

/// Whether the metric at a facet could be finer than `reach` bulges. No facet bulges by a tenth of its width.
fn may_be_thin<const D: usize>(mesh: &Mesh, facet: &[u32], metric: &[Tensor<D>], reach: f64) -> bool {
    let points = mesh.points::<D>(facet);
    let finest = facet.iter().map(|&vertex| metric[vertex as usize].trace()).fold(0.0, f64::max);
    (0..D).any(|at| finest * (points[(at + 1) % D] - points[at]).norm_squared() * reach * reach >= 100.0)
}

/// Whether a cell on a facet is under a height.
fn has_low_cell<const D: usize>((mesh, balls): (&Mesh, &Incidence), facet: &[u32], height: f64) -> bool {
    let volume = height * simplex::face_normal(&mesh.points::<D>(facet)[..D]).norm();
    let is_low = |cell: u32| simplex::determinant::<D>(&mesh.points(mesh.cell::<D>(cell as usize))) < volume;
    balls.having(facet, &mesh.cells, D + 1).any(is_low)
}

/// Sets aside the layers that a mesh has and a metric asks for again, where a new vertex on the wall would have to pass
/// through many of them. No operator can make room for that.
pub(super) fn impassable_layers<const D: usize>(
    mesh: &Mesh,
    metric: &Metric,
    options: &RemeshOptions,
) -> Result<Option<Separation>> {
    if metric.is_isotropic() || mesh.cells.is_empty() {
        return Ok(None);
    }
    let metric = metric.tensors::<D>(mesh)?;
    // A facet on such a wall is far too long in the metric, since it leaves the layer.
    let is_long = |facet: &[u32]| {
        let edge = |at: usize| mesh.point::<D>(facet[(at + 1) % D]) - mesh.point(facet[at]);
        (0..D).any(|at| metric[facet[at] as usize].quadratic(edge(at)) > (2.0 * PASSABLE).powi(2))
    };
    let is_suspect = |facet: &[u32]| may_be_thin(mesh, facet, &metric, PASSABLE.recip()) && is_long(facet);
    if !mesh.facets.is_empty() && !mesh.facets.chunks_exact(D).any(is_suspect) {
        return Ok(None);
    }
    let Prepared { mesh, balls, mut warnings, .. } = prepare::<D>(mesh)?;
    let geometry = Geometry::new(&mesh, &balls, &options.geometry, options.tolerance)?;
    let is_impassable = |facet: &[u32], bulge: Vector<D>| {
        has_low_cell::<D>((&mesh, &balls), facet, bulge.norm() / PASSABLE)
            && facet.iter().all(|&vertex| metric[vertex as usize].quadratic(bulge) > PASSABLE * PASSABLE)
    };
    let walls = thin_layers((&mesh, &balls), &geometry, &metric, 1.0, &is_impassable);
    let is_in_layer = |vertex: &u32| walls.get(*vertex as usize).is_some_and(|wall| *wall != NONE);
    let stays = Vec::from_iter(mesh.cells.chunks_exact(D + 1).map(|cell| cell.iter().any(is_in_layer)));
    if !stays.contains(&true) || !stays.contains(&false) {
        return Ok(None);
    }
    warnings.extend(layers_warning(stays.iter().filter(|stays| **stays).count()));
    Kept::separate(mesh.into_owned(), &stays, &|_| false, warnings).map(Some)
}

/// Says how many cells of such layers were kept, if any were.
pub(super) fn layers_warning(count: usize) -> Option<Warning> {
    let message = format!(
        "{count} cells in and beside thin layers on curved walls were left as they are. To make new layers there, use \
         `adapt` with `boundaryLayer`."
    );
    (count > 0).then(|| Warning::new("LAYERS_KEPT", message))
}

impl<'a> Bulges<'a> {
    pub fn new<const D: usize>(mesh: &Mesh, balls: &Incidence, geometry: &'a Geometry, metric: &[Tensor<D>]) -> Self {
        let has_layers =
            |facet: &[u32], bulge: Vector<D>| has_low_cell::<D>((mesh, balls), facet, REACH * bulge.norm());
        Self { features: &geometry.features, walls: thin_layers((mesh, balls), geometry, metric, REACH, &has_layers) }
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
