//! Which edges of a surface are ridges, and which of its planes are faces of the shape and not mere facets.

use super::Groups;
use super::bending::{CONTRAST, DISTINCT, SUPPORT, is_coarse, rise};
use super::crinkle::{is_crinkle, is_sliver};
use super::planes::Planes;
use super::setting::{Setting, following};
use crate::mesh::topology::{Incidence, NONE};
use std::cell::LazyCell;

/// A patch that turns at fewer edges than this is no evidence of a curved face.
const LEAST_TURNS: usize = 3;

/// An edge where patches meet or end, or one that the mesh lists.
pub(super) struct Ridge {
    pub vertices: [u32; 2],
    pub tag: i32,
    /// Whether the result should list it.
    pub listed: bool,
    pub sides: Vec<usize>,
}

/// An edge between two like facets.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub sides: [usize; 2],
    /// The distance between the facets' unit normals, which is zero within a plane.
    turn: f64,
    pub rise: f64,
}

/// The edges of a surface, sorted into those where it is smooth and those where it is not.
pub(super) struct Edges {
    pub planes: Planes,
    /// Whether each plane is a face of the shape, and so stays flat.
    is_face: Vec<bool>,
    pub joints: Vec<Joint>,
    pub ridges: Vec<Ridge>,
}

impl Joint {
    fn ends(&self, setting: &Setting) -> [u32; 2] {
        [self.sides[0], following(self.sides[0])].map(|corner| setting.mesh.facets[corner])
    }

    fn facets(&self) -> [usize; 2] {
        self.sides.map(|side| side / 3)
    }

    fn cosine(&self) -> f64 {
        1.0 - 0.5 * self.turn * self.turn
    }

    /// Whether it turns, and no exact shape says that it is smooth.
    fn may_be_ridge(&self, setting: &Setting) -> bool {
        self.turn > 0.0 && !setting.is_smooth(self.sides[0] / 3)
    }
}

/// The ridges that tags, listed edges and the number of facets make; and for each side of the other edges, its twin.
fn given_ridges(setting: &Setting) -> (Vec<Ridge>, Vec<u32>) {
    let (mesh, side_count) = (setting.mesh, setting.mesh.facets.len());
    // Listed edges sort after the sides that they coincide with.
    let key = |a: u32, b: u32| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    let sides = (0..side_count).map(|side| key(mesh.facets[side], mesh.facets[following(side)]));
    let mut edges = Vec::from_iter(sides.chain(mesh.edges.chunks_exact(2).map(|at| key(at[0], at[1]))).zip(0..));
    edges.sort_unstable();
    let (mut ridges, mut twins) = (Vec::new(), vec![NONE; side_count]);
    for same in edges.chunk_by(|a: &(u64, usize), b| a.0 == b.0) {
        match same.split_at(same.partition_point(|edge| edge.1 < side_count)) {
            (&[(_, first), (_, second)], []) if setting.are_alike(first / 3, second / 3) => {
                (twins[first], twins[second]) = (second as u32, first as u32);
            }
            (sides, listed) => ridges.push(Ridge {
                vertices: [(same[0].0 >> 32) as u32, same[0].0 as u32],
                tag: listed.first().map_or(0, |edge| mesh.edge_tags[edge.1 - side_count]),
                listed: !listed.is_empty(),
                sides: sides.iter().map(|side| side.1).collect(),
            }),
        }
    }
    (ridges, twins)
}

/// For each of `count` groups, whether at least half the weight of its ballots says yes.
fn vote(count: usize, ballots: impl Iterator<Item = (usize, f64, bool)>) -> Vec<bool> {
    let mut tallies = vec![[0.0; 2]; count];
    ballots.for_each(|(group, weight, is_for)| tallies[group][usize::from(is_for)] += weight);
    tallies.into_iter().map(|[no, yes]| yes > 0.9 * no).collect()
}

impl Edges {
    pub fn new(setting: &Setting) -> Self {
        let (ridges, twins) = given_ridges(setting);
        let (planes, facets) = (Planes::grow(setting, &twins), &setting.mesh.facets);
        let joint = |sides @ [first, second]: [usize; 2]| {
            let sign = if facets[first] == facets[second] { -1.0 } else { 1.0 };
            let turn = (planes.normals[first / 3] - planes.normals[second / 3] * sign).norm();
            let rise = if turn > 0.0 { rise(turn, sides.map(|side| planes.height(setting, side))) } else { 0.0 };
            Joint { sides, turn, rise }
        };
        let pairs = (0..twins.len()).filter(|&side| twins[side] != NONE && side < twins[side] as usize);
        let joints = pairs.map(|side| joint([side, twins[side] as usize])).collect();
        let mut edges = Self { is_face: vec![false; planes.all.len()], planes, joints, ridges };
        edges.part(setting, edges.sharp(setting), &|joint| setting.is_faint(joint.cosine()));
        edges.part(setting, edges.held(setting), &|_| false);
        edges.is_face = edges.faces(setting);
        edges.part(setting, edges.coarse(setting), &|_| true);
        edges.part(setting, edges.rims(setting), &|_| true);
        edges
    }

    /// Whether a facet is in a flat face.
    pub fn is_flat(&self, facet: usize) -> bool {
        self.is_face[self.planes.of_facets[facet] as usize]
    }

    /// Makes ridges of the marked joints.
    fn part(&mut self, setting: &Setting, marks: Vec<bool>, is_listed: &dyn Fn(&Joint) -> bool) {
        let mut marks = marks.into_iter();
        self.ridges.extend(self.joints.extract_if(.., |_| marks.next() == Some(true)).map(|joint| Ridge {
            vertices: joint.ends(setting),
            tag: 0,
            listed: is_listed(&joint),
            sides: joint.sides.to_vec(),
        }));
    }

    /// The joints that turn by the ridge angle, but for crinkles.
    fn sharp(&self, setting: &Setting) -> Vec<bool> {
        let facets_at = LazyCell::new(|| Incidence::new(setting.points.len(), &setting.mesh.facets, 3));
        let is_doubtful = |joint: &Joint| {
            let is_thin = |facet| self.planes.of(facet).facets <= 2 && is_sliver(setting, facet);
            !setting.is_literal() && joint.facets().into_iter().any(is_thin)
        };
        let is_sharp = |joint: &Joint| {
            let sine = (1.0 - joint.cosine().max(0.0).powi(2)).sqrt();
            joint.may_be_ridge(setting)
                && setting.is_sharp(joint.cosine())
                && !(is_doubtful(joint) && is_crinkle(setting, &facets_at, joint.ends(setting), joint.facets(), sine))
        };
        let (mut marks, mut degrees) =
            (Vec::from_iter(self.joints.iter().map(is_sharp)), vec![0; setting.points.len()]);
        let sharp = self.joints.iter().zip(&marks).filter(|entry| *entry.1).map(|entry| entry.0.ends(setting));
        sharp.chain(self.ridges.iter().map(|ridge| ridge.vertices)).flatten().for_each(|at| degrees[at as usize] += 1);
        // One that joins no other ridge is a crinkle too.
        for (joint, mark) in self.joints.iter().zip(&mut marks).filter(|entry| *entry.1) {
            *mark = !(is_doubtful(joint) && joint.ends(setting).iter().all(|&end| degrees[end as usize] == 1));
        }
        marks
    }

    /// The rims of the planes that have a held facet.
    fn held(&self, setting: &Setting) -> Vec<bool> {
        let (mut is_held, planes) = (vec![false; self.planes.all.len()], &self.planes.of_facets);
        planes.iter().zip(&setting.held).for_each(|(&plane, held)| is_held[plane as usize] |= held);
        let is_rim = |joint: &Joint| joint.turn > 0.0 && joint.facets().iter().any(|&at| is_held[planes[at] as usize]);
        self.joints.iter().map(is_rim).collect()
    }

    /// For each vertex, the largest value of its joints.
    fn largest(&self, setting: &Setting, value: &dyn Fn(&Joint) -> f64) -> Vec<f64> {
        let mut largest = vec![0.0; setting.points.len()];
        for joint in &self.joints {
            joint
                .ends(setting)
                .into_iter()
                .for_each(|at| largest[at as usize] = value(joint).max(largest[at as usize]));
        }
        largest
    }

    /// A plane is a face if it has a vertex inside, or is too wide for the facets round it to bear out any bending.
    fn faces(&self, setting: &Setting) -> Vec<bool> {
        let (rises, planes) = (self.largest(setting, &|joint| joint.rise), &self.planes);
        // Slivers turn much and rise little, so the plane must also be wide beside the facets themselves.
        let heights = self.largest(setting, &|joint| if joint.turn > 0.0 { joint.rise / joint.turn } else { 0.0 });
        let ballots = self.joints.iter().filter(|joint| joint.may_be_ridge(setting)).flat_map(|joint| {
            let borne_out = |end: u32| heights[end as usize].max(rises[end as usize] / joint.turn);
            let support = joint.ends(setting).into_iter().map(borne_out).fold(0.0, f64::max);
            joint.sides.map(|side| {
                let is_wide =
                    planes.of(side / 3).facets > 1 && planes.height(setting, side) > (SUPPORT + 1.0) * support;
                (planes.of_facets[side / 3] as usize, setting.side(side).norm(), is_wide)
            })
        });
        let mut is_face = vote(planes.all.len(), ballots);
        let mut is_inner = Vec::from_iter(rises.iter().map(|rise| *rise == 0.0));
        self.ridges.iter().flat_map(|ridge| ridge.vertices).for_each(|vertex| is_inner[vertex as usize] = false);
        for (corner, &vertex) in setting.mesh.facets.iter().enumerate() {
            is_face[planes.of_facets[corner / 3] as usize] |=
                is_inner[vertex as usize] && !setting.is_smooth(corner / 3);
        }
        is_face
    }

    /// Where the facets are the shape: the joints that cannot be rounded off within the tolerance, and all those of a
    /// patch that has mostly such or too few, which is a polyhedron.
    fn coarse(&self, setting: &Setting) -> Vec<bool> {
        if !setting.is_faceted {
            return Vec::new();
        }
        let mut patches = Groups::new(setting.mesh.facet_count());
        self.joints.iter().for_each(|joint| patches.join(joint.sides[0] / 3, joint.sides[1] / 3));
        let (patch_of, count) = patches.numbered();
        let ballot = |joint: &Joint| {
            let [facet, _] = joint.facets();
            let weight = if joint.turn > 0.0 { setting.side(joint.sides[0]).norm() } else { 0.0 };
            (patch_of[facet] as usize, weight, is_coarse(joint.rise, setting.envelope(facet)))
        };
        let (mut is_polyhedron, mut turns) = (vote(count, self.joints.iter().map(ballot)), vec![0; count]);
        self.joints.iter().map(ballot).for_each(|(patch, weight, _)| turns[patch] += usize::from(weight > 0.0));
        let is_bare = |(patch, turns): (usize, &usize)| is_polyhedron[patch] |= *turns < LEAST_TURNS;
        turns.iter().enumerate().for_each(is_bare);
        self.joints
            .iter()
            .map(ballot)
            .map(|(patch, weight, own)| weight > 0.0 && (own || is_polyhedron[patch]))
            .collect()
    }

    /// The stretches of a face's rim where it meets another face, or meets a curved part other than tangentially.
    fn rims(&self, setting: &Setting) -> Vec<bool> {
        let face = |facet: usize| if self.is_flat(facet) { self.planes.of_facets[facet] } else { NONE };
        let is_rim = |joint: &Joint| joint.turn > 0.0 && joint.facets().map(face) != [NONE; 2];
        let (mut ends, mut stretches) = (Vec::new(), Groups::new(self.joints.len()));
        for (index, joint) in self.joints.iter().enumerate().filter(|entry| is_rim(entry.1)) {
            let [first, second] = joint.facets().map(face);
            ends.extend(joint.ends(setting).map(|vertex| ([first.min(second), first.max(second), vertex], index)));
        }
        if ends.is_empty() {
            return Vec::new();
        }
        ends.sort_unstable();
        ends.windows(2).filter(|pair| pair[0].0 == pair[1].0).for_each(|pair| stretches.join(pair[0].1, pair[1].1));
        let (stretch_of, count) = stretches.numbered();
        let turns = self.largest(setting, &|joint| if is_rim(joint) { 0.0 } else { joint.turn });
        let ballots = self.joints.iter().zip(&stretch_of).filter(|entry| is_rim(entry.0)).map(|(joint, &stretch)| {
            let curved = joint.sides.into_iter().find(|side| !self.is_flat(side / 3));
            let beyond = curved.map_or(0.0, |side| turns[setting.mesh.facets[following(following(side))] as usize]);
            let (start, length) = (setting.corner(joint.sides[0]), setting.side(joint.sides[0]).norm());
            let is_distinct = joint.rise > DISTINCT * setting.precision.among(start, length);
            (stretch as usize, length, is_distinct && joint.turn > CONTRAST * beyond)
        });
        let is_ridge = vote(count, ballots);
        stretch_of.into_iter().map(|stretch| is_ridge[stretch as usize]).collect()
    }
}
