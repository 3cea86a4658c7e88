//! Making the triangles round a sharp corner mirror images of each other about its bisector.

use super::block::Block;
use super::draft::{Context, Draft, LOCKED, Vertex, flag};
use super::measure::cost_of_quality;
use super::simplices::Simplex;
use crate::geometry::{FIXED, FREE};
use crate::linalg::Vector;

/// A fan gets this many moves towards its shape, and the cells round it are tidied after each.
const ROUNDS: usize = 6;
/// No move makes a cell poorer than this, unless one was before.
const LEAST_QUALITY: f64 = 0.15;

/// The cells at a corner, while they are held.
struct Fan<const D: usize> {
    /// Their other vertices in turn, from wall to wall, each with the feature that it had and the vertex to become.
    ring: Vec<(u32, u32, Vertex<D>)>,
    is_done: bool,
}

impl<const D: usize> Draft<D> {
    /// `corners` are vertices of the input. A fan that reaches another wall or corner is left as it is.
    pub(super) fn mirror_fans(&mut self, context: &Context<D>, corners: impl Iterator<Item = u32>) {
        let corners = std::collections::BTreeSet::from_iter(corners);
        if corners.is_empty() {
            return;
        }
        let is_corner = |vertex: &Vertex<D>| vertex.feature == FIXED && corners.contains(&vertex.origin);
        let mut marks = Vec::from_iter(self.vertices.iter().map(is_corner));
        if !marks.contains(&true) {
            return;
        }
        self.widen(&mut marks);
        self.widen(&mut marks);
        self.vertices.iter_mut().for_each(|vertex| vertex.flags = 0);
        self.pass_over(&marks, context, &|block| {
            let corners = Vec::from_iter((0..block.vertices.len() as u32).filter(|&at| is_corner(block.vertex(at))));
            let mut fans = Vec::from_iter(corners.into_iter().filter_map(|corner| block.hold_fan(corner)));
            for _ in 0..ROUNDS {
                fans.iter_mut().filter(|fan| !fan.is_done).for_each(|fan| fan.is_done = block.shift(&fan.ring));
                block.tidy();
            }
            block.finish();
            for (vertex, feature, _) in fans.into_iter().flat_map(|fan| fan.ring) {
                block.vertices[vertex as usize].feature = feature;
            }
        });
        self.boundary.retain(|simplex| simplex.cost != HOLDS_FAN);
    }
}

/// In place of a cost, this tells the locks on a fan from others.
const HOLDS_FAN: f32 = 2.0;

impl<const D: usize> Block<'_, D> {
    /// The neighbours of a corner, counter-clockwise from one wall to the other.
    fn ring_round(&self, corner: u32) -> Option<Vec<u32>> {
        let steps =
            self.cells.around(corner).map(|cell| [1, 2].map(|step| cell.corners[(cell.slot(corner) + step) % 3]));
        let mut ring = vec![steps.clone().find(|step| steps.clone().all(|other| other[1] != step[0]))?[0]];
        for place in 0..self.cells.ball(corner).len() {
            ring.push(steps.clone().find(|step| step[0] == ring[place])?[1]);
        }
        Some(ring)
    }

    /// The vertex of a wall, slid to a distance from a point.
    fn slid(&self, vertex: u32, centre: Vector<D>, radius: f64) -> Vertex<D> {
        let mut slid = *self.vertex(vertex);
        for _ in 0..if slid.feature == FIXED { 0 } else { 8 } {
            let point = centre + (slid.point - centre).unit() * radius;
            slid = self.placed(&slid, point, slid.feature, self.boundary.ball(vertex));
        }
        slid
    }

    /// Finds the nearest fan to a corner's that is its own mirror image, and keeps the operators off it.
    fn hold_fan(&mut self, corner: u32) -> Option<Fan<D>> {
        let (ring, centre) = (self.ring_round(corner)?, self.vertex(corner).point);
        let (last, arm) = (ring.len() - 1, |vertex: u32| self.vertex(vertex).point - centre);
        let (ends, is_fixed) = ([ring[0], ring[last]], |vertex: u32| self.vertex(vertex).feature == FIXED);
        if ring.iter().any(|&at| self.is_frozen(at)) || ring[1..last].iter().any(|&at| self.vertex(at).feature != FREE)
        {
            return None;
        }
        let mean = 0.5 * (arm(ends[0]).norm() + arm(ends[1]).norm());
        let radius = ends.into_iter().find(|&end| is_fixed(end)).map_or(mean, |end| arm(end).norm());
        let walls = ends.map(|end| self.slid(end, centre, radius));
        let [first, second] = walls.map(|wall| wall.point - centre);
        if (first.norm() / second.norm() - 1.0).abs() > 1e-3 {
            return None;
        }
        let axis = (first.unit() + second.unit()).unit();
        let target = |place: usize| {
            let (own, twin) = (arm(ring[place]), arm(ring[last - place]));
            let mean = (own + twin - twin.across(axis) * 2.0) * 0.5;
            match place {
                0 => walls[0],
                _ if place == last => walls[1],
                _ => (self.context.sizing)(self.vertex(ring[place]), centre + mean),
            }
        };
        let held =
            Vec::from_iter((0..=last).map(|place| (ring[place], self.vertex(ring[place]).feature, target(place))));
        for (place, &vertex) in ring.iter().enumerate() {
            self.vertices[vertex as usize].feature = FIXED;
            for &other in [corner].iter().chain(ring.get(place + 1)) {
                self.boundary.add(Simplex { cost: HOLDS_FAN, ..Simplex::new(&[vertex, other], LOCKED) });
            }
        }
        Some(Fan { ring: held, is_done: false })
    }

    /// Moves a ring as far towards its targets as the cells allow. Returns whether it is there.
    fn shift(&mut self, ring: &[(u32, u32, Vertex<D>)]) -> bool {
        let cells = Vec::from_iter(ring.iter().flat_map(|entry| self.cells.ball(entry.0)).copied());
        let starts = Vec::from_iter(ring.iter().map(|entry| *self.vertex(entry.0)));
        let costliest = cost_of_quality::<D>(LEAST_QUALITY).max(self.worst(&cells));
        for share in [1.0, 0.5, 0.25, 0.0] {
            for (&(vertex, feature, target), start) in ring.iter().zip(&starts) {
                let moved = match share {
                    1.0 => target,
                    _ if share == 0.0 || feature == FIXED => *start,
                    _ => self.placed(
                        start,
                        start.point.towards(target.point, share),
                        feature,
                        self.boundary.ball(vertex),
                    ),
                };
                self.vertices[vertex as usize] = Vertex { feature: FIXED, flags: flag::ALL, ..moved };
            }
            if cells.iter().all(|&cell| self.cost(self.cells.items[cell as usize].corners) <= costliest) {
                ring.iter().for_each(|entry| self.refresh(entry.0));
                return share == 1.0;
            }
        }
        false
    }
}
