//! Collapsing an edge to one of its ends or to a point between them.

use super::block::Block;
use super::draft::Vertex;
use super::measure::squared_length;
use super::simplices::{Simplex, Simplices};

/// What a collapse may not do, and where it may put the vertex that stays.
#[derive(Clone, Copy)]
pub(crate) struct CollapseLimits {
    /// The largest squared length of an edge that it makes, unless the one that it replaces was nearly as long.
    pub longest: f64,
    /// The highest cost of a new cell, unless one that it replaces was worse.
    pub costliest: f64,
    pub placement: Placement,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Placement {
    /// The better end.
    Ends,
    /// The middle, or failing that the better end.
    Middle,
    /// The point of the edge that makes the worst neighbour best.
    Best,
}

/// One way to collapse an edge.
struct Choice<const D: usize> {
    gone: u32,
    kept: u32,
    /// What `kept` becomes, if it moves.
    moved: Option<Vertex<D>>,
}

impl<const D: usize> Block<'_, D> {
    /// Returns the vertex that stays.
    pub fn collapse(&mut self, [start, end]: [u32; 2], limits: CollapseLimits) -> Option<u32> {
        let feature = self.find_shells([start, end]).then(|| self.edge_feature()).flatten()?;
        let may_go = [start, end].map(|vertex| self.can_move(vertex) && self.vertex(vertex).feature == feature);
        if may_go == [false; 2] || self.barred.resizing {
            return None;
        }
        let [at_start, at_end] = [start, end].map(|vertex| self.worst(self.cells.ball(vertex)));
        let mut best = (limits.costliest.max(at_start).max(at_end), None);
        if may_go == [true; 2] && limits.placement != Placement::Ends && !self.barred.moves {
            let share = if limits.placement == Placement::Best { self.best_share(start, end) } else { 0.5 };
            let choice = Choice { gone: start, kept: end, moved: Some(self.between(start, end, share)) };
            if let Some(worst) = self.judge_collapse(&choice, limits.longest, best.0) {
                best = (worst, Some(choice));
            }
        }
        if best.1.is_none() || limits.placement == Placement::Best {
            for (gone, kept, may_go) in [(start, end, may_go[0]), (end, start, may_go[1])] {
                let choice = Choice { gone, kept, moved: None };
                if may_go && let Some(worst) = self.judge_collapse(&choice, limits.longest, best.0) {
                    best = (worst, Some(choice));
                }
            }
        }
        let Choice { gone, kept, moved } = best.1?;
        if let Some(moved) = moved {
            self.vertices[kept as usize] = moved;
        }
        self.cells.collapse(gone, kept);
        self.boundary.collapse(gone, kept);
        self.refresh(kept);
        self.operations.collapses += 1;
        Some(kept)
    }

    /// The vertex `end`, moved to `share` of the way from `start`.
    fn between(&self, start: u32, end: u32, share: f64) -> Vertex<D> {
        let (start, end) = (self.vertex(start), self.vertex(end));
        self.placed(end, start.point.towards(end.point, share), end.feature, &self.boundary_shell)
    }

    /// Golden-section search along the edge for the least worst cost.
    fn best_share(&mut self, start: u32, end: u32) -> f64 {
        const RATIO: f64 = 0.618_033_988_749_895;
        let mut worst_at = |share: f64| {
            let moved = self.between(start, end, share);
            let before = std::mem::replace(&mut self.vertices[end as usize], moved);
            let worst = self.worst_after(start, end, true, f64::MAX).unwrap_or(f64::INFINITY);
            self.vertices[end as usize] = before;
            worst
        };
        // The bracket runs from `near` to `far`, with the best point so far at the golden ratio between them.
        let (mut near, mut far, mut best) = (0.0, 1.0, (RATIO, worst_at(RATIO)));
        for _ in 0..5 {
            let share = near + (best.0 - near) * RATIO;
            let worst = worst_at(share);
            if worst < best.1 {
                (far, best) = (best.0, (share, worst));
            } else {
                (near, far) = (far, share);
            }
        }
        best.0
    }

    /// The worst cost that a choice leaves, if it is allowed.
    fn judge_collapse(
        &mut self,
        &Choice { gone, kept, moved }: &Choice<D>,
        longest: f64,
        costliest: f64,
    ) -> Option<f64> {
        let before = *self.vertex(kept);
        let after = moved.unwrap_or(before);
        for from in [gone, kept].into_iter().take(1 + usize::from(moved.is_some())) {
            self.find_neighbours(from);
            let is_too_long = |&other: &u32| {
                let length = squared_length(&after, self.vertex(other));
                length > longest && length > self.squared_length([from, other]) * 1.15 && other != gone && other != kept
            };
            if self.near.iter().any(is_too_long) {
                return None;
            }
        }
        self.vertices[kept as usize] = after;
        let worst = self.worst_after(gone, kept, moved.is_some(), costliest);
        let is_curved = worst.is_some() && self.is_curved(self.boundary.ball(gone));
        let misfit = if is_curved { self.misfit_after(gone, kept, moved.is_some()) } else { 0.0 };
        self.vertices[kept as usize] = before;
        let misfit_before = |vertex| self.worst_misfit(self.boundary.ball(vertex));
        if misfit > 1.0 && misfit > misfit_before(gone) && (moved.is_none() || misfit > misfit_before(kept)) {
            return None;
        }
        // Where detail has been removed, a plane's vertices may be a little off it.
        let is_flat = !is_curved && (self.context.envelope.is_none() || self.boundary.ball(gone).is_empty());
        worst.filter(|_| is_flat || self.keeps_cell_topology(gone, kept) && self.keeps_boundary_topology(gone, kept))
    }

    #[inline]
    pub(super) fn worst_after(&self, gone: u32, kept: u32, has_moved: bool, costliest: f64) -> Option<f64> {
        let mut worst = 0.0;
        for (from, other) in [(gone, kept), (kept, gone)].into_iter().take(1 + usize::from(has_moved)) {
            for cell in self.cells.around(from).filter(|cell| !cell.has(other)) {
                let cost = self.cost(cell.renamed(gone, kept).corners);
                if cost >= costliest {
                    return None;
                }
                worst = if cost > worst { cost } else { worst };
            }
        }
        // With no cell left, the collapse would cut a piece off the domain.
        (worst > 0.0).then_some(worst)
    }

    fn misfit_after(&self, gone: u32, kept: u32, has_moved: bool) -> f64 {
        let changed = self.boundary.around(gone).chain(self.boundary.around(kept).filter(|_| has_moved));
        let changed = changed.filter(|simplex| !(simplex.has(gone) && simplex.has(kept)));
        changed.map(|simplex| self.misfit(&simplex.renamed(gone, kept))).fold(0.0, f64::max)
    }

    /// The link condition. Where the boundary is flat, positive cells imply it; where it is curved, they do not.
    pub(super) fn keeps_cell_topology(&mut self, gone: u32, kept: u32) -> bool {
        if self.is_frozen(kept) {
            return false;
        }
        self.find_neighbours(kept);
        let mut linked = self.cells.around(gone).flat_map(|cell| &cell.corners[..=D]);
        !linked.any(|&other| self.was_found(other) && !is_in_shell(&self.cells, &self.shell, other))
    }

    /// The link condition among the facets and ridges.
    pub(super) fn keeps_boundary_topology(&self, gone: u32, kept: u32) -> bool {
        let pinches = |&other: &u32| {
            !is_in_shell(&self.boundary, &self.boundary_shell, other) && self.boundary.having(&[kept, other]).is_some()
        };
        self.boundary.around(gone).filter(|simplex| !simplex.has(kept)).all(|simplex| {
            let (renamed, width) = (simplex.renamed(gone, kept), simplex.vertices().len());
            let is_twin = |other: &Simplex| {
                other.vertices().len() == width && other.vertices().iter().all(|&vertex| renamed.has(vertex))
            };
            !self.boundary.around(kept).any(is_twin) && !simplex.vertices().iter().any(pinches)
        })
    }
}

fn is_in_shell(simplices: &Simplices, shell: &[u32], vertex: u32) -> bool {
    shell.iter().any(|&index| simplices.items[index as usize].has(vertex))
}
