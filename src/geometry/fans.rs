//! The normal and curvature on each side of each vertex of a surface.

use super::Groups;
use super::crinkle::trusted_normal;
use super::fit::{Fit, fit_quadric};
use super::ridges::Edges;
use super::setting::{Setting, following};
use super::{Curvature, Point};
use crate::mesh::topology::Incidence;
use crate::parallel::*;

/// A quadric has five unknowns, so a ring of fewer neighbours than this says nothing about its own error.
const FULL_RING: usize = 6;
const MOST_NEIGHBOURS: usize = 200;
/// At the tip of a cone, the facets' angles sum to less than this share of a full turn.
const TIP: f64 = 0.9;

/// A vertex this far below the tangent plane is as much evidence as a rise of 1: on a circle, either bears out an edge
/// nearly four times as long as the one beside it.
const DEPTH_OF_RISE: f64 = 0.2;

/// A fan is the corners round one vertex that no ridge parts.
pub(super) struct Fans {
    /// The fan of each corner.
    pub of_corners: Vec<u32>,
    corners: Incidence,
    /// Whether each fan goes all round its vertex.
    is_closed: Vec<bool>,
    /// The largest rise at the sides of each fan's facets.
    rises: Vec<f64>,
    /// Each fan's unit normal, which is zero at the tip of a cone, and its curvature if that could be fitted.
    pub shapes: Vec<(Point, Option<Curvature>)>,
}

impl Fans {
    pub fn new(setting: &Setting, edges: &Edges) -> Self {
        let facets = &setting.mesh.facets;
        let mut groups = Groups::new(facets.len());
        for [first, second] in edges.joints.iter().map(|joint| joint.sides) {
            for corner in [first, following(first)] {
                groups.join(corner, if facets[corner] == facets[second] { second } else { following(second) });
            }
        }
        let (of_corners, count) = groups.numbered();
        let (mut is_closed, mut rises) = (vec![true; count], vec![0.0; count]);
        for &side in edges.ridges.iter().flat_map(|ridge| &ridge.sides) {
            [side, following(side)].into_iter().for_each(|corner| is_closed[of_corners[corner] as usize] = false);
        }
        for joint in edges.joints.iter().filter(|joint| joint.rise > 0.0) {
            for &fan in joint.sides.iter().flat_map(|side| &of_corners[side - side % 3..][..3]) {
                rises[fan as usize] = joint.rise.max(rises[fan as usize]);
            }
        }
        Self { corners: Incidence::new(count, &of_corners, 1), of_corners, is_closed, rises, shapes: Vec::new() }
    }

    /// One corner of each fan.
    pub fn first_corners(&self) -> impl Iterator<Item = usize> {
        (0..self.rises.len() as u32).map(|fan| self.corners.of(fan)[0] as usize)
    }

    pub fn shape_at(&self, corner: usize) -> &(Point, Option<Curvature>) {
        &self.shapes[self.of_corners[corner] as usize]
    }

    /// The evidence of bending at a corner, for an edge that leaves it along `chord`. Slivers rise little from each other
    /// however the surface bends, so the depth of the vertices behind the corner counts too. At the rim of a patch there
    /// are none, and a slope that was fitted further in needs no other evidence.
    pub fn support(&self, setting: &Setting, corner: usize, chord: Point) -> f64 {
        let (fan, (normal, fitted)) = (self.of_corners[corner], self.shape_at(corner));
        let corners = self.corners.of(fan).iter().take(MOST_NEIGHBOURS).map(|&own| own as usize);
        let spokes = corners.flat_map(|own| [setting.side(own), -setting.side(following(following(own)))]);
        let is_behind = |spoke: Point| spoke.dot(chord) < -0.5 * spoke.norm() * chord.norm();
        if fitted.is_some() && !self.is_closed[fan as usize] && !spokes.clone().any(is_behind) {
            return f64::INFINITY;
        }
        let depths =
            spokes.filter(|spoke| spoke.dot(chord) < 0.0).map(|spoke| spoke.dot(*normal).abs() / DEPTH_OF_RISE);
        depths.fold(self.rises[fan as usize], f64::max)
    }

    /// Finds the `shapes`. `patch_of` has each facet's patch, and `is_flat` tells the facets that stay flat.
    pub fn fit(
        &mut self,
        setting: &Setting,
        edges: &Edges,
        patch_of: &[u32],
        is_flat: &(dyn Fn(usize) -> bool + Sync),
    ) {
        // A patch with no facet clear of its rim is one or two cells wide, and holds no evidence of bending that way.
        let mut is_wide = vec![false; patch_of.len()];
        for (fans, &patch) in self.of_corners.chunks_exact(3).zip(patch_of) {
            is_wide[patch as usize] |= fans.iter().all(|&fan| self.is_closed[fan as usize]);
        }
        let shape = |scratch: &mut _, fan: u32| {
            let facets = || self.corners.of(fan).iter().map(|&corner| corner as usize / 3);
            let first = self.corners.of(fan)[0] as usize;
            if let Some(flat) = facets().find(|&facet| is_flat(facet)) {
                return (edges.planes.normals[flat], None);
            }
            let is_fitted = is_wide[patch_of[first / 3] as usize] || self.is_closed[fan as usize];
            let Some(guess) = self.mean_normal(setting, edges, fan, is_fitted) else { return (Point::ZERO, None) };
            let exact = setting.shape(first / 3).map(|shape| shape.distance(setting.corner(first)).1);
            let exact = exact.filter(|normal| normal.norm() > 0.5).map(|normal| normal * normal.dot(guess).signum());
            if !is_fitted {
                return (exact.unwrap_or(guess), None);
            }
            let offsets = self.neighbours(setting, fan, is_flat, scratch);
            let Fit { normal, curvature, .. } = fit_quadric(offsets, exact.unwrap_or(guess), exact.is_some());
            (normal, Some(curvature))
        };
        let fans = (0..self.rises.len() as u32).into_par_iter().with_min_len(256);
        self.shapes = fans.map_init(Default::default, shape).gather();
    }

    /// The mean of the facets' normals, unless the fan is the tip of a cone. Weighing them by angle is exact on a regular
    /// strip, but would mislead a fit among slivers, whose widest angles are in those that tilt most.
    fn mean_normal(&self, setting: &Setting, edges: &Edges, fan: u32, is_guess: bool) -> Option<Point> {
        let (corners, mut by_angle, mut by_trust, mut angles) = (self.corners.of(fan), Point::ZERO, Point::ZERO, 0.0);
        for corner in corners.iter().map(|&corner| corner as usize) {
            let (first, second) = (setting.side(corner), -setting.side(following(following(corner))));
            let (angle, normal) =
                (libm::atan2(first.cross(second).norm(), first.dot(second)), edges.planes.normals[corner / 3]);
            let sign = if setting.outer[corner / 3] { 1.0 } else { normal.dot(by_angle).signum() };
            by_angle += normal * (sign * angle);
            by_trust +=
                normal * (sign * if is_guess { 1.0 } else { angle } * trusted_normal(setting, corner / 3).0.norm());
            angles += angle;
        }
        // In a crinkle the normals scatter too, but the angles do not fall short.
        let is_tip = setting.is_sharp(by_angle.norm() / angles) && angles < TIP * std::f64::consts::TAU;
        let is_tip = is_tip && self.is_closed[fan as usize] && !setting.is_smooth(corners[0] as usize / 3);
        (!is_tip).then(|| by_trust.unit())
    }

    /// The offsets to the first ring of neighbours, and to the second if that is open or has few.
    fn neighbours<'a>(
        &self,
        setting: &Setting,
        fan: u32,
        is_flat: &dyn Fn(usize) -> bool,
        (near, offsets): &'a mut (Vec<u32>, Vec<Point>),
    ) -> &'a [Point] {
        near.clear();
        near.push(fan);
        let is_full = self.is_closed[fan as usize] && self.corners.of(fan).len() >= FULL_RING;
        for _ in 0..if is_full { 1 } else { 2 } {
            for index in 0..near.len() {
                let corners = self.corners.of(near[index]).iter().map(|&corner| following(corner as usize));
                for corner in corners.filter(|corner| !is_flat(corner / 3)) {
                    for other in [self.of_corners[corner], self.of_corners[following(corner)]] {
                        if !near.contains(&other) && near.len() < MOST_NEIGHBOURS {
                            near.push(other);
                        }
                    }
                }
            }
        }
        let place = |fan: u32| setting.corner(self.corners.of(fan)[0] as usize);
        offsets.clear();
        offsets.extend(near.iter().map(|&other| place(other) - place(fan)).filter(|offset| *offset != Point::ZERO));
        if setting.is_faceted {
            shorten_rulings(offsets);
        }
        offsets
    }
}

/// Shortens the offsets to neighbours that are far beyond the others. In a tessellation they run along straight lines,
/// so they tell as much when short, and a fit then still sees the near ones.
fn shorten_rulings(offsets: &mut [Point]) {
    const RULING: f64 = 20.0;
    offsets.sort_unstable_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let longest = RULING * offsets.get(offsets.len() / 4).map_or(0.0, |offset| offset.norm());
    offsets.iter_mut().for_each(|offset| *offset = *offset * (longest / offset.norm()).min(1.0));
}
