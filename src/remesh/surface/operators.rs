//! Split, collapse, flip and smoothing on a surface with no cells. Here the facets' own shapes count, and their
//! normals take the place of the cells' orientation.

use crate::geometry::FREE;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::NONE;
use crate::metric::measure::regular_squared_determinant;
use crate::remesh::block::Block;
use crate::remesh::boundary::MOST_TILT_IN_NEED;
use crate::remesh::draft::Vertex;
use crate::remesh::measure::{cell_energy, cost_of_quality};
use crate::remesh::simplices::Simplex;

/// The cost of a facet about a thousand times as long as it is high.
const FLATTEST: f64 = 3e5;

/// The squared area of a parallelogram in a metric.
pub(super) fn gram<const D: usize>(metric: &Tensor<D>, first: Vector<D>, second: Vector<D>) -> f64 {
    let normal = first.resize::<3>().cross(second.resize()).resize();
    metric.determinant() * normal.dot(metric.solve(normal))
}

/// As [`cost`](crate::remesh::measure::cost) for a triangle in the plane.
pub(crate) fn facet_cost<const D: usize>([a, b, c]: [&Vertex<D>; 3]) -> f64 {
    let metric = &[b, c]
        .into_iter()
        .fold(a, |finest, other| if other.determinant > finest.determinant { other } else { finest })
        .metric;
    let (first, second) = (b.point - a.point, c.point - a.point);
    let lengths = metric.quadratic(first) + metric.quadratic(second) + metric.quadratic(second - first);
    (regular_squared_determinant::<2, _>(lengths) / gram(metric, first, second)).min(1e30)
}

/// How good some facets are.
#[derive(Clone, Copy, Default)]
struct Score {
    energy: f64,
    worst: f64,
}

impl Score {
    /// The misfit allowed to what replaces these facets. Slivers must go even at a price, which splits then pay back.
    fn allowance(self) -> f64 {
        if self.worst > cost_of_quality::<2>(0.2) { 2.5 } else { 1.0 }
    }
}

impl Block<'_, 3> {
    fn score(&self, simplices: &[Simplex]) -> Score {
        let facets = simplices.iter().filter(|simplex| simplex.corners[2] != NONE);
        let costs = facets.map(|facet| facet_cost([0, 1, 2].map(|slot| self.vertex(facet.corners[slot]))));
        costs.fold(Score::default(), |score, cost| Score {
            energy: score.energy + cell_energy(cost),
            worst: score.worst.max(cost),
        })
    }

    fn listed(&self, indices: &[u32]) -> Vec<Simplex> {
        indices.iter().map(|&index| self.boundary.items[index as usize]).collect()
    }

    /// Whether each of `new` faces as the normal beside it does.
    fn is_upright(&self, new: &[Simplex], normals: &[Vector<3>]) -> bool {
        let is_upright = |(simplex, before): (&Simplex, &Vector<3>)| {
            simplex.corners[2] == NONE || self.outward(simplex).unit().dot(before.unit()) > 0.1
        };
        new.iter().zip(normals).all(is_upright)
    }

    /// Whether each of `new` is upright, and follows its feature to within `allowed` or `misfit`.
    fn fits(&self, new: &[Simplex], normals: &[Vector<3>], misfit: &dyn Fn() -> f64, allowed: f64) -> bool {
        if !self.is_upright(new, normals) {
            return false;
        }
        // A facet far under the size that turns little is no risk, and projecting is what takes the time.
        let is_slight = |simplex: &Simplex, before: &Vector<3>| {
            let [a, b, c, _] = simplex.corners;
            self.outward(simplex).unit().dot(before.unit()) > 0.98
                && [[a, b], [b, c], [c, a]].into_iter().all(|side| self.squared_length(side) < 0.3)
        };
        let limit = std::cell::LazyCell::new(misfit);
        new.iter().zip(normals).filter(|(simplex, before)| !is_slight(simplex, before)).all(|(simplex, _)| {
            let own = self.misfit(simplex);
            own <= allowed || own <= *limit
        })
    }

    /// Fills `near` with the vertices that share a facet or ridge with this one.
    pub(super) fn find_rim(&mut self, vertex: u32) {
        self.near.clear();
        for &other in self.boundary.around(vertex).flat_map(Simplex::vertices) {
            if other != vertex && !self.near.contains(&other) {
                self.near.push(other);
            }
        }
    }

    /// The feature of an edge that is there, is wholly in this block, and is not locked.
    fn surface_edge(&mut self, edge: [u32; 2]) -> Option<u32> {
        if self.is_frozen(edge[0]) && self.is_frozen(edge[1]) {
            return None;
        }
        self.boundary.shell(edge, &mut self.boundary_shell);
        self.edge_feature().filter(|feature| *feature != FREE)
    }

    /// Returns the new vertex. No edge from it may have a squared length under `shortest`.
    pub fn split_facets(&mut self, edge: [u32; 2], share: f64, shortest: f64) -> Option<u32> {
        let feature = self.surface_edge(edge).filter(|_| !self.barred.resizing)?;
        let (start, middle) = (Vertex { origin: NONE, flags: 0, ..*self.vertex(edge[0]) }, self.vertices.len() as u32);
        let point = start.point.towards(self.vertex(edge[1]).point, share);
        self.vertices.push(self.placed(&start, point, feature, &self.boundary_shell));
        let old = self.listed(&self.boundary_shell);
        let new: Vec<_> = old.iter().flat_map(|simplex| edge.map(|end| simplex.renamed(end, middle))).collect();
        let normals: Vec<_> = old.iter().flat_map(|simplex| [self.outward(simplex); 2]).collect();
        // Beside a longer side that will not split, each split would halve a facet's height until none is left.
        // Projection can do as much at once.
        let (before, after, length) = (self.score(&old).worst, self.score(&new).worst, self.squared_length(edge));
        let is_longer = |&corner: &u32| edge.iter().any(|&end| self.squared_length([corner, end]) > 1.001 * length);
        let is_flattening = after > before.max(FLATTEST)
            && (after > 1e3 * before || old.iter().flat_map(Simplex::vertices).any(is_longer));
        let is_tilted = |simplex: &Simplex| {
            let tilt = self.tilt(simplex);
            tilt > MOST_TILT_IN_NEED / self.most_tilt && old.iter().all(|before| tilt > self.tilt(before))
        };
        if is_flattening
            || self.is_crowded(edge, middle, shortest)
            || !self.is_upright(&new, &normals)
            || new.iter().any(is_tilted)
        {
            self.vertices.pop();
            return None;
        }
        self.keep_last_vertex();
        self.boundary.split(&self.boundary_shell, edge, middle);
        new.iter().for_each(|simplex| self.flag(simplex.vertices()));
        self.operations.splits += 1;
        Some(middle)
    }

    /// Merges `gone` into `kept`, if that makes no edge with a squared length over `longest`.
    pub(super) fn collapse_facets(&mut self, [gone, kept]: [u32; 2], longest: f64) -> bool {
        let feature = self.surface_edge([gone, kept]).filter(|_| !self.barred.resizing);
        if !self.can_move(gone) || self.is_frozen(kept) || feature != Some(self.vertex(gone).feature) {
            return false;
        }
        self.find_rim(gone);
        let is_too_long =
            |&other: &u32| self.squared_length([kept, other]) > longest.max(1.15 * self.squared_length([gone, other]));
        let (all, mut old) = (self.listed(self.boundary.ball(gone)), self.listed(self.boundary.ball(gone)));
        old.retain(|simplex| !simplex.has(kept));
        let new: Vec<_> = old.iter().map(|simplex| simplex.renamed(gone, kept)).collect();
        if self.near.iter().any(is_too_long) || !self.keeps_boundary_topology(gone, kept) {
            return false;
        }
        let (worst, normals) =
            (self.score(&new).worst, Vec::from_iter(old.iter().map(|simplex| self.outward(simplex))));
        let is_fair = worst > 0.0 && worst <= self.score(&all).worst.max(cost_of_quality::<2>(0.35));
        if !is_fair
            || !self.fits(&new, &normals, &|| self.worst_misfit(self.boundary.ball(gone)), self.score(&all).allowance())
        {
            return false;
        }
        self.boundary.collapse(gone, kept);
        new.iter().for_each(|simplex| self.flag(simplex.vertices()));
        self.operations.collapses += 1;
        true
    }

    /// Flips an edge if `is_wanted` says so, given the new edge and the fall in energy.
    pub fn flip_facets(&mut self, edge: [u32; 2], is_wanted: &dyn Fn(&Self, [u32; 2], f64) -> bool) -> bool {
        let (Some(_), &[first, second]) = (self.surface_edge(edge), &self.boundary_shell[..]) else { return false };
        let old = [first, second].map(|index| self.boundary.items[index as usize]);
        let far = old.map(|facet| facet.corners[0] ^ facet.corners[1] ^ facet.corners[2] ^ edge[0] ^ edge[1]);
        if self.barred.swaps
            || far.contains(&NONE)
            || far[0] == far[1]
            || far.iter().all(|&vertex| self.is_frozen(vertex))
        {
            return false;
        }
        let new = edge.map(|end| old[0].renamed(end, far[1]));
        let lengths = self.edge_energy.of(self.squared_length(edge)) - self.edge_energy.of(self.squared_length(far));
        let gain = 0.99 * self.score(&old).energy - self.score(&new).energy + lengths - 1e-4;
        if !is_wanted(self, far, gain) || self.boundary.having(&far).is_some() {
            return false;
        }
        let normal = self.outward(&old[0]) + self.outward(&old[1]);
        if !self.fits(&new, &[normal; 2], &|| self.worst_misfit(&[first, second]), self.score(&old).allowance()) {
            return false;
        }
        [first, second].into_iter().for_each(|index| self.boundary.remove(index));
        for facet in new {
            self.boundary.add(facet);
            self.flag(facet.vertices());
        }
        self.operations.swaps += 1;
        true
    }

    /// Moves a vertex towards its farthest neighbours, or else towards their middle, if that lowers the energy.
    pub(super) fn smooth_facets(&mut self, vertex: u32) {
        if self.barred.moves || !self.can_move(vertex) || self.boundary.ball(vertex).is_empty() {
            return;
        }
        self.find_rim(vertex);
        let (before, facets) = (*self.vertex(vertex), self.listed(self.boundary.ball(vertex)));
        let energy = |block: &Self| {
            let lengths = block.near.iter().map(|&other| block.edge_energy.of(block.squared_length([vertex, other])));
            block.score(&facets).energy + lengths.sum::<f64>()
        };
        let (budget, normals) = (energy(self) - 0.02, Vec::from_iter(facets.iter().map(|facet| self.outward(facet))));
        for (power, reach) in [(1, 0.8), (0, 0.5)] {
            let weight = |other: u32| self.squared_length([vertex, other]).powi(power);
            let pull = self
                .near
                .iter()
                .fold(Vector::ZERO, |total, &other| total + (self.vertex(other).point - before.point) * weight(other));
            let step = pull * (reach / self.near.iter().map(|&other| weight(other)).sum::<f64>());
            if before.metric.quadratic(step) < 4e-4 || budget < 0.1 {
                continue;
            }
            self.vertices[vertex as usize] =
                self.placed(&before, before.point + step, before.feature, self.boundary.ball(vertex));
            let is_better = energy(self) < budget
                && (self.fits(&facets, &normals, &|| 0.0, 1.0) || {
                    let after = std::mem::replace(&mut self.vertices[vertex as usize], before);
                    let was = self.worst_misfit(self.boundary.ball(vertex));
                    self.vertices[vertex as usize] = after;
                    was > 1.0 && self.fits(&facets, &normals, &|| was, 1.0)
                });
            if is_better {
                facets.iter().for_each(|facet| self.flag(facet.vertices()));
                self.operations.moves += 1;
                return;
            }
            self.vertices[vertex as usize] = before;
        }
    }
}
