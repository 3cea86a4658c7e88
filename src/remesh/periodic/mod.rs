//! Remeshing periodic sides. The ordinary operators find them locked. Before each pass, one block that holds all of
//! them is worked on by operators that make each change on every image of a place, or on none.

mod operators;

use super::block::Block;
use super::draft::{Context, Draft, LOCKED};
use super::graded::Graded;
use super::simplices::Simplex;
use crate::Mesh;
use crate::geometry::{FIXED, Feature};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::Incidence;
use crate::mesh::{Motion, PeriodicPair, Twins};
use crate::metric::grade;
use operators::PairedBlock;
use std::sync::Arc;

/// In place of a cost, this tells the locks of periodic facets from others.
const PAIRED: f32 = 2.0;
/// Gradation may carry a small size across the mesh to another side, and from its twin on to a third.
const MOST_GRADINGS: usize = 4;

pub(crate) struct Sides {
    pairs: Vec<PeriodicPair>,
    /// The input's vertices that are fixed for reasons of their own, and those that are required, in rising order.
    fixed: Vec<u32>,
    required: Vec<u32>,
}

/// A tensor as it is after a motion.
fn turned<const D: usize>(tensor: &Tensor<D>, motion: &Motion) -> Tensor<D> {
    if *tensor == Tensor::isotropic(tensor.entry(0, 0)) {
        return *tensor;
    }
    Tensor::from_entries(|row, column| motion.rows[row].resize().dot(tensor.apply(motion.rows[column].resize())))
}

/// Gives twins the finest of their metrics, counting what the `curvature` asks for near only some of them.
pub(super) fn match_metric<const D: usize>(
    (mesh, balls): (&Mesh, &Incidence),
    metric: &mut [Tensor<D>],
    (curvature, is_isotropic): (&Graded, bool),
    gradation: Option<f64>,
) {
    if mesh.periodic.is_empty() {
        return;
    }
    let twins = mesh.twins();
    let covers = |own: &Tensor<D>, other: &Tensor<D>| (*own * 1.05 - *other).is_positive_definite();
    for _ in 0..MOST_GRADINGS {
        let mut is_changed = false;
        for vertex in twins.vertices() {
            let asked = |at: u32, own: Tensor<D>| curvature.refined(mesh.point(at), &own, is_isotropic).unwrap_or(own);
            for (twin, motion) in twins.orbit(vertex).into_iter().skip(1) {
                let own = metric[vertex as usize];
                let theirs = turned(&asked(twin, metric[twin as usize]), &motion.inverse());
                if !covers(&asked(vertex, own), &theirs) {
                    metric[vertex as usize] = if is_isotropic { theirs } else { own.intersection(&theirs) };
                    is_changed = true;
                }
            }
        }
        match gradation {
            Some(growth) if is_changed => grade(mesh, balls, metric, growth),
            _ => break,
        }
    }
}

fn is_paired(simplex: &Simplex) -> bool {
    simplex.label == LOCKED && simplex.cost == PAIRED
}

impl Sides {
    fn twins<'a, const D: usize>(
        &self,
        boundary: impl IntoIterator<Item = &'a Simplex>,
        features: &[Feature],
        point: &dyn Fn(u32) -> Vector<3>,
    ) -> Twins {
        let facets = boundary.into_iter().filter(|at| at.is_alive() && at.label != LOCKED && at.vertices().len() == D);
        let facets = Vec::from_iter(facets.map(|facet| (features[facet.label as usize].tag, facet.vertices())));
        Twins::new(&self.pairs, |pair| pair.compare(&facets, D, point))
    }

    /// Frees the sides of a block that has them all, and returns their twins.
    fn unlock<const D: usize>(&self, block: &mut Block<D>) -> Twins {
        for index in 0..block.boundary.items.len() {
            let lock = block.boundary.items[index];
            if !lock.is_alive() || !is_paired(&lock) {
                continue;
            }
            block.boundary.remove(index as u32);
            for &vertex in lock.vertices() {
                let own =
                    block.boundary.around(vertex).filter(|at| at.label != LOCKED).min_by_key(|at| at.vertices().len());
                let is_fixed = self.fixed.binary_search(&block.vertex(vertex).origin).is_ok();
                block.vertices[vertex as usize].feature = own.filter(|_| !is_fixed).map_or(FIXED, |own| own.label);
            }
        }
        self.twins::<D>(&block.boundary.items, block.context.features, &|vertex| block.vertex(vertex).point.resize())
    }
}

impl<const D: usize> Draft<D> {
    /// Runs `work`, in whose passes the periodic sides of the `input` stay alike.
    pub(super) fn with_periodic_sides<T>(
        &mut self,
        input: &Mesh,
        context: &Context<D>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if input.periodic.is_empty() {
            return work(self);
        }
        let mut fixed = Vec::from_iter(self.vertices.iter().filter(|at| at.feature == FIXED).map(|at| at.origin));
        let mut required = input.required.vertices.clone();
        fixed.sort_unstable();
        required.sort_unstable();
        let sides = Arc::new(Sides { pairs: input.periodic.clone(), fixed, required });
        let twins = sides.twins::<D>(&self.boundary, context.features, &|at| self.vertices[at as usize].point.resize());
        let marks = Vec::from_iter((0..self.vertices.len() as u32).map(|vertex| twins.has(vertex)));
        self.pass_over(&marks, context, &|block| {
            let mut paired = PairedBlock { twins: sides.unlock(block), block };
            paired.align(&sides.required);
            paired.lock();
        });
        self.periodic = Some(sides.clone());
        let outcome = work(self);
        self.pass_periodic_sides(context);
        self.periodic = None;
        self.pass_over(&self.paired_marks(), context, &|block| _ = sides.unlock(block));
        outcome
    }

    fn paired_marks(&self) -> Vec<bool> {
        let mut marks = vec![false; self.vertices.len()];
        let locks = self.boundary.iter().filter(|simplex| is_paired(simplex));
        locks.flat_map(Simplex::vertices).for_each(|&vertex| marks[vertex as usize] = true);
        marks
    }

    /// Works on the periodic sides, if there are any.
    pub(super) fn pass_periodic_sides(&mut self, context: &Context<D>) {
        let Some(sides) = self.periodic.clone() else { return };
        let passes = self.passes;
        self.pass_over(&self.paired_marks(), context, &|block| {
            let mut paired = PairedBlock { twins: sides.unlock(block), block };
            paired.improve();
            paired.lock();
        });
        // The count turns the cuts of the ordinary passes, and must not skip.
        self.passes = passes;
    }
}
