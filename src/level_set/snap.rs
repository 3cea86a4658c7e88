//! Bringing a level set and the vertices near it together, so that the cuts make no slivers. Vertices move onto it as in
//! Labelle and Shewchuk's isosurface stuffing (2007). Where a wall keeps them from that, it moves onto them.

use super::OPTION;
use super::cut::Cutter;
use super::implicit::Point;
use crate::geometry::{FIXED, FREE, Groups, describe_place};
use crate::remesh::simplices::Simplex;
use crate::{Error, ErrorCode, Result};

/// Shares of an edge. A vertex moves this far to the level set if that keeps the topology, and the second in any case.
const REACH: f64 = 0.35;
const TOO_NEAR: f64 = 0.12;
/// For each of those moves, the share of its volume in the input that every cell must keep.
const KEPT: [f64; 2] = [0.2, 0.02];
/// A level set grazes a wall if it is within this share of a cell from it, and rises from it by less than the second.
pub(super) const GAP: f64 = 0.18;
const SLOPE: f64 = 0.27;
/// A value under this share of the differences round it is rounding.
const NOISE: f64 = 1e-11;

impl Cutter<'_> {
    fn neighbours(&self, vertex: u32) -> Vec<u32> {
        let mut others = Vec::from_iter(self.cells().around(vertex).flat_map(Simplex::vertices).copied());
        others.sort_unstable();
        others.dedup();
        others.retain(|&other| other != vertex);
        others
    }

    /// The largest difference between the value at a vertex and those at others.
    fn spread(&self, vertex: u32, others: &[u32]) -> f64 {
        others
            .iter()
            .map(|&other| (self.former[other as usize] - self.former[vertex as usize]).abs())
            .fold(0.0, f64::max)
    }

    /// About how far a vertex was from the level set.
    pub fn distance(&self, vertex: u32) -> f64 {
        let slope = |other: u32| self.spread(vertex, &[other]) / (self.point(other) - self.point(vertex)).norm();
        let steepest = self.neighbours(vertex).into_iter().map(slope).fold(f64::MIN_POSITIVE, f64::max);
        self.former[vertex as usize].abs() / steepest
    }

    /// The ends of the edges that are crossed.
    fn near_vertices(&self) -> Vec<u32> {
        let mut vertices = self.crossed_edges().into_flattened();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// Takes values that are zero but for rounding as zero, and refuses a level set that differs on periodic sides.
    pub fn settle_values(&mut self) -> Result<()> {
        for vertex in self.near_vertices().into_iter().chain(Vec::from_iter(self.twins.vertices())) {
            if self.value(vertex).abs() < NOISE * self.spread(vertex, &self.neighbours(vertex)) {
                self.values[vertex as usize] = 0.0;
            }
        }
        for vertex in Vec::from_iter(self.twins.vertices()) {
            let (value, others) = (self.value(vertex), self.neighbours(vertex));
            let is_cut =
                others.iter().any(|&other| self.is_crossed([vertex, other]) && self.images([vertex, other]).len() > 1);
            for (twin, _) in self.twins.orbit(vertex) {
                if !is_cut && value * self.value(twin) > 0.0 {
                    continue;
                } else if (value - self.value(twin)).abs() > 1e-4 * self.spread(vertex, &others) {
                    let place = &self.point(vertex).0[..self.input.dimension];
                    let message = format!(
                        "The level set is not periodic: it meets the sides in unlike places near {}. Give it the mesh's \
                         period, or free the sides with `periodic: []` (--periodic off).",
                        describe_place(place)
                    );
                    return Err(Error::new(ErrorCode::InvalidField, message).in_option(OPTION).at_point(place));
                }
                self.values[twin as usize] = value;
            }
        }
        Ok(())
    }

    /// Whether a vertex may move along its edge to another.
    fn may_slide(&self, [vertex, other]: [u32; 2]) -> bool {
        let own = self.geometry.vertex_features.get(vertex as usize).copied();
        own.unwrap_or(if self.lists[self.input.dimension - 1].ball(vertex).is_empty() { FREE } else { FIXED })
            == self.feature([vertex, other])
            && !self.is_locked(&[vertex])
    }

    /// The vertices of walls that are so near the level set that only slivers fit between, and cannot slide to it.
    pub fn grazed(&self) -> Vec<u32> {
        let is_grazed = |vertex: u32| {
            let mut others = self.neighbours(vertex);
            let spread = self.spread(vertex, &others);
            if self.value(vertex).abs() > GAP * spread {
                return false;
            }
            others.retain(|&other| self.may_slide([vertex, other]));
            let is_reached = |&other: &u32| self.value(vertex) == 0.0 || self.is_crossed([vertex, other]);
            self.spread(vertex, &others) < SLOPE * spread || !others.iter().any(is_reached)
        };
        let on_walls = self.geometry.vertex_features.iter().zip(0..).filter(|(feature, _)| **feature != FREE);
        let is_met = |vertex: u32| {
            let is_across = |&other: &u32| self.value(vertex) * self.value(other) <= 0.0 && self.value(other) != 0.0;
            self.cells().around(vertex).any(|cell| cell.vertices().iter().any(is_across) && self.tags(cell).is_some())
        };
        let vertices = on_walls.map(|(_, vertex)| vertex).filter(|&vertex| is_met(vertex));
        vertices.filter(|&vertex| self.twins.orbit(vertex).iter().all(|twin| is_grazed(twin.0))).collect()
    }

    /// Whether the interface would be one sheet at a vertex that is put on it, and cover no cell twice.
    fn is_simple(&self, vertex: u32) -> bool {
        let others = self.neighbours(vertex);
        let (mut groups, place) = (Groups::new(others.len()), |other: u32| others.partition_point(|&at| at < other));
        for cell in self.cells().around(vertex) {
            let rest = || cell.vertices().iter().copied().filter(|&at| at != vertex && self.value(at) != 0.0);
            if rest().next().is_none() {
                return false;
            }
            for [a, b] in rest().flat_map(|a| rest().map(move |b| [a, b])).filter(|&edge| !self.is_crossed(edge)) {
                groups.join(place(a), place(b));
            }
        }
        let sides = (0..others.len()).filter(|&at| groups.root(at) == at).map(|at| self.value(others[at]));
        matches!(Vec::from_iter(sides.filter(|value| *value != 0.0))[..], [a, b] if (a < 0.0) != (b < 0.0))
    }

    /// Moves the start of a crossed edge to the level set, with its twins, if it may go.
    fn snap(&mut self, edge: [u32; 2], (share, point): (f64, Point)) {
        let (images, is_forced) = (self.images(edge), share < TOO_NEAR);
        if images.len() != self.twins.orbit(edge[0]).len()
            || !images.iter().all(|image| self.may_slide(image.0) && (is_forced || self.is_simple(image.0[0])))
        {
            return;
        }
        let moved = |vertex: u32| {
            images.iter().find(|image| image.0[0] == vertex).map_or(self.point(vertex), |image| image.1.apply(point))
        };
        let count = self.input.vertex_count() as u32;
        let former = |vertex: u32| if vertex < count { self.input.point_in_space(vertex) } else { self.point(vertex) };
        let is_fair = |cell: &Simplex| {
            self.measure(cell, moved) > (KEPT[usize::from(is_forced)] * self.measure(cell, former)).max(0.0)
        };
        if images.iter().all(|image| self.cells().around(image.0[0]).all(is_fair)) {
            for (edge, motion) in images {
                (self.points[edge[0] as usize], self.values[edge[0] as usize]) = (motion.apply(point), 0.0);
                self.interpolate(edge[0], edge, share);
            }
        }
    }

    /// Takes the interface through the grazed vertices that are within a tolerance, and moves others to it.
    pub fn snap_all(&mut self, tolerance: f64) {
        for round in 0.. {
            // A vertex may lose its way to the level set when its neighbours come to be on the interface.
            let mut grazed = self.grazed();
            grazed.retain(|&vertex| (round == 0 || self.value(vertex) != 0.0) && self.distance(vertex) <= tolerance);
            grazed.iter().for_each(|&vertex| self.bend(vertex));
            if round == 0 {
                self.move_nearest();
            } else if grazed.is_empty() {
                break;
            }
        }
    }

    /// Moves vertices to the level set, the nearest first.
    fn move_nearest(&mut self) {
        let from_nearer_end = |edge @ [start, end]: [u32; 2]| match self.crossing(edge, false) {
            (share, point) if share > 0.5 => ([end, start], (1.0 - share, point)),
            crossing => (edge, crossing),
        };
        let mut moves =
            Vec::from_iter(self.crossed_edges().into_iter().map(from_nearer_end).filter(|at| at.1.0 < REACH));
        moves.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        for (edge, crossing) in moves {
            if self.is_crossed(edge) {
                self.snap(edge, crossing);
            }
        }
    }
}
