//! Chains of segments cut into smooth curves: the boundary of a plane mesh, or the ridges of a solid one.

use super::Groups;
use super::bending::*;
use super::exact::Exact;
use super::feature::{Feature, Form};
use super::piece::Piece;
use super::setting::Setting;
use super::{Curvature, Point};
use crate::mesh::topology::{Incidence, NONE};

/// An edge of the mesh that lies on a curve.
#[derive(Clone, Debug, Default)]
pub(super) struct Segment {
    pub vertices: [u32; 2],
    pub tag: i32,
    /// The facet that it is, or those that it is a side of.
    pub facets: Vec<usize>,
    /// In 3D, whether the result should list it.
    pub listed: bool,
    /// In 2D, whether it is on the outer boundary.
    pub one_sided: bool,
    /// The shapes on which it lies, exact ones first.
    pub shapes: Vec<Exact>,
    /// The slopes that the surfaces or the shape suggest.
    pub suggested: Option<Slopes>,
    /// Whether those come from an exact shape, and so are certain.
    pub is_shaped: bool,
    /// Whether angles with the next segment of its tag make no corner.
    pub is_smooth: bool,
    /// Whether it stays straight because a facet of it is held.
    pub is_held: bool,
    /// How far the curve may be from it.
    pub envelope: f64,
}

impl Segment {
    /// A facet of a plane mesh.
    pub fn of_facet(setting: &Setting, facet: usize) -> Self {
        let ([start, end, _], shape) = (setting.corners(facet), setting.shape(facet));
        let on = |shape: &Exact, from: Point, to: Point| slope(to - from, (to - from).across(shape.distance(from).1));
        Self {
            vertices: [0, 1].map(|end| setting.vertices(facet)[end]),
            tag: setting.mesh.facet_tags[facet],
            facets: vec![facet],
            listed: false,
            one_sided: setting.outer[facet],
            shapes: shape.into_iter().cloned().collect(),
            suggested: shape.map(|shape| [on(shape, start, end), on(shape, end, start)]),
            is_shaped: shape.is_some(),
            is_smooth: setting.is_smooth(facet),
            is_held: setting.held[facet],
            envelope: setting.envelope(facet),
        }
    }
}

/// Ends are numbered `2 * segment + 0 or 1`, so that `end ^ 1` is the segment's other end.
pub(super) struct Curves<'a> {
    setting: &'a Setting<'a>,
    pub segments: Vec<Segment>,
    /// The end at which the curve goes on, or `NONE` at a corner.
    next: Vec<u32>,
    /// Whether each segment is a straight part of the shape.
    is_straight: Vec<bool>,
    pub slopes: Vec<Slopes>,
    /// The vertices where curves end, and whether a mesh should list each.
    pub corners: Vec<(u32, bool)>,
}

impl<'a> Curves<'a> {
    /// `is_corner` marks the vertices where curves must end, whatever their angle.
    pub fn new(setting: &'a Setting<'a>, segments: Vec<Segment>, is_corner: &[bool]) -> Self {
        let (next, is_straight) = (vec![NONE; 2 * segments.len()], segments.iter().map(|at| at.is_held).collect());
        let mut curves = Self { setting, segments, next, is_straight, slopes: Vec::new(), corners: Vec::new() };
        curves.link(is_corner);
        let ends = 0..curves.next.len();
        for end in Vec::from_iter(ends.clone().filter(|&end| curves.lacks_evidence(end))) {
            curves.is_straight[end / 2] = true;
        }
        for end in Vec::from_iter(ends.filter(|&end| curves.is_kink(end))) {
            if let Some(other) = curves.beyond(end) {
                (curves.next[end], curves.next[other]) = (NONE, NONE);
                let is_held = curves.segments[end / 2].is_held || curves.segments[other / 2].is_held;
                curves.corners.push((curves.vertex(end), !is_held));
            }
        }
        curves.slopes = (0..curves.segments.len()).map(|segment| curves.bent(segment)).collect();
        curves
    }

    fn vertex(&self, end: usize) -> u32 {
        self.segments[end / 2].vertices[end % 2]
    }

    fn point(&self, end: usize) -> Point {
        self.setting.points[self.vertex(end) as usize]
    }

    /// From this end to the other.
    fn side(&self, end: usize) -> Point {
        self.point(end ^ 1) - self.point(end)
    }

    /// The end of the next segment that meets this one.
    fn beyond(&self, end: usize) -> Option<usize> {
        Some(self.next[end]).filter(|next| *next != NONE).map(|next| next as usize)
    }

    /// How much the chain turns at an end, as a vector; zero at a corner.
    fn turn(&self, end: usize) -> Point {
        self.beyond(end).map_or(Point::ZERO, |other| self.side(end).unit() + self.side(other).unit())
    }

    fn rise(&self, end: usize) -> f64 {
        rise(self.turn(end).norm(), [end, self.beyond(end).unwrap_or(end)].map(|at| self.side(at).norm()))
    }

    fn curvature(&self, end: usize) -> f64 {
        2.0 * self.turn(end).norm() / (self.side(end).norm() + self.beyond(end).map_or(0.0, |at| self.side(at).norm()))
    }

    fn noise(&self, end: usize) -> f64 {
        self.setting.precision.among(self.point(end), self.side(end).norm())
    }

    /// Links the segments that go on from each other, finds those in line, and lists the corners that are plain to see.
    fn link(&mut self, is_corner: &[bool]) {
        let vertices = Vec::from_iter(self.segments.iter().flat_map(|segment| segment.vertices));
        let ends_at = Incidence::new(self.setting.points.len(), &vertices, 1);
        for (end, &vertex) in vertices.iter().enumerate().filter(|&(end, &at)| ends_at.of(at)[0] == end as u32) {
            let kind = |end: usize| (self.segments[end / 2].tag, self.segments[end / 2].one_sided);
            let other = match *ends_at.of(vertex) {
                [_, other] if !is_corner[vertex as usize] && kind(end) == kind(other as usize) => other as usize,
                _ => {
                    self.corners.push((vertex, false));
                    continue;
                }
            };
            (self.next[end], self.next[other]) = (other as u32, end as u32);
            let (cosine, own) = (1.0 - 0.5 * self.turn(end).norm_squared(), &self.segments[end / 2]);
            if cosine > 0.0 && self.rise(end) <= self.noise(end).max(self.noise(other)) {
                (self.is_straight[end / 2], self.is_straight[other / 2]) = (true, true);
            } else if !own.is_smooth && (self.setting.is_sharp(cosine) || is_coarse(self.rise(end), own.envelope)) {
                (self.next[end], self.next[other]) = (NONE, NONE);
                self.corners.push((vertex, self.setting.is_faint(cosine)));
            }
        }
    }

    /// The slope at an end, from the circle through it and the vertices on either side.
    fn circular_slope(&self, end: usize) -> Option<Point> {
        let (side, back) = (self.side(end), self.side(self.beyond(end)?));
        Some(slope(side, side / side.norm_squared() - back / back.norm_squared()))
    }

    /// Whether what lies beyond this end speaks for a straight segment: it is much longer than its neighbour there,
    /// and either so at its other end too, or that neighbour has quite another curvature.
    fn lacks_evidence(&self, end: usize) -> bool {
        // Stitching interleaves two samplings of one curve, so in a surface a lone short segment says nothing.
        let is_lone = |end: usize| {
            let next = self.beyond(end).and_then(|other| self.beyond(other ^ 1)).filter(|_| self.setting.is_faceted);
            next.is_some_and(|next| SUPPORT * self.side(next).norm() > self.side(end).norm())
        };
        let is_short = |end: usize| {
            let length = self.side(end).norm();
            !is_lone(end) && self.circular_slope(end).is_none_or(|slope| !is_supported(length, slope, self.rise(end)))
        };
        let Some(other) = self.beyond(end).filter(|_| !self.segments[end / 2].is_shaped) else { return false };
        let (own, theirs) = (self.curvature(end), self.curvature(other ^ 1));
        let is_pair = self.beyond(end ^ 1).is_none() && self.beyond(other ^ 1).is_none();
        is_pair && self.segments[end / 2].suggested.is_none_or(|slopes| slopes == STRAIGHT)
            || is_short(end) && (is_short(end ^ 1) || own.max(theirs) > AGREEMENT * own.min(theirs))
    }

    /// Whether a straight part ends here other than tangentially.
    fn is_kink(&self, end: usize) -> bool {
        let Some(other) = self.beyond(end).filter(|_| self.is_straight[end / 2]) else { return false };
        let (own, noise) = (&self.segments[end / 2], self.noise(end).max(self.noise(other)));
        let further = if self.is_straight[other / 2] || own.is_held { 0.0 } else { self.turn(other ^ 1).norm() };
        let least = if own.is_held { noise } else { DISTINCT * noise };
        !own.is_smooth && self.rise(end) > least && self.turn(end).norm() > CONTRAST * further
    }

    /// The slope that the data beyond an end give, if there are any.
    fn slope_at(&self, end: usize) -> Option<Point> {
        let other = self.beyond(end)?;
        if self.is_straight[other / 2] {
            Some(slope(self.side(end), -self.side(other)))
        } else {
            self.circular_slope(end)
        }
    }

    fn bent(&self, segment: usize) -> Slopes {
        let (own, length) = (&self.segments[segment], self.side(2 * segment).norm());
        let suggested = own.suggested.unwrap_or(STRAIGHT);
        // At a corner, the second estimate comes from one segment further along.
        let continued = |end: usize, slope: Point| match self.beyond(end).and_then(|other| self.slope_at(other ^ 1)) {
            Some(further) => {
                let ratio = length / self.side(self.next[end] as usize).norm();
                [agreed([slope, further * ratio])[0]; 2]
            }
            None => suggested,
        };
        let slopes = match [2 * segment, 2 * segment + 1].map(|end| self.slope_at(end)) {
            _ if own.is_shaped && !own.is_held => suggested,
            _ if self.is_straight[segment] => STRAIGHT,
            [Some(start), Some(end)] => agreed([start, end]),
            [Some(start), None] => continued(2 * segment, start),
            [None, Some(end)] => continued(2 * segment + 1, end),
            [None, None] => suggested,
        };
        enveloped(length, slopes, own.envelope)
    }

    pub fn ends(&self, segment: usize) -> [Point; 2] {
        [self.point(2 * segment), self.point(2 * segment + 1)]
    }

    pub fn sag(&self, segment: usize) -> f64 {
        sag(self.side(2 * segment).norm(), self.slopes[segment])
    }

    /// The curvature at each end of a segment.
    pub fn curvatures(&self, segment: usize) -> [Curvature; 2] {
        [0, 1].map(|end| {
            let (side, slope) = (self.side(2 * segment + end), self.slopes[segment][end]);
            let tangent = side.unit() * (1.0 - slope.norm_squared()).sqrt() + slope;
            let (values, normal) = ([2.0 * slope.norm() / side.norm(), 0.0], slope.across(tangent).unit());
            Curvature { values, directions: [tangent, Point::ZERO], normal }
        })
    }

    /// The curves, and that of each segment.
    pub fn features(&self, allowances: &[f64]) -> (Vec<Feature>, Vec<u32>) {
        let mut groups = Groups::new(self.segments.len());
        (0..self.next.len()).for_each(|end| groups.join(end / 2, self.beyond(end).unwrap_or(end) / 2));
        let (of_segments, count) = groups.numbered();
        let members = Incidence::new(count, &of_segments, 1);
        let feature = |curve| {
            let members = members.of(curve).iter().map(|&segment| segment as usize);
            let (first, points) = (members.clone().next().unwrap_or(0), members.clone().flat_map(|at| self.ends(at)));
            let (own, origin) = (&self.segments[first], self.point(2 * first));
            let farther = |a: Point, b: Point| if b.norm_squared() > a.norm_squared() { b } else { a };
            let span = points.clone().map(|point| point - origin).fold(Point::ZERO, farther);
            let (direction, noise) = (span.unit(), self.setting.precision.among(origin + span, span.norm()));
            let is_line = points.into_iter().all(|point| (point - origin).across(direction).norm() <= noise)
                && members.clone().all(|segment| self.sag(segment) <= noise);
            let form = if is_line {
                Form::Flat { origin, direction }
            } else {
                let piece = |at: usize| Piece::new(&self.ends(at), &[self.slopes[at]], None, allowances[at]);
                Form::curved(members.clone().map(piece).collect(), own.shapes.clone(), own.one_sided)
            };
            Feature { dimension: 1, tag: own.tag, listed: members.clone().any(|at| self.segments[at].listed), form }
        };
        ((0..count as u32).map(feature).collect(), of_segments)
    }
}
