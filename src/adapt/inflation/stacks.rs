//! Where layers can be raised from a wall, in which direction, and how many fit.

use crate::adapt::indexed::Indexed;
use crate::linalg::Vector;
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::metric::BoundaryLayer;

/// A stack must see each of its wall facets at an angle with at least this sine.
const LEAST_VIEW: f64 = 0.05;
/// At a sharp edge, a stack is at most this many times as long as its layers are thick.
const MOST_SLANT: f64 = 3.0;
/// The cosine from which two facets beside a wall count as one side.
const ONE_SIDE: f64 = 0.85;
/// The share of its volume that a cell keeps when layers push it back.
const LEAST_VOLUME: f64 = 0.4;
/// The factor by which a stack that does not fit is lowered.
const LOWERING: f64 = 0.75;

/// The vertices to come above one of a wall.
#[derive(Clone, Copy)]
pub(super) struct Stack<const D: usize> {
    pub base: u32,
    /// The step that takes it a unit of length from the wall.
    pub direction: Vector<D>,
    pub levels: usize,
}

pub(super) struct Stacks<'a, const D: usize> {
    pub on: &'a Indexed<D>,
    layer: &'a BoundaryLayer,
    /// Whether each facet is of the wall.
    pub is_wall: Vec<bool>,
    pub all: Vec<Stack<D>>,
    /// The stack on each vertex, or `NONE`.
    pub numbers: Vec<u32>,
    /// Whether each vertex of the wall could have a stack, and whether the wall is flat.
    pub is_complete: bool,
    pub is_flat: bool,
}

/// The shortest vector in the convex hull of some, by Gilbert's method. It makes the largest least angle with them.
fn most_normal<const D: usize>(normals: &[Vector<D>]) -> Vector<D> {
    let mut best = normals.iter().fold(Vector::ZERO, |total, &normal| total + normal) / normals.len() as f64;
    for _ in 0..100 {
        let worst = normals.iter().copied().fold(best, |a, b| if b.dot(best) < a.dot(best) { b } else { a });
        let gain = best.dot(best - worst);
        // Where the wall is smooth, the mean is steadier.
        if gain <= 0.05 * best.norm_squared() {
            break;
        }
        best = best.towards(worst, (gain / (best - worst).norm_squared()).min(1.0));
    }
    best
}

/// The direction of a stack that stays in the `sides` which meet the wall, if it has one. The normals of the `walls` point inwards.
fn direction<const D: usize>(walls: &[Vector<D>], sides: &[Vector<D>]) -> Option<Vector<D>> {
    let mut planes: Vec<Vector<D>> = Vec::new();
    for &side in sides {
        match planes.iter_mut().find(|plane| plane.unit().dot(side).abs() > ONE_SIDE) {
            Some(plane) => *plane += side * plane.dot(side).signum(),
            None => planes.push(side),
        }
    }
    let mut normals = walls.to_vec();
    for index in 0..planes.len() {
        let plane = planes[index].unit();
        normals.iter_mut().chain(&mut planes[index + 1..]).for_each(|normal| *normal = normal.across(plane));
    }
    let direction = most_normal(&normals).unit();
    let view = walls.iter().map(|normal| normal.dot(direction)).fold(1.0, f64::min);
    (planes.len() < D && direction.is_finite() && view >= LEAST_VIEW).then(|| direction * view.recip().min(MOST_SLANT))
}

impl<'a, const D: usize> Stacks<'a, D> {
    pub fn new(on: &'a Indexed<D>, layer: &'a BoundaryLayer) -> Self {
        let (mesh, tags) = (&on.mesh, on.mesh.find_facet_tags(&layer.tags, "tags").unwrap_or_default());
        let is_wall = Vec::from_iter(mesh.facet_tags.iter().map(|tag| tags.contains(tag)));
        let (fans, mut is_barred) =
            (Incidence::new(mesh.vertex_count(), &mesh.facets, D), vec![false; mesh.vertex_count()]);
        // Layers would have to part required cells, or required or periodic facets that are not the wall's.
        let sides = mesh.required.facets.iter().filter(|&&facet| !is_wall[facet as usize]);
        let sides = sides.flat_map(|&facet| mesh.facet::<D>(facet as usize));
        let cells = mesh.required.cells.iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
        let edges = mesh.required.edges.iter().flat_map(|&edge| &mesh.edges[2 * edge as usize..][..2]);
        let periodic = mesh.facets.chunks_exact(D).zip(&mesh.facet_tags);
        let periodic = periodic.filter(|facet| mesh.periodic.iter().any(|pair| pair.tags.contains(facet.1)));
        sides
            .chain(cells)
            .chain(edges)
            .chain(periodic.flat_map(|facet| facet.0))
            .for_each(|&vertex| is_barred[vertex as usize] = true);

        let (all, numbers) = (Vec::new(), vec![NONE; mesh.vertex_count()]);
        let mut stacks = Self { on, layer, is_wall, all, numbers, is_complete: true, is_flat: true };
        for base in 0..mesh.vertex_count() as u32 {
            let (walls, sides): (Vec<u32>, Vec<u32>) =
                fans.of(base).iter().partition(|&&at| stacks.is_wall[at as usize]);
            if walls.is_empty() {
                continue;
            }
            let corners = |facet: &u32| mesh.facet::<D>(*facet as usize);
            let is_inner = |facet: &u32| on.balls.having(corners(facet), &mesh.cells, D + 1).nth(1).is_some();
            let normals =
                |facets: &[u32]| Vec::from_iter(facets.iter().map(|at| inward(&mesh.points::<D>(corners(at))).unit()));
            let (own, is_free) = (normals(&walls), !is_barred[base as usize] && !walls.iter().any(is_inner));
            stacks.is_flat &= own.iter().all(|normal| normal.dot(own[0]) > 1.0 - 1e-12);
            let Some(direction) = direction(&own, &normals(&sides)).filter(|_| is_free) else {
                stacks.is_complete = false;
                continue;
            };
            let reach = |&other: &u32| (mesh.point::<D>(other) - mesh.point(base)).norm();
            let (count, total) =
                walls.iter().flat_map(corners).fold((0.0, 0.0), |sums, at| (sums.0 + 1.0, sums.1 + reach(at)));
            let levels = stacks.levels_within((total / count).min(layer.thickness.unwrap_or(f64::INFINITY)));
            stacks.numbers[base as usize] = stacks.all.len() as u32;
            stacks.all.push(Stack { base, direction, levels });
        }
        while stacks.lower_misfits() {}
        stacks
    }

    /// The distance of a level from the wall.
    fn height(&self, level: usize) -> f64 {
        let BoundaryLayer { first_height, growth, .. } = *self.layer;
        first_height
            * if growth > 1.0 + 1e-9 { (libm::pow(growth, level as f64) - 1.0) / (growth - 1.0) } else { level as f64 }
    }

    fn levels_within(&self, thickness: f64) -> usize {
        let (count, excess) = (thickness / self.layer.first_height, self.layer.growth - 1.0);
        (if excess > 1e-9 { libm::log1p(count * excess) / libm::log1p(excess) } else { count }) as usize
    }

    pub fn stack(&self, vertex: u32) -> Option<&Stack<D>> {
        self.all.get(self.numbers[vertex as usize] as usize)
    }

    /// The point at a level above a vertex, or the highest that it has.
    pub fn point(&self, vertex: u32, level: usize) -> Vector<D> {
        let rise = self.stack(vertex).map_or(Vector::ZERO, |at| at.direction * self.height(level.min(at.levels)));
        self.on.mesh.point(vertex) + rise
    }

    /// Lowers the stacks that crush a cell or cross each other, and returns whether there were any.
    fn lower_misfits(&mut self) -> bool {
        let (mesh, mut is_misfit) = (&self.on.mesh, vec![false; self.on.mesh.vertex_count()]);
        let tops = Vec::from_iter((0..is_misfit.len() as u32).map(|vertex| self.point(vertex, usize::MAX)));
        // Those of the corners in a set, by its bits, are at their tops.
        let raised = |corners: &[u32], set: usize| -> [Vector<D>; 4] {
            let point = |slot: usize, at: u32| if set >> slot & 1 == 1 { tops[at as usize] } else { mesh.point(at) };
            std::array::from_fn(|slot| corners.get(slot).map_or(Vector::ZERO, |&at| point(slot, at)))
        };
        for stack in self.all.iter().filter(|stack| stack.levels > 0) {
            let is_crushed = |&cell: &u32| {
                let [before, after] =
                    [0, 15].map(|set| simplex::determinant(&raised(mesh.cell::<D>(cell as usize), set)));
                after < LEAST_VOLUME * before
            };
            is_misfit[stack.base as usize] = self.on.balls.of(stack.base).iter().any(is_crushed);
        }
        // The volume of a cell in a layer is linear in each height, so the extremes tell.
        for (facet, _) in mesh.facets.chunks_exact(D).zip(&self.is_wall).filter(|facet| *facet.1) {
            let normal = |set: usize| inward(&raised(facet, set));
            let leans = |stack: &Stack<D>| {
                (1..1 << D).any(|set| normal(set).dot(stack.direction) < LEAST_VOLUME * normal(0).dot(stack.direction))
            };
            if facet.iter().filter_map(|&vertex| self.stack(vertex)).any(leans) {
                let highest = facet.iter().filter_map(|&vertex| self.stack(vertex)).max_by_key(|stack| stack.levels);
                highest.into_iter().for_each(|stack| is_misfit[stack.base as usize] = true);
            }
        }
        let mut has_changed = false;
        for index in 0..self.all.len() {
            let Stack { base, levels, .. } = self.all[index];
            if is_misfit[base as usize] && levels > 0 {
                self.all[index].levels = self.levels_within(LOWERING * self.height(levels)).min(levels - 1);
                has_changed = true;
            }
        }
        has_changed
    }
}

/// The normal of an outer facet that points into the domain, as long as the facet is large.
fn inward<const D: usize>(corners: &[Vector<D>; 4]) -> Vector<D> {
    simplex::face_normal(&corners[..D]) * if D == 2 { 1.0 } else { -1.0 }
}
