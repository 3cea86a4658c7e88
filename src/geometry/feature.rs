//! One smooth curve or surface, and projection on it.

use super::Point;
use super::exact::{Exact, exact_direction, meeting_point};
use super::piece::Piece;
use crate::linalg::Vector;
use crate::mesh::topology::FacetTree;

/// A smooth part of the boundary or of an inner interface.
pub(crate) struct Feature {
    /// 1 for a curve, 2 for a surface.
    pub dimension: usize,
    /// The tag of its facets or edges.
    pub tag: i32,
    /// For a curve in 3D, whether a mesh should list its edges: the input did, or they might not be found again.
    pub listed: bool,
    pub(super) form: Form,
}

pub(super) enum Form {
    /// A plane with its normal, or a line with its tangent.
    Flat { origin: Point, direction: Point },
    /// See [`Feature::facing`].
    Curved { pieces: Vec<Piece>, tree: FacetTree, shapes: Vec<Exact>, facing: f64, least_allowance: f64 },
}

/// A point of a feature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection<const D: usize> {
    pub point: Vector<D>,
    /// A surface's unit normal, or a curve's unit tangent, of either sign.
    pub direction: Vector<D>,
    /// How far a facet may stray from the feature there.
    pub allowance: f64,
}

impl Projection<3> {
    #[inline]
    fn resize<const D: usize>(self) -> Projection<D> {
        Projection { point: self.point.resize(), direction: self.direction.resize(), allowance: self.allowance }
    }
}

impl Form {
    pub fn curved(pieces: Vec<Piece>, shapes: Vec<Exact>, one_sided: bool) -> Self {
        let width = pieces[0].corners().len();
        let corners = pieces.iter().map(|piece| [0, 1, width - 1].map(|slot| piece.corners()[slot])).collect();
        let build = if pieces[0].is_of_tessellation() { FacetTree::of_slivers } else { FacetTree::new };
        let tree = build(corners, width);
        let least_allowance = pieces.iter().map(|piece| piece.allowance).fold(f64::INFINITY, f64::min);
        Self::Curved { pieces, tree, shapes, facing: f64::from(u8::from(one_sided)), least_allowance }
    }
}

impl Feature {
    pub fn is_flat(&self) -> bool {
        matches!(self.form, Form::Flat { .. })
    }

    /// For a curved part of the outer boundary, 1 if its directions follow the orientation of its facets and -1 if they
    /// oppose it. Otherwise 0.
    pub fn facing(&self) -> f64 {
        if let Form::Curved { facing, .. } = self.form { facing } else { 0.0 }
    }

    /// The least [`Projection::allowance`] anywhere on it.
    pub fn least_allowance(&self) -> f64 {
        if let Form::Curved { least_allowance, .. } = self.form { least_allowance } else { f64::INFINITY }
    }

    pub fn set_facing(&mut self, sign: f64) {
        if let Form::Curved { facing, .. } = &mut self.form {
            *facing = sign;
        }
    }

    /// The part of `vector` that runs along the feature, where that has this [`Projection::direction`].
    #[inline]
    pub fn along<const D: usize>(&self, vector: Vector<D>, direction: Vector<D>) -> Vector<D> {
        if self.dimension == 1 { direction * vector.dot(direction) } else { vector.across(direction) }
    }

    /// The nearest point. `outward` is roughly the outward normal there, of any length, or zero if it is not known:
    /// it tells the two sides of a thin body apart.
    #[inline]
    pub fn project<const D: usize>(&self, point: Vector<D>, outward: Vector<D>) -> Projection<D> {
        self.nearest(point.resize(), outward.resize(), 3).resize()
    }

    /// Like [`Self::project`] but quicker: the point is on the feature, and only nearly the nearest.
    #[inline]
    pub fn project_roughly<const D: usize>(&self, point: Vector<D>, outward: Vector<D>) -> Projection<D> {
        self.nearest(point.resize(), outward.resize(), 0).resize()
    }

    /// The way from the input's facets to a wall near a point, and the wall's unit normal there.
    pub fn bulge<const D: usize>(&self, point: Vector<D>) -> Option<[Vector<D>; 2]> {
        let Form::Curved { tree, .. } = &self.form else { return None };
        let flat = tree.nearest(point.resize())?.point;
        let Projection { point, direction, .. } = self.nearest(flat, Point::ZERO, 0);
        let normal = if self.dimension == 1 { direction.cross(Point::axis(2)) } else { direction };
        Some([(point - flat).resize(), normal.resize()])
    }

    /// Like [`Self::project`], but the feature goes on straight past its rim, as a cylinder wall does when its piston
    /// draws back. A point counts as past the rim once it is further than `slack` from it.
    pub fn project_beyond<const D: usize>(&self, point: Vector<D>, outward: Vector<D>, slack: f64) -> Projection<D> {
        let mut foot = self.project(point, outward);
        let miss = self.along(point - foot.point, foot.direction);
        if let (Form::Curved { shapes, .. }, true) = (&self.form, miss.norm() > slack) {
            foot.point += miss;
            let exact = meeting_point(shapes, foot.point.resize());
            foot.point = if exact.is_finite() { exact.resize() } else { foot.point };
        }
        foot
    }

    fn nearest(&self, target: Point, outward: Point, corrections: usize) -> Projection<3> {
        let (pieces, tree, shapes, outward) = match &self.form {
            &Form::Flat { origin, direction } => {
                let point = match self.dimension {
                    1 => origin + self.along(target - origin, direction),
                    _ => target - direction * direction.dot(target - origin),
                };
                return Projection { point, direction, allowance: f64::INFINITY };
            }
            Form::Curved { pieces, tree, shapes, facing, .. } => (pieces, tree, shapes, outward * *facing),
        };
        let search = |point: Point| {
            let facing = tree.nearest_among(point, |piece| pieces[piece as usize].facing().dot(outward) >= 0.0);
            facing.or_else(|| tree.nearest(point)).unwrap_or_else(|| tree.foot(0, point))
        };
        let mut foot = search(target);
        let (mut point, mut direction) = pieces[foot.facet as usize].evaluate(foot.weights);
        // The curved point lies a little to the side of the straight one: shift the straight one to make up for it.
        for _ in 0..corrections {
            let (miss, corners) = (self.along(target - point, direction), tree.corners(foot.facet));
            if miss.norm_squared() <= 1e-14 * (corners[1] - corners[0]).norm_squared() {
                break;
            }
            let shifted = foot.point + miss;
            foot = tree.foot(foot.facet, shifted);
            if foot.weights[..=self.dimension].contains(&0.0) {
                foot = search(shifted);
            }
            (point, direction) = pieces[foot.facet as usize].evaluate(foot.weights);
        }
        if !shapes.is_empty() {
            point = Some(meeting_point(shapes, point)).filter(|exact| exact.is_finite()).unwrap_or(point);
            // Over a coarse facet, the piece's own direction is only a rough one.
            direction = exact_direction(shapes, point, direction, self.dimension);
        }
        Projection { point, direction, allowance: pieces[foot.facet as usize].allowance }
    }
}
