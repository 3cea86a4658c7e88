//! Smoothing: one damped Newton step on the energy of the shapes and edge lengths round a vertex.

use super::block::Block;
use super::draft::flag;
use super::model::Model;
use crate::linalg::Vector;

/// What a move must achieve.
#[derive(Clone, Copy)]
pub(crate) struct SmoothLimits {
    /// A step that promises to lower the energy by less than this is not tried.
    pub least_gain: f64,
    /// The highest cost of a cell afterwards, unless one was worse before.
    pub costliest: f64,
}

/// The work that is due at a vertex with an edge that is short or long.
const ODD_EDGES: u8 = flag::RESIZE | flag::LONG;

impl<const D: usize> Block<'_, D> {
    /// Moves a vertex along its feature if that lowers the energy.
    #[inline(never)]
    pub fn smooth(&mut self, vertex: u32, limits: SmoothLimits) -> bool {
        if self.barred.moves || !self.can_move(vertex) || self.cells.ball(vertex).is_empty() {
            return false;
        }
        let weighs_edges = self.edge_energy.weight > 0.0;
        let mut model = self.shape_model(vertex);
        if weighs_edges {
            self.find_neighbours(vertex);
            let (edges, is_odd) = self.edge_model::<true>(vertex);
            self.note_edges(vertex, is_odd);
            model.energy += edges.energy;
            model.gradient += edges.gradient;
            model.hessian += edges.hessian;
        }
        let before = *self.vertex(vertex);
        let mut step = self.newton_step(vertex, &model);
        let gain = -0.5 * step.dot(model.gradient);
        if gain < limits.least_gain || !gain.is_finite() {
            return false;
        }
        // Going too far makes up for the neighbours, which will give way.
        step = step * 1.3;
        let costliest = limits.costliest.max(self.worst(self.cells.ball(vertex)));
        for _ in 0..2 {
            let facets = self.boundary.ball(vertex);
            self.vertices[vertex as usize] = self.placed(&before, before.point + step, before.feature, facets);
            if self.lowers_energy(vertex, model.energy, costliest) && self.still_fits(vertex, before.point) {
                for place in 0..self.trial_costs.len() {
                    let cell = self.cells.ball(vertex)[place];
                    self.cells.items[cell as usize].cost = self.trial_costs[place];
                }
                // Where edges are weighed, smoothing measures them all anyway, and flags only the vertices that need it.
                let flags = if weighs_edges { flag::ALL & !ODD_EDGES } else { flag::ALL };
                self.vertices[vertex as usize].flags |= flags;
                if gain > 4.0 * limits.least_gain {
                    if !weighs_edges {
                        self.find_neighbours(vertex);
                    }
                    self.near.iter().for_each(|&other| self.vertices[other as usize].flags |= flags);
                }
                self.operations.moves += 1;
                return true;
            }
            self.vertices[vertex as usize] = before;
            step = step * 0.35;
        }
        false
    }

    fn note_edges(&mut self, vertex: u32, is_odd: bool) {
        let flags = &mut self.vertices[vertex as usize].flags;
        *flags = if is_odd { *flags | ODD_EDGES } else { *flags & !ODD_EDGES };
    }

    /// The minimum of the model along the vertex's feature.
    pub(super) fn newton_step(&self, vertex: u32, Model { gradient, hessian, .. }: &Model<D>) -> Vector<D> {
        let Some(feature) = self.context.features.get(self.vertex(vertex).feature as usize) else {
            return -hessian.solve(*gradient);
        };
        let outward = self.outward_at(feature, self.boundary.ball(vertex));
        let direction = feature.project_roughly(self.vertex(vertex).point, outward).direction;
        if feature.dimension == 1 {
            return direction * (-gradient.dot(direction) / hessian.quadratic(direction));
        }
        let (free, reaction) = (hessian.solve(*gradient), hessian.solve(direction));
        (reaction * (free.dot(direction) / reaction.dot(direction)) - free).across(direction)
    }

    /// Whether the energy round a moved vertex is under `budget`. Leaves the cells' `trial_costs`.
    fn lowers_energy(&mut self, vertex: u32, budget: f64, costliest: f64) -> bool {
        let Some(mut energy) = self.shape_energy(vertex, costliest) else { return false };
        if self.edge_energy.weight > 0.0 {
            let (edges, is_odd) = self.edge_model::<false>(vertex);
            self.note_edges(vertex, is_odd);
            energy += edges.energy;
        }
        energy < budget
    }

    /// Whether the facets round a vertex follow the boundary well enough, or no worse than when it was at `before`.
    fn still_fits(&mut self, vertex: u32, before: Vector<D>) -> bool {
        let misfit = self.worst_misfit(self.boundary.ball(vertex));
        if misfit <= 1.0 {
            return true;
        }
        let after = std::mem::replace(&mut self.vertices[vertex as usize].point, before);
        let was_worse = misfit <= self.worst_misfit(self.boundary.ball(vertex));
        self.vertices[vertex as usize].point = after;
        was_worse
    }
}
