//! What the operators need to know about the boundary: what lies on which feature, and how well it follows it.

use super::block::Block;
use super::draft::{LOCKED, Vertex};
use super::simplices::Simplex;
use crate::geometry::{FREE, Feature};
use crate::linalg::Vector;
use crate::mesh::topology::simplex;

/// The sine of the angle by which a facet may tilt from its surface. Two neighbours then never pass for a ridge.
pub(super) const MOST_TILT: f64 = 0.35;
/// The same where the alternative is a poor cell, as in a thin layer that crosses a curved wall.
pub(super) const MOST_TILT_IN_NEED: f64 = 0.87;
/// The same on a wall with layers, whatever the need.
const MOST_TILT_UNDER_LAYERS: f64 = 0.17;
/// The gap under a facet, as a share of its length: that of a chord over an arc of 40°.
const MOST_SAG: f64 = 0.088;

impl<const D: usize> Block<'_, D> {
    /// The feature on which the edge of the last [`Self::find_shells`] lies, or `FREE`. None if the edge is locked.
    #[inline]
    pub(super) fn edge_feature(&self) -> Option<u32> {
        let mut feature = FREE;
        for simplex in self.boundary_shell.iter().map(|&index| &self.boundary.items[index as usize]) {
            if simplex.label == LOCKED {
                return None;
            }
            if feature == FREE || simplex.vertices().len() == 2 {
                feature = simplex.label;
            }
        }
        Some(feature)
    }

    /// The feature of a boundary simplex, unless it is flat.
    #[inline]
    fn curved_feature(&self, simplex: &Simplex) -> Option<&Feature> {
        self.context.features.get(simplex.label as usize).filter(|feature| !feature.is_flat())
    }

    #[inline]
    pub(super) fn is_curved(&self, simplices: &[u32]) -> bool {
        simplices.iter().any(|&index| self.curved_feature(&self.boundary.items[index as usize]).is_some())
    }

    /// A facet's outward normal, as long as the facet is large; zero for an edge in 3D.
    pub(super) fn outward(&self, simplex: &Simplex) -> Vector<D> {
        if simplex.vertices().len() != D {
            return Vector::ZERO;
        }
        let points: [Vector<D>; D] = std::array::from_fn(|slot| self.vertex(simplex.corners[slot]).point);
        simplex::face_normal(&points) * if D == 2 { -1.0 } else { 1.0 }
    }

    /// The vertex `near`, put on a feature at about `point`. `facets` are boundary simplices at that place.
    #[inline(never)]
    pub(super) fn placed(&self, near: &Vertex<D>, point: Vector<D>, feature: u32, facets: &[u32]) -> Vertex<D> {
        let point = match self.context.features.get(feature as usize) {
            Some(feature) => feature.project(point, self.outward_at(feature, facets)).point,
            None => point,
        };
        Vertex { feature, is_astray: false, ..(self.context.sizing)(near, point) }
    }

    /// What [`Feature::project`] wants to know about the place of these boundary simplices.
    pub(super) fn outward_at(&self, feature: &Feature, facets: &[u32]) -> Vector<D> {
        if feature.is_flat() {
            return Vector::ZERO;
        }
        facets.iter().fold(Vector::ZERO, |total, &facet| total + self.outward(&self.boundary.items[facet as usize]))
    }

    /// How badly a boundary simplex follows its feature. Up to 1 is good enough.
    pub(super) fn misfit(&self, simplex: &Simplex) -> f64 {
        let [tilt, gap] = self.misfits(simplex);
        tilt.max(gap)
    }

    /// The part of [`Self::misfit`] that counts against a split. The gap may widen on the way to finer facets.
    pub(super) fn tilt(&self, simplex: &Simplex) -> f64 {
        self.misfits(simplex)[0]
    }

    fn misfits(&self, simplex: &Simplex) -> [f64; 2] {
        let Some(feature) = self.curved_feature(simplex) else { return [0.0; 2] };
        let (count, outward) = (simplex.vertices().len(), self.outward(simplex));
        let points: [Vector<D>; 3] = std::array::from_fn(|slot| self.vertex(simplex.corners[slot % count]).point);
        let centre = simplex::centroid(&points[..count]);
        let nearest = feature.project_roughly(centre, outward);
        let gap = (nearest.point - centre).norm();
        let longest = (0..3).map(|side| (points[(side + 1) % 3] - points[side]).norm()).fold(0.0, f64::max);
        let own_direction = if count == 2 { points[1] - points[0] } else { outward };
        if feature.facing() * own_direction.dot(nearest.direction) < 0.0 {
            return [f64::INFINITY; 2];
        }
        let tilt = own_direction.unit().across(nearest.direction).norm();
        [
            tilt / if self.barred.wrinkles { MOST_TILT_UNDER_LAYERS } else { self.most_tilt },
            gap / (MOST_SAG * longest).min(nearest.allowance),
        ]
    }

    /// The worst [`Self::misfit`] among these boundary simplices.
    pub(super) fn worst_misfit(&self, simplices: &[u32]) -> f64 {
        simplices.iter().map(|&index| self.misfit(&self.boundary.items[index as usize])).fold(0.0, f64::max)
    }
}
