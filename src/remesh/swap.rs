//! Swaps: the flip in 2D; in 3D the removal of an edge with up to seven cells, on the boundary too, and of a face.

use super::block::Block;
use super::measure::cell_energy;
use super::ring::{MOST, Polygon};
use super::simplices::Simplex;
use crate::geometry::FREE;
use crate::mesh::topology::{NONE, simplex};

/// Cells and facets to put in place of others.
#[derive(Clone, Copy)]
pub(crate) struct Swap {
    removed: [u32; MOST],
    removed_count: usize,
    added: [Simplex; 2 * MOST - 2],
    added_count: usize,
    /// On a surface, two facets and the two that replace them.
    facets: Option<([u32; 2], [Simplex; 2])>,
}

impl Swap {
    fn new(cells: &[u32]) -> Self {
        let removed = std::array::from_fn(|slot| cells.get(slot).copied().unwrap_or(NONE));
        Self { removed, removed_count: cells.len(), added: [Simplex::new(&[], 0); _], added_count: 0, facets: None }
    }

    pub fn removed(&self) -> &[u32] {
        &self.removed[..self.removed_count]
    }

    pub fn added(&self) -> &[Simplex] {
        &self.added[..self.added_count]
    }

    fn add(&mut self, corners: [u32; 4], label: u32, cost: f64) {
        self.added[self.added_count] = Simplex { corners, label, cost: cost as f32 };
        self.added_count += 1;
    }
}

/// What a swap must achieve.
#[derive(Clone, Copy)]
pub(crate) struct SwapLimits {
    /// The new energy must be under the old one times this.
    pub energy_ratio: f64,
    /// The highest cost of a new cell, unless one that it replaces was worse.
    pub costliest: f64,
}

impl<const D: usize> Block<'_, D> {
    /// The best swap that removes an edge, if it is within the limits.
    pub fn plan_edge_swap(&mut self, edge: [u32; 2], limits: SwapLimits) -> Option<Swap> {
        let feature = self.find_shells(edge).then(|| self.edge_feature()).flatten()?;
        if self.barred.swaps
            || self.shell.len() > MOST
            || (feature != FREE && self.context.features[feature as usize].dimension == 1)
        {
            return None;
        }
        if D == 2 {
            return self.plan_face_swap(self.shell[0], self.other_slot(self.shell[0], edge), limits);
        }
        let mut swap = Swap::new(&self.shell);
        let (mut budget, costliest) = self.swap_budget(&self.shell, Some(edge), limits);
        if feature == FREE {
            let ring = self.ring(edge, None)?;
            let polygon = Polygon { edge, vertices: &ring.vertices[..ring.cells], costliest };
            self.triangulate(&polygon, ring.labels[0], budget, &mut swap)?;
            return Some(swap);
        }

        // On a surface the new edge joins the far corners of two facets, and closes the ring on each side of them.
        let &[first, second] = &self.boundary_shell[..] else { return None };
        let [left, right] = [first, second].map(|facet| self.boundary.items[facet as usize]);
        let far = [left, right].map(|facet| facet.corners[0] ^ facet.corners[1] ^ facet.corners[2] ^ edge[0] ^ edge[1]);
        let ring = self.ring(edge, Some(far[0])).or_else(|| self.ring(edge, Some(far[1])))?;
        let turn = (1..=ring.cells).find(|&place| far.contains(&ring.vertices[place]))?;
        budget -= self.edge_energy.of(self.squared_length(far));
        for (from, to) in [(0, turn), (turn, ring.cells)].into_iter().filter(|(from, to)| to - from > 1) {
            let polygon = Polygon { edge, vertices: &ring.vertices[from..=to], costliest };
            budget -= self.triangulate(&polygon, ring.labels[from], budget, &mut swap)?;
        }
        let facets = [left.renamed(edge[0], far[1]), left.renamed(edge[1], far[1])];
        let drops_cell = turn == 1 || ring.cells - turn == 1;
        if budget <= 0.0
            || (drops_cell || self.is_curved(&self.boundary_shell)) && !self.may_bend(far, &facets, drops_cell)
        {
            return None;
        }
        swap.facets = Some(([first, second], facets));
        Some(swap)
    }

    /// Whether the surface may take the new `facets` round the new edge, which a dropped cell already had.
    fn may_bend(&self, edge: [u32; 2], facets: &[Simplex; 2], drops_cell: bool) -> bool {
        if self.is_frozen(edge[0]) && self.is_frozen(edge[1]) || self.boundary.having(&edge).is_some() {
            return false;
        }
        let misfit = self.misfit(&facets[0]).max(self.misfit(&facets[1]));
        (drops_cell || self.cells.having(&edge).is_none())
            && (misfit <= 1.0 || misfit <= self.worst_misfit(&self.boundary_shell))
    }

    /// The swap that removes the face opposite a corner of a cell: 2 → 2 in 2D, 2 → 3 in 3D.
    pub fn plan_face_swap(&mut self, index: u32, opposite: usize, limits: SwapLimits) -> Option<Swap> {
        let cell = self.cells.items[index as usize];
        let face = simplex::face::<D>(&cell.corners, opposite);
        if self.barred.swaps
            || face.iter().all(|&vertex| self.is_frozen(vertex))
            || self.boundary.having(&face).is_some()
        {
            return None;
        }
        let is_across =
            |other: &u32| *other != index && face.iter().all(|&at| self.cells.items[*other as usize].has(at));
        let other = self.cells.ball(face[0]).iter().copied().find(is_across)?;
        let across =
            self.cells.items[other as usize].corners[..=D].iter().chain(&face).fold(0, |rest, vertex| rest ^ vertex);
        let mut swap = Swap::new(&[index, other]);
        let (mut budget, costliest) = self.swap_budget(swap.removed(), (D == 2).then(|| [face[0], face[1]]), limits);
        budget -= self.edge_energy.of(self.squared_length([cell.corners[opposite], across]));
        for vertex in face {
            let corners = cell.renamed(vertex, across).corners;
            let cost = self.cost(corners);
            budget -= cell_energy(cost);
            if budget <= 0.0 || cost > costliest {
                return None;
            }
            swap.add(corners, cell.label, cost);
        }
        Some(swap)
    }

    pub fn apply_swap(&mut self, swap: &Swap) {
        for &cell in swap.removed() {
            let corners = self.cells.items[cell as usize].corners;
            self.flag(&corners[..=D]);
            self.cells.remove(cell);
        }
        swap.added().iter().for_each(|&cell| self.cells.add(cell));
        if let Some((removed, added)) = swap.facets {
            removed.into_iter().for_each(|facet| self.boundary.remove(facet));
            added.into_iter().for_each(|facet| self.boundary.add(facet));
        }
        self.operations.swaps += 1;
    }

    fn other_slot(&self, triangle: u32, edge: [u32; 2]) -> usize {
        let triangle = &self.cells.items[triangle as usize];
        3 - triangle.slot(edge[0]) - triangle.slot(edge[1])
    }

    /// The energy and the cost that replacements for these cells and this edge must stay under.
    #[inline]
    fn swap_budget(&self, cells: &[u32], edge: Option<[u32; 2]>, limits: SwapLimits) -> (f64, f64) {
        let shapes: f64 = cells.iter().map(|&cell| cell_energy(f64::from(self.cells.items[cell as usize].cost))).sum();
        let length = edge.map_or(0.0, |edge| self.edge_energy.of(self.squared_length(edge)));
        // Costs are stored rounded, so a tie must not look like a gain.
        ((shapes + length) * limits.energy_ratio - 1e-4, limits.costliest.max(self.worst(cells)))
    }

    /// Adds to `swap` the best cells for a polygon, and returns their energy, if that is under `budget`.
    fn triangulate(&self, polygon: &Polygon, label: u32, budget: f64, swap: &mut Swap) -> Option<f64> {
        let filling = polygon.fill(self, 0, polygon.vertices.len() - 1, budget)?;
        polygon.for_each_cell(filling, |corners| swap.add(corners, label, self.cost(corners)));
        Some(filling.energy)
    }
}
