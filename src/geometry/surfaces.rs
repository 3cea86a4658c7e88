//! The facets of a solid mesh cut into smooth patches, and the cubic piece over each facet.

use super::Groups;
use super::bending::{STRAIGHT, Slopes, bend, enveloped, sag, slope};
use super::curves::Segment;
use super::exact::Exact;
use super::fans::Fans;
use super::feature::{Feature, Form};
use super::piece::Piece;
use super::ridges::{Edges, Ridge};
use super::setting::{Setting, following};
use super::{Curvature, Point};
use crate::mesh::topology::Incidence;

/// Some side of a fair triangle on a cylinder has at least the curvature over this.
const OBLIQUENESS: f64 = 1.4;
/// Two surfaces that meet at an angle with a smaller sine than this do not tell where their ridge runs.
const TANGENCY: f64 = 0.25;

pub(super) struct Surfaces {
    /// The patch of each facet.
    pub of_facets: Vec<u32>,
    members: Incidence,
    /// The plane of each patch that is flat.
    planes: Vec<Option<Exact>>,
    edges: Edges,
    fans: Fans,
}

impl Surfaces {
    pub fn new(setting: &Setting) -> Self {
        let (edges, mut patches) = (Edges::new(setting), Groups::new(setting.mesh.facet_count()));
        edges.joints.iter().for_each(|joint| patches.join(joint.sides[0] / 3, joint.sides[1] / 3));
        let (of_facets, patch_count) = patches.numbered();
        let members = Incidence::new(patch_count, &of_facets, 1);
        let plane = |patch| {
            let (members, planes) = (members.of(patch), &edges.planes);
            let first = members[0] as usize;
            if let Some(shape) = setting.shape(first) {
                return shape.is_plane().then(|| shape.clone());
            }
            let is_plane = members.iter().all(|&facet| planes.of_facets[facet as usize] == planes.of_facets[first]);
            is_plane.then(|| Exact::Plane { origin: planes.of(first).origin, normal: planes.normals[first] })
        };
        let planes = (0..patch_count as u32).map(plane).collect();
        Self { fans: Fans::new(setting, &edges), of_facets, members, planes, edges }
    }

    /// The plane of a facet's patch, if that is flat.
    pub fn plane(&self, facet: usize) -> Option<&Exact> {
        self.planes[self.of_facets[facet] as usize].as_ref()
    }

    fn is_flat(&self, facet: usize) -> bool {
        self.plane(facet).is_some() || self.edges.is_flat(facet)
    }

    /// Finds the normals, and marks the vertices where the surface is no disc or has a tip.
    pub fn fit(&mut self, setting: &Setting, is_corner: &mut [bool]) {
        let is_flat = Vec::from_iter((0..self.of_facets.len()).map(|facet| self.is_flat(facet)));
        self.fans.fit(setting, &self.edges, &self.of_facets, &|facet| is_flat[facet]);
        let mut spare_fans = vec![1; is_corner.len()];
        for ridge in &self.edges.ridges {
            ridge.vertices.into_iter().for_each(|vertex| spare_fans[vertex as usize] = ridge.sides.len() as i32);
        }
        for corner in self.fans.first_corners() {
            let vertex = setting.mesh.facets[corner] as usize;
            spare_fans[vertex] -= 1;
            is_corner[vertex] |= spare_fans[vertex] < 0 || self.fans.shape_at(corner).0 == Point::ZERO;
        }
    }

    /// The slopes that the rule allows a side with these tangents at its ends.
    fn allowed(&self, setting: &Setting, side: usize, tangents: [Point; 2]) -> Slopes {
        let chord = setting.side(side);
        let slopes = [slope(chord, tangents[0]), slope(-chord, tangents[1])];
        if setting.shape(side / 3).is_some() {
            return slopes;
        }
        let rises = [self.fans.support(setting, side, chord), self.fans.support(setting, following(side), -chord)];
        enveloped(chord.norm(), bend(chord.norm(), slopes, rises), setting.envelope(side / 3))
    }

    /// The ridges, with what the patches on their sides say about them.
    pub fn segments(&self, setting: &Setting) -> Vec<Segment> {
        let facets = &setting.mesh.facets;
        let describe = |Ridge { vertices, tag, listed, sides }: &Ridge| {
            let mut shapes: Vec<Exact> = sides.iter().filter_map(|side| setting.shape(side / 3).cloned()).collect();
            let is_shaped = shapes.iter().any(|shape| !shape.is_plane());
            shapes.extend(sides.iter().filter_map(|side| self.plane(side / 3).cloned()));
            let mut sides = sides.clone();
            // The flattest side is the best known, so it has the last word.
            sides.sort_by_key(|side| (!self.is_flat(side / 3), setting.shape(side / 3).is_some()));
            let tangent = |start: u32, chord: Point| {
                let corners = sides.iter().map(|&at| if facets[at] == start { at } else { following(at) });
                let mut normals = corners.map(|corner| self.fans.shape_at(corner).0);
                let first = normals.next().unwrap_or(Point::ZERO);
                let rest = normals.next().unwrap_or(first).across(first);
                chord.across(first).across(if rest.norm() > TANGENCY { rest.unit() } else { Point::ZERO })
            };
            let suggested = sides.last().map(|&side| {
                let (chord, start, end) = (setting.side(side), facets[side], facets[following(side)]);
                let [near, far] = self.allowed(setting, side, [tangent(start, chord), tangent(end, -chord)]);
                if start == vertices[0] { [near, far] } else { [far, near] }
            });
            Segment {
                vertices: *vertices,
                tag: *tag,
                listed: *listed,
                is_held: sides.iter().any(|side| setting.held[side / 3]),
                envelope: sides.iter().map(|side| setting.envelope(side / 3)).fold(f64::INFINITY, f64::min),
                facets: sides.iter().map(|side| side / 3).collect(),
                shapes,
                suggested,
                is_shaped,
                ..Segment::default()
            }
        };
        self.edges.ridges.iter().map(describe).collect()
    }

    /// The slopes of each side, given those of the [`Self::segments`].
    pub fn slopes(&self, setting: &Setting, of_ridges: &[Slopes]) -> Vec<Slopes> {
        let (facets, mut slopes) = (&setting.mesh.facets, vec![STRAIGHT; setting.mesh.facets.len()]);
        let mut set = |side: usize, start: u32, [near, far]: Slopes| {
            slopes[side] = if facets[side] == start { [near, far] } else { [far, near] };
        };
        for (ridge, &own) in self.edges.ridges.iter().zip(of_ridges) {
            ridge.sides.iter().for_each(|&side| set(side, ridge.vertices[0], own));
        }
        for sides @ [first, _] in self.edges.joints.iter().map(|joint| joint.sides) {
            if !sides.iter().any(|side| self.is_flat(side / 3)) {
                let (chord, normal) = (setting.side(first), |corner| self.fans.shape_at(corner).0);
                let tangents = [chord.across(normal(first)), -chord.across(normal(following(first)))];
                let own = self.allowed(setting, first, tangents);
                sides.into_iter().for_each(|side| set(side, facets[first], own));
            }
        }
        slopes
    }

    /// The sides of a facet, each with its slopes out of the facet's plane.
    fn arches(&self, setting: &Setting, slopes: &[Slopes], facet: usize) -> [(Point, Slopes); 3] {
        let normal = if self.plane(facet).is_some() { Point::ZERO } else { self.edges.planes.normals[facet] };
        let arch = |side: usize| (setting.side(side), slopes[side].map(|slope| normal * slope.dot(normal)));
        [0, 1, 2].map(|slot| arch(3 * facet + slot))
    }

    /// How far the piece over a facet is from it, at the sides.
    pub fn sag(&self, setting: &Setting, slopes: &[Slopes], facet: usize) -> f64 {
        self.arches(setting, slopes, facet).into_iter().map(|(side, own)| sag(side.norm(), own)).fold(0.0, f64::max)
    }

    /// The curvature at each corner of a facet: the fan's, but no more than the facet's own sides show. A long facet
    /// may be straight although its vertices are on tight bends.
    pub fn curvatures(&self, setting: &Setting, slopes: &[Slopes], facet: usize) -> [Curvature; 3] {
        let mut own = Curvature { normal: self.edges.planes.normals[facet], ..Curvature::NONE };
        for (side, slopes) in self.arches(setting, slopes, facet) {
            let curvature = 8.0 * sag(side.norm(), slopes) / side.norm_squared();
            if curvature > own.values[0] {
                (own.values[0], own.directions[0]) = (curvature, side.unit());
            }
        }
        let most = OBLIQUENESS * own.values[0];
        let capped = |fitted: Curvature| Curvature { values: fitted.values.map(|value| value.min(most)), ..fitted };
        [0, 1, 2].map(|slot| self.fans.shape_at(3 * facet + slot).1.map_or(own, capped))
    }

    /// The normals to blend over a facet of a tessellation: its fans', but across its longest straight side.
    fn corner_normals(&self, setting: &Setting, slopes: &[Slopes], facet: usize) -> [Point; 3] {
        let sides = (3 * facet..3 * facet + 3).map(|side| (setting.side(side), slopes[side] == STRAIGHT));
        let longest = sides.max_by(|a, b| a.0.norm_squared().total_cmp(&b.0.norm_squared()));
        let ruling = longest.filter(|side| side.1).map_or(Point::ZERO, |side| side.0.unit());
        let own = self.edges.planes.normals[facet];
        [0, 1, 2].map(|slot| match self.fans.shape_at(3 * facet + slot).0 {
            normal if self.is_flat(facet) || normal == Point::ZERO => own,
            normal => normal.across(ruling).unit(),
        })
    }

    pub fn features(&self, setting: &Setting, slopes: &[Slopes], allowances: &[f64]) -> Vec<Feature> {
        let piece = |&facet: &u32| {
            let facet = facet as usize;
            let normals = setting.is_faceted.then(|| self.corner_normals(setting, slopes, facet));
            Piece::new(&setting.corners(facet), &slopes[3 * facet..][..3], normals, allowances[facet])
        };
        let feature = |(patch, plane): (usize, &Option<Exact>)| {
            let members = self.members.of(patch as u32);
            let first = members[0] as usize;
            let form = match *plane {
                Some(Exact::Plane { origin, normal }) => Form::Flat { origin, direction: normal },
                _ => {
                    let shapes = setting.shape(first).into_iter().cloned().collect();
                    Form::curved(members.iter().map(piece).collect(), shapes, setting.outer[first])
                }
            };
            Feature { dimension: 2, tag: setting.mesh.facet_tags[first], listed: false, form }
        };
        self.planes.iter().enumerate().map(feature).collect()
    }
}
