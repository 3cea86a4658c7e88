//! The sizes that tags and kept facets ask for.

use super::sharp::sharp_hinges;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Bounds, FacetTree, Incidence, facet_corners, facet_normal, simplex};
use crate::metric::demands::{Demands, clamped};
use crate::metric::{grade, implied_at_corners};
use crate::parallel::*;
use crate::remesh::RemeshOptions;
use crate::remesh::graded::{Graded, Source};
use crate::{Mesh, Result};
use std::slice::from_ref;
use std::sync::Arc;

/// How sizes grow from kept facets, and how they shrink.
const GROWTH: f64 = 1.5;
const SHRINKING: f64 = 0.6;
/// The length in the metric that a kept edge may have.
const LONGEST: f64 = 1.2;

/// The facets that are kept, each with the metric that suits it at its corners.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Seam(Arc<[([Vector<3>; 3], [Tensor<3>; 3])]>);

/// The metric in which a facet has unit edges, with its longest size across it.
fn suiting(corners: &[Vector<3>]) -> Tensor<3> {
    let edges = (0..corners.len()).map(|at| corners[(at + 1) % corners.len()] - corners[at]);
    let longest = edges.clone().map(Vector::norm_squared).fold(0.0, f64::max);
    if corners.len() == 2 {
        return Tensor::isotropic(1.0 / longest);
    }
    let spread = edges.fold(Tensor::ZERO, |total, edge| total + Tensor::outer(edge)) * (2.0 / 3.0);
    (spread + Tensor::outer(facet_normal(corners).unit()) * longest)
        .map_eigenvalues(|value| 1.0 / value.max(1e-12 * longest))
}

impl Seam {
    /// Where kept `cells` lie behind the facets, the new cells go on from their sizes.
    pub(super) fn new(mesh: &Mesh, facets: &[u32], cells: Option<&Mesh>) -> Self {
        let (width, mut behind) = (mesh.dimension, vec![None; mesh.vertex_count()]);
        if let Some(cells) = cells {
            let implied = match width {
                2 => implied_at_corners::<2>(cells).into_iter().map(|tensor| Tensor::<3>(tensor.0)).collect(),
                _ => implied_at_corners::<3>(cells),
            };
            let used = cells.elements(width).into_iter().flat_map(|block| block.nodes);
            used.for_each(|&vertex| behind[vertex as usize] = Some(implied[vertex as usize]));
        }
        let side = |&facet: &u32| {
            let vertices = &mesh.facets[facet as usize * width..][..width];
            let corners = facet_corners(vertices, |vertex| mesh.point_in_space(vertex));
            let own = suiting(&corners[..width]);
            let metric = |slot: usize| behind[vertices[slot] as usize].map_or(own, |behind| own.intersection(&behind));
            (corners, [0, 1, width - 1].map(metric))
        };
        Self(facets.iter().map(side).collect())
    }

    pub(super) fn joined(&self, other: &Self) -> Self {
        Self(self.0.iter().chain(other.0.iter()).copied().collect())
    }

    fn add_ceilings<const D: usize>(&self, mesh: &Mesh, demands: &mut Demands<D>) {
        let source = |(corners, metrics): &([Vector<3>; 3], [Tensor<3>; 3])| match demands.is_isotropic {
            true => {
                let sides = (0..D).map(|at| (corners[(at + 1) % D] - corners[at]).norm());
                Source::uniform(&corners[..D], sides.sum::<f64>() / D as f64)
            }
            false => Source::with_metrics(&corners[..D], *metrics),
        };
        let graded = Graded::new(self.0.iter().map(source), GROWTH, Bounds::<D>::of_mesh(mesh).diagonal());
        graded.add_ceilings(mesh, demands);
    }

    /// Cells much smaller than a facet that cannot be split would be slivers.
    fn add_floors<const D: usize>(&self, mesh: &Mesh, demands: &mut Demands<D>) {
        let tree = FacetTree::new(self.0.iter().map(|side| side.0).collect(), D);
        let feet = (0..mesh.vertex_count() as u32).into_par_iter().with_min_len(256);
        let feet = feet.map(|vertex| tree.nearest(mesh.point_in_space(vertex))).gather();
        for (foot, vertex) in feet.into_iter().zip(0..).filter_map(|(foot, vertex)| Some((foot?, vertex))) {
            let mut add = |facet: u32| {
                let corners = tree.corners(facet);
                for &[start, end] in &simplex::edge_corners::<3>()[..D * (D - 1) / 2] {
                    let edge = corners[end] - corners[start];
                    let share = 1.0 / LONGEST - SHRINKING * foot.distance / edge.norm();
                    demands.floors.extend((share > 0.0).then(|| (vertex, (edge * share).resize())));
                }
            };
            match tree.corners(foot.facet).iter().find(|&&corner| corner == mesh.point_in_space(vertex)) {
                Some(&point) => tree.overlapping(&Bounds::of([point]), |facet| {
                    if tree.corners(facet).contains(&point) {
                        add(facet);
                    }
                }),
                None => add(foot.facet),
            }
        }
    }
}

impl RemeshOptions {
    /// The facets of the tags in `sizeOn`, as sources of sizes.
    pub(crate) fn tag_sources(&self, mesh: &Mesh) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for entry in &self.local.size_on {
            let tags = mesh.find_facet_tags(from_ref(&entry.tag), "sizeOn")?;
            let facets = mesh.facets.chunks_exact(mesh.dimension).zip(&mesh.facet_tags);
            sources.extend(facets.filter(|facet| tags.contains(facet.1)).map(|(facet, _)| {
                let corners = facet_corners(facet, |vertex| mesh.point_in_space(vertex));
                Source::uniform(&corners[..mesh.dimension], entry.size)
            }));
        }
        Ok(sources)
    }

    /// What regions and kept facets ask of the vertices of a checked mesh.
    pub(crate) fn demands<const D: usize>(&self, mesh: &Mesh, is_isotropic: bool) -> Result<Demands<D>> {
        let mut demands = Demands { is_isotropic, ..Demands::default() };
        for entry in &self.local.size_in {
            let (tags, mut is_seen) =
                (mesh.find_cell_tags(from_ref(&entry.tag), "sizeIn")?, vec![false; mesh.vertex_count()]);
            let cells = mesh.cells.chunks_exact(D + 1).zip(&mesh.cell_tags).filter(|cell| tags.contains(cell.1));
            let vertices =
                cells.flat_map(|cell| cell.0).filter(|&&at| !std::mem::replace(&mut is_seen[at as usize], true));
            demands.ceilings.extend(vertices.map(|&vertex| (vertex, Tensor::isotropic(entry.size.powi(-2)))));
        }
        if !self.seam.0.is_empty() {
            self.seam.add_ceilings(mesh, &mut demands);
            self.seam.add_floors(mesh, &mut demands);
        }
        Ok(demands)
    }

    /// A tensor within `minSize` and `maxSize`.
    pub(crate) fn clamped<const D: usize>(&self, tensor: Tensor<D>) -> Tensor<D> {
        clamped(tensor, self.limits.min_size, self.limits.max_size)
    }

    /// Turns the caller's metric into the one to aim for. Gradation walks along the edges of the cells of `graph`, whose
    /// `balls` are given.
    pub(in crate::remesh) fn settle_metric<const D: usize>(
        &self,
        [mesh, graph]: [&Mesh; 2],
        balls: &Incidence,
        metric: &mut [Tensor<D>],
        is_isotropic: bool,
    ) -> Result<()> {
        metric.iter_mut().for_each(|tensor| *tensor = self.clamped(*tensor));
        let mut demands = self.demands(mesh, is_isotropic)?;
        if D == 2 && self.local.sharp_corners && self.gradation.is_some() && !is_isotropic {
            sharp_hinges::<D>(mesh, balls).iter().for_each(|hinge| hinge.add_mirrors(&mut demands));
        }
        demands.refine(metric);
        if let Some(growth) = self.gradation {
            grade(graph, balls, metric, growth);
        }
        demands.coarsen(metric);
        Ok(())
    }
}
