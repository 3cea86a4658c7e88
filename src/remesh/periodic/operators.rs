//! The operators on periodic sides. Each makes an ordinary change on one image after another, since images may share
//! cells, and undoes them all unless each succeeds.

use super::{PAIRED, turned};
use crate::geometry::FIXED;
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::NONE;
use crate::mesh::{Motion, Twins};
use crate::remesh::block::Block;
use crate::remesh::collapse::{CollapseLimits, Placement};
use crate::remesh::draft::{LOCKED, Vertex};
use crate::remesh::measure::{EdgeEnergy, cell_energy, cost_of_quality};
use crate::remesh::model::Model;
use crate::remesh::simplices::{Simplex, Simplices};
use crate::remesh::split::SplitLimits;
use crate::remesh::swap::SwapLimits;

/// Squared lengths: the unit range, and the range beyond which an edge must go even if that makes poor cells.
const UNIT: [f64; 2] = [0.5, 2.0];
const FAR: [f64; 2] = [0.15, 4.0];
/// The sides lead the cells behind them, whose edges cannot be split much shorter than a locked one beside them.
const MOST_SWEEPS: usize = 2;

type Images<const N: usize> = Vec<([u32; N], Motion)>;

pub(super) struct PairedBlock<'a, 'b, const D: usize> {
    pub block: &'a mut Block<'b, D>,
    pub twins: Twins,
}

/// The simplices round some vertices, each once.
fn around(simplices: &Simplices, vertices: &[u32]) -> Vec<u32> {
    let mut indices = Vec::from_iter(vertices.iter().flat_map(|&vertex| simplices.ball(vertex)).copied());
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// The energy of the cells round some vertices, and the highest cost among them.
fn standing<const D: usize>(block: &Block<D>, vertices: &[u32]) -> (f64, f64) {
    let cells = around(&block.cells, vertices);
    let energy = cells.iter().map(|&cell| cell_energy(f64::from(block.cells.items[cell as usize].cost))).sum();
    (energy, block.worst(&cells))
}

fn ends<const N: usize>(images: &Images<N>) -> Vec<u32> {
    images.iter().flat_map(|image| image.0).collect()
}

impl<const D: usize> PairedBlock<'_, '_, D> {
    const POOR: f64 = cost_of_quality::<D>(if D == 2 { 0.7 } else { 0.55 });

    /// The vertices of an edge or facet of the boundary, and their images.
    fn images<const N: usize>(&self, vertices: [u32; N]) -> Images<N> {
        self.twins.images(vertices, |image| self.block.boundary.having(&image).is_some())
    }

    fn facets(&self) -> impl Iterator<Item = &Simplex> {
        let is_paired = |facet: &Simplex| self.images::<D>(std::array::from_fn(|slot| facet.corners[slot])).len() > 1;
        let is_facet =
            |simplex: &&Simplex| simplex.is_alive() && simplex.label != LOCKED && simplex.vertices().len() == D;
        self.block.boundary.items.iter().filter(is_facet).filter(move |facet| is_paired(facet))
    }

    pub fn lock(&mut self) {
        for facet in Vec::from_iter(self.facets().copied()) {
            facet.vertices().iter().for_each(|&vertex| self.block.vertices[vertex as usize].feature = FIXED);
            self.block.boundary.add(Simplex { label: LOCKED, cost: PAIRED, ..facet });
        }
    }

    /// One image of each edge of the sides.
    fn edges(&self) -> Vec<[u32; 2]> {
        let sorted = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
        let sides =
            |facet: &Simplex| [0, 1, 2].map(|slot| sorted([facet.corners[slot % D], facet.corners[(slot + 1) % D]]));
        let mut edges = Vec::from_iter(self.facets().flat_map(sides));
        edges.sort_unstable();
        edges.dedup();
        edges.retain(|&edge| self.images(edge).iter().all(|image| edge <= sorted(image.0)));
        edges
    }

    /// One of each set of twins.
    fn leaders(&self) -> Vec<u32> {
        let is_used = |vertex: u32| !self.block.cells.ball(vertex).is_empty();
        self.twins.vertices().filter(|&vertex| is_used(vertex) && self.twins.lowest(vertex) == vertex).collect()
    }

    /// Keeps a change to the simplices round these vertices only if it says that it has succeeded.
    fn attempt(&mut self, vertices: &[u32], change: impl FnOnce(&mut Block<D>) -> bool) -> bool {
        let block = &mut *self.block;
        let copy =
            |list: &Simplices| Vec::from_iter(around(list, vertices).into_iter().map(|at| list.items[at as usize]));
        let (simplices, operations, count) =
            ([&block.cells, &block.boundary].map(copy), block.operations, block.vertices.len());
        let saved = Vec::from_iter(vertices.iter().map(|&vertex| *block.vertex(vertex)));
        if change(block) {
            return true;
        }
        vertices.iter().zip(saved).for_each(|(&vertex, saved)| block.vertices[vertex as usize] = saved);
        if std::mem::replace(&mut block.operations, operations) != operations {
            let touched = Vec::from_iter(vertices.iter().copied().chain(count as u32..block.vertices.len() as u32));
            for (list, saved) in [&mut block.cells, &mut block.boundary].into_iter().zip(simplices) {
                around(list, &touched).into_iter().for_each(|index| list.remove(index));
                saved.into_iter().for_each(|simplex| list.add(simplex));
            }
        }
        false
    }

    /// Takes out what the rounding of a file has put between twins. The input's `required` vertices stay.
    pub fn align(&mut self, required: &[u32]) {
        for vertex in self.leaders() {
            let block = &*self.block;
            let is_required = |at: u32| {
                required.binary_search(&block.vertex(at).origin).is_ok()
                    || block.boundary.around(at).any(|on| on.label == LOCKED)
            };
            let leader =
                self.twins.orbit(vertex).iter().map(|twin| twin.0).find(|&at| is_required(at)).unwrap_or(vertex);
            let (point, mut orbit) = (block.vertex(leader).point, self.twins.orbit(leader));
            orbit.retain(|&(twin, motion)| {
                let miss = (motion.apply(point) - block.vertex(twin).point).norm();
                !is_required(twin) && miss > 1e-14 * (point.norm() + motion.shift.norm())
            });
            let twins = Vec::from_iter(orbit.iter().map(|twin| twin.0));
            self.attempt(&twins, |block| place(block, &orbit, point, false) && standing(block, &twins).1.is_finite());
        }
    }

    pub fn improve(&mut self) {
        self.block.edge_energy = EdgeEnergy { weight: if D == 2 { 0.1 } else { 0.5 }, level: 0.02 };
        for _ in 0..MOST_SWEEPS {
            if !self.resize() {
                break;
            }
        }
        for edge in self.edges() {
            _ = D == 3 && self.swap(edge) || self.repair(edge);
        }
        if !self.block.barred.moves {
            self.leaders().into_iter().for_each(|vertex| self.smooth(vertex));
        }
    }

    /// The squared length in the finest of the images' metrics.
    fn squared_length(&self, edge: [u32; 2]) -> f64 {
        self.images(edge).iter().map(|image| self.block.squared_length(image.0)).fold(0.0, f64::max)
    }

    /// Collapses short edges, shortest first, then splits long ones, longest first. Returns whether any was [`FAR`].
    fn resize(&mut self) -> bool {
        let mut edges = Vec::from_iter(self.edges().into_iter().map(|edge| (self.squared_length(edge), edge)));
        edges.retain(|(length, _)| !(UNIT[0]..=UNIT[1]).contains(length));
        let rank = |length: f64| if length < 1.0 { length } else { 1.0 + length.recip() };
        edges.sort_by(|a, b| rank(a.0).total_cmp(&rank(b.0)));
        let mut is_far = false;
        for (length, edge) in edges {
            let quality = |least: f64| cost_of_quality::<D>(least);
            if self.block.boundary.having(&edge).is_none() {
                continue;
            } else if length < FAR[0] {
                is_far |= self.collapse(edge, 3.0, quality(0.2));
            } else if length < UNIT[0] {
                self.collapse(edge, 2.3, quality(0.35));
            } else if length > FAR[1] {
                let limits =
                    SplitLimits { shortest: if length > FAR[1] * FAR[1] { 0.0 } else { FAR[0] }, costliest: f64::MAX };
                // An edge that three unit edges would fit is better cut at a third than in the middle.
                let share = if (6.0..12.0).contains(&length) { 1.0 / 3.0 } else { 0.5 };
                is_far |= self.split(edge, share, limits, false) || self.split(edge, share, limits, true);
            } else {
                self.split(edge, 0.5, SplitLimits { shortest: 0.4, costliest: quality(0.2) }, false);
            }
        }
        is_far
    }

    /// Collapses or splits an edge of a poor cell, if that makes the worst cell there better.
    fn repair(&mut self, edge: [u32; 2]) -> bool {
        let worst = self.worst_at(&self.images(edge));
        worst > Self::POOR
            && match self.squared_length(edge) {
                ..0.8 => self.collapse(edge, 2.3, 0.0),
                1.3.. => self.split(edge, 0.5, SplitLimits { shortest: 0.3, costliest: 0.9 * worst }, false),
                _ => false,
            }
    }

    /// The highest cost of a cell on an image of an edge.
    fn worst_at(&self, images: &Images<2>) -> f64 {
        let shell =
            |&([start, end], _): &([u32; 2], Motion)| self.block.cells.around(start).filter(move |at| at.has(end));
        images.iter().flat_map(shell).map(|cell| f64::from(cell.cost)).fold(0.0, f64::max)
    }

    /// With `is_astray` the new vertices stay on the straight edges, until smoothing finds room to land them.
    fn split(&mut self, edge: [u32; 2], share: f64, limits: SplitLimits, is_astray: bool) -> bool {
        // An image that is a ridge knows best where the vertex belongs.
        let is_ridge = |[a, b]: [u32; 2]| self.block.boundary.around(a).any(|at| at.has(b) && at.vertices().len() == 2);
        let leader = self.images(edge).iter().map(|image| image.0).find(|&image| is_ridge(image)).unwrap_or(edge);
        let (images, first) = (self.images(leader), self.block.vertices.len() as u32);
        let is_split = self.attempt(&ends(&images), |block| {
            let share = block.metric_share(leader, share);
            let is_begun = if is_astray {
                block.split_astray(leader, share, limits)
            } else {
                block.split(leader, share, limits).is_ok()
            };
            is_begun
                && images[1..].iter().all(|&(image, motion)| {
                    let Some(feature) = block.find_shells(image).then(|| block.edge_feature()).flatten() else {
                        return false;
                    };
                    let near = Vertex { origin: NONE, flags: 0, feature, is_astray, ..*block.vertex(image[0]) };
                    let vertex = (block.context.sizing)(&near, motion.apply(block.vertex(first).point));
                    block.insert(image, vertex, limits).is_ok()
                })
        });
        if is_split {
            self.twins.add_middles(&Vec::from_iter(images.iter().map(|image| image.0).zip(first..)));
        }
        is_split
    }

    fn collapse(&mut self, [start, end]: [u32; 2], longest: f64, costliest: f64) -> bool {
        [[start, end], [end, start]].into_iter().any(|edge| {
            let images = self.images(edge);
            let (vertices, before) = (ends(&images), standing(self.block, &ends(&images)).1);
            let limits =
                CollapseLimits { longest, costliest: costliest.max(0.95 * before), placement: Placement::Ends };
            // A vertex goes only if all its twins go, each into a twin of the one that stays.
            images.len() == self.twins.orbit(edge[0]).len()
                && images.iter().all(|image| images.iter().all(|other| other.0[1] != image.0[0]))
                && self.attempt(&vertices, |block| {
                    let merge = |&([gone, kept], _): &([u32; 2], Motion)| {
                        let feature = std::mem::replace(&mut block.vertices[kept as usize].feature, FIXED);
                        let is_merged = block.collapse([gone, kept], limits).is_some();
                        block.vertices[kept as usize].feature = feature;
                        is_merged
                    };
                    images.iter().all(merge) && (costliest > 0.0 || standing(block, &vertices).1 < 0.95 * before)
                })
        })
    }

    fn swap(&mut self, edge @ [start, end]: [u32; 2]) -> bool {
        let (images, boundary) = (self.images(edge), &self.block.boundary);
        let facets = boundary.around(start).filter(|facet| facet.has(end));
        let apexes =
            Vec::from_iter(facets.map(|facet| facet.vertices().iter().fold(start ^ end, |rest, at| rest ^ at)));
        let &[left, right] = &apexes[..] else { return false };
        let (old, new) = (self.block.squared_length(edge), self.block.squared_length([left, right]));
        let exist =
            |[a, b, c, d]: [u32; 4]| [[a, b, c], [a, b, d]].iter().all(|facet| boundary.having(facet).is_some());
        if self.worst_at(&images) < cost_of_quality::<D>(0.75) && old < UNIT[1]
            || new > old.max(FAR[1])
            || self.twins.images([start, end, left, right], exist).len() != images.len()
        {
            return false;
        }
        let (vertices, lengths) = (ends(&images), self.block.edge_energy);
        let gain = images.len() as f64 * (lengths.of(old) - lengths.of(new));
        let (energy, worst) = standing(self.block, &vertices);
        // One image may lose what another more than gains.
        let limits = SwapLimits { energy_ratio: 4.0, costliest: worst.max(cost_of_quality::<D>(0.5)) };
        self.attempt(&vertices, |block| {
            images
                .iter()
                .all(|image| block.plan_edge_swap(image.0, limits).map(|swap| block.apply_swap(&swap)).is_some())
                && standing(block, &vertices).0 < 0.995 * energy + gain
        })
    }

    /// A Newton step on the energy round all twins; or for those that are astray, a step towards their shape.
    fn smooth(&mut self, vertex: u32) {
        let block = &mut *self.block;
        let freedom =
            |at: u32| block.context.features.get(block.vertex(at).feature as usize).map_or(0, |on| on.dimension);
        let leader = self.twins.orbit(vertex).iter().map(|twin| twin.0).min_by_key(|&at| freedom(at)).unwrap_or(vertex);
        if freedom(leader) == 0 || self.twins.is_on_axis(leader) && freedom(leader) == D - 1 {
            return;
        }
        let (orbit, before) = (self.twins.orbit(leader), *block.vertex(leader));
        let twins = Vec::from_iter(orbit.iter().map(|twin| twin.0));
        let model_of = |block: &mut Block<D>| {
            let mut model = Model { energy: 0.0, gradient: Vector::ZERO, hessian: Tensor::ZERO };
            for &(twin, motion) in &orbit {
                block.find_neighbours(twin);
                for part in [block.shape_model(twin), block.edge_model::<true>(twin).0] {
                    model.energy += part.energy;
                    model.gradient += motion.inverse().turn(part.gradient);
                    model.hessian += turned(&part.hessian, &motion.inverse());
                }
            }
            model
        };
        let misfit_of = |block: &Block<D>| block.worst_misfit(&around(&block.boundary, &twins));
        let placed = |block: &Block<D>, step| {
            block.placed(&before, before.point + step, before.feature, block.boundary.ball(leader)).point
        };
        let worst = standing(block, &twins).1;
        if before.is_astray {
            let (target, costliest) = (placed(block, Vector::ZERO), worst.max(cost_of_quality::<D>(0.05)));
            [1.0, 0.5, 0.2].into_iter().any(|share| {
                let point = before.point.towards(target, share);
                self.attempt(&twins, |block| {
                    place(block, &orbit, point, share < 1.0) && standing(block, &twins).1 <= costliest
                })
            });
            return;
        }
        let model = model_of(block);
        let step = block.newton_step(leader, &model);
        let gain = -0.5 * step.dot(model.gradient);
        if !gain.is_finite() || gain < if D == 2 { 0.05 } else { 0.5 } {
            return;
        }
        let (misfit, costliest) = (misfit_of(block).max(1.0), worst.max(cost_of_quality::<D>(0.5)));
        [1.3, 0.45].into_iter().any(|share| {
            self.attempt(&twins, |block| {
                place(block, &orbit, placed(block, step * share), false)
                    && standing(block, &twins).1 <= costliest
                    && model_of(block).energy < model.energy
                    && misfit_of(block) <= misfit
            })
        });
    }
}

/// Puts twins on the images of a point, whatever becomes of their cells. Returns whether it is a point at all.
fn place<const D: usize>(block: &mut Block<D>, orbit: &[(u32, Motion)], point: Vector<D>, is_astray: bool) -> bool {
    if !point.is_finite() {
        return false;
    }
    for &(twin, motion) in orbit {
        let moved = (block.context.sizing)(block.vertex(twin), motion.apply(point));
        block.vertices[twin as usize] = Vertex { is_astray, ..moved };
        block.operations.moves += 1;
    }
    orbit.iter().for_each(|twin| block.refresh(twin.0));
    true
}
