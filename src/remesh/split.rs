//! Splitting an edge.

use super::block::Block;
use super::boundary::MOST_TILT_IN_NEED;
use super::draft::Vertex;
use super::measure::cost_of_quality;
use crate::geometry::FREE;
use crate::mesh::topology::{NONE, simplex};

/// What a split may not do.
#[derive(Clone, Copy)]
pub(crate) struct SplitLimits {
    /// The least squared length of an edge from the new vertex to the ring round the old edge.
    pub shortest: f64,
    /// The highest cost of a new cell.
    pub costliest: f64,
}

/// Why an edge was not split.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Refusal {
    Limits,
    /// The curved boundary passes this cell's far side.
    Blocked(u32),
}

/// Where an edge reaches `share` of its length in the metric, as a share of its plain length.
pub(super) fn metric_share<const D: usize>(start: &Vertex<D>, end: &Vertex<D>, share: f64) -> f64 {
    let edge = end.point - start.point;
    let ratio = (end.metric.quadratic(edge) / start.metric.quadratic(edge)).sqrt();
    if (ratio - 1.0).abs() < 0.05 || !ratio.is_normal() {
        return share + 0.5 * share * (1.0 - share) * if ratio.is_normal() { ratio - 1.0 } else { 0.0 };
    }
    libm::log(1.0 + share * (ratio - 1.0)) / libm::log(ratio)
}

impl<const D: usize> Block<'_, D> {
    /// See [`metric_share`].
    pub fn metric_share(&self, [start, end]: [u32; 2], share: f64) -> f64 {
        metric_share(self.vertex(start), self.vertex(end), share)
    }

    /// Inserts a vertex at `share` of the way along an edge, on the edge's feature, and returns its number.
    pub fn split(&mut self, edge: [u32; 2], share: f64, limits: SplitLimits) -> Result<u32, Refusal> {
        let feature = self.find_shells(edge).then(|| self.edge_feature()).flatten().ok_or(Refusal::Limits)?;
        let [start, end] = edge.map(|vertex| self.vertex(vertex));
        let near = Vertex { origin: NONE, flags: 0, ..*if share < 0.5 { start } else { end } };
        let vertex = self.placed(&near, start.point.towards(end.point, share), feature, &self.boundary_shell);
        self.insert(edge, vertex, limits)
    }

    /// Like [`Self::split`], but the vertex stays on the straight edge.
    pub(super) fn split_astray(&mut self, edge: [u32; 2], share: f64, limits: SplitLimits) -> bool {
        let Some(feature) = self.find_shells(edge).then(|| self.edge_feature()).flatten() else { return false };
        let [start, end] = edge.map(|vertex| self.vertex(vertex));
        let near = Vertex { origin: NONE, flags: 0, feature, is_astray: true, ..*start };
        self.insert(edge, (self.context.sizing)(&near, start.point.towards(end.point, share)), limits).is_ok()
    }

    /// Cuts the shells of an edge at a new vertex.
    #[inline]
    pub(super) fn insert(&mut self, edge: [u32; 2], vertex: Vertex<D>, limits: SplitLimits) -> Result<u32, Refusal> {
        if self.barred.resizing {
            return Err(Refusal::Limits);
        }
        let middle = self.vertices.len() as u32;
        self.vertices.push(vertex);
        if let Err(refusal) = self.judge_split(edge, middle, limits) {
            self.vertices.pop();
            return Err(refusal);
        }
        self.keep_last_vertex();
        self.cells.split(&self.shell, edge, middle);
        self.boundary.split(&self.boundary_shell, edge, middle);
        // The new ball lists the halves in the order in which they were judged.
        for place in 0..self.trial_costs.len() {
            let cell = self.cells.ball(middle)[place] as usize;
            self.cells.items[cell].cost = self.trial_costs[place];
            let corners = self.cells.items[cell].corners;
            self.flag(&corners[..=D]);
        }
        self.operations.splits += 1;
        Ok(middle)
    }

    fn judge_split(&mut self, [start, end]: [u32; 2], middle: u32, limits: SplitLimits) -> Result<(), Refusal> {
        if limits.shortest > 0.0 && self.is_crowded([start, end], middle, limits.shortest) {
            return Err(Refusal::Limits);
        }
        let is_curved = self.is_curved(&self.boundary_shell) && !self.vertex(middle).is_astray;
        let (before, poor, mut worst) = (self.worst(&self.shell), cost_of_quality::<D>(0.15), 0.0_f64);
        self.trial_costs.clear();
        for &index in &self.shell {
            let cell = self.cells.items[index as usize];
            for replaced in [end, start] {
                let cost = self.cost(cell.renamed(replaced, middle).corners);
                if is_curved && cost > poor.max(100.0 * before) {
                    return Err(Refusal::Blocked(index));
                }
                if cost > limits.costliest || cost == f64::INFINITY {
                    return Err(Refusal::Limits);
                }
                worst = worst.max(cost);
                self.trial_costs.push(cost as f32);
            }
        }
        // Beside an edge that stays long, such as a required one, splits would go on making ever flatter cells.
        if worst > poor && worst > before && self.longest_in_shell() > 2.0 * self.squared_length([start, end]) {
            return Err(Refusal::Limits);
        }
        if is_curved {
            let facets = self.boundary_shell.iter().map(|&facet| &self.boundary.items[facet as usize]);
            let halves = facets.clone().flat_map(|facet| [start, end].map(|replaced| facet.renamed(replaced, middle)));
            let tilt = halves.map(|half| self.tilt(&half)).fold(0.0, f64::max);
            if tilt > MOST_TILT_IN_NEED / self.most_tilt && facets.into_iter().all(|facet| tilt > self.tilt(facet)) {
                return Err(Refusal::Limits);
            }
        }
        Ok(())
    }

    /// Whether a vertex of the ring is too near the new one. The boundary takes no notice of vertices that are not on
    /// the same feature: those inside can give way, and those across a thin part are bound to be near.
    pub(super) fn is_crowded(&self, edge: [u32; 2], middle: u32, shortest: f64) -> bool {
        let feature = self.vertex(middle).feature;
        let (list, shell) =
            if feature == FREE { (&self.cells, &self.shell) } else { (&self.boundary, &self.boundary_shell) };
        shell.iter().map(|&index| &list.items[index as usize]).any(|simplex| {
            let is_near = |other: &u32| !edge.contains(other) && self.squared_length([middle, *other]) < shortest;
            (feature == FREE || simplex.label == feature) && simplex.vertices().iter().any(is_near)
        })
    }

    fn longest_in_shell(&self) -> f64 {
        let cells = self.shell.iter().map(|&cell| self.cells.items[cell as usize].corners);
        let edges =
            cells.flat_map(|cell| simplex::edge_corners::<D>().iter().map(move |ends| ends.map(|end| cell[end])));
        edges.map(|edge| self.squared_length(edge)).fold(0.0, f64::max)
    }
}
