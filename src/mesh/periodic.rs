//! Periodic sides: the motion that takes one to the other, and which facets and vertices correspond.

use super::Mesh;
use super::topology::{Bounds, BoxTree, FacetTree, simplex};
use crate::linalg::Vector;
use serde::{Deserialize, Serialize};
use std::cell::LazyCell;

type Point = Vector<3>;

/// How far a vertex may be from its twin's image: as shares of the mesh's extent, and of a facet's shortest side.
const SLACK: [f64; 2] = [1e-5, 0.1];

/// Two sides of a mesh that match facet for facet. A point x of the first lies at `rotation` x + `translation` on the
/// second. [`Mesh::with_periodic`] makes one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PeriodicPair {
    /// The facet tags of the two sides.
    pub tags: [i32; 2],
    /// One number for each axis.
    pub translation: Vec<f64>,
    /// An orthogonal matrix, row by row.
    pub rotation: Vec<f64>,
    /// Whether the tags also cover other facets. The sides are then the parts that the motion lays on each other.
    #[serde(default)]
    pub partial: bool,
}

/// A rigid motion. In the plane it leaves z alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    pub rows: [Point; 3],
    pub shift: Point,
}

impl Motion {
    pub const NONE: Self =
        Self { rows: [Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0]), Vector([0.0, 0.0, 1.0])], shift: Point::ZERO };

    pub fn turn<const D: usize>(&self, vector: Vector<D>) -> Vector<D> {
        Vector(self.rows.map(|row| row.dot(vector.resize()))).resize()
    }

    pub fn apply<const D: usize>(&self, point: Vector<D>) -> Vector<D> {
        self.turn(point) + self.shift.resize()
    }

    pub fn inverse(&self) -> Self {
        let back = Self { rows: [0, 1, 2].map(|axis| Vector(self.rows.map(|row| row[axis]))), shift: Point::ZERO };
        Self { shift: -back.turn(self.shift), ..back }
    }

    /// This motion, made after another.
    pub fn after(&self, first: &Self) -> Self {
        let back = first.inverse();
        Self { rows: self.rows.map(|row| back.turn(row)), shift: self.apply(first.shift) }
    }

    pub fn is_rigid(&self) -> bool {
        let rest = self.after(&self.inverse());
        self.shift.is_finite() && (0..3).all(|axis| (rest.rows[axis] - Self::NONE.rows[axis]).norm() < 1e-6)
    }
}

impl PeriodicPair {
    /// `axes` are the motion's axes that the mesh has, in its order.
    pub(crate) fn new(tags: [i32; 2], motion: &Motion, axes: &[usize], partial: bool) -> Self {
        let select = |vector: Point| axes.iter().map(move |&axis| vector[axis] + 0.0);
        let rotation = axes.iter().flat_map(|&axis| select(motion.rows[axis])).collect();
        Self { tags, translation: select(motion.shift).collect(), rotation, partial }
    }

    /// Its lists must have the lengths of one dimension.
    pub(crate) fn motion(&self) -> Motion {
        let (mut motion, width) = (Motion::NONE, self.translation.len());
        motion.shift.0[..width].copy_from_slice(&self.translation);
        for (row, values) in motion.rows.iter_mut().zip(self.rotation.chunks_exact(width)) {
            row.0[..width].copy_from_slice(values);
        }
        motion
    }

    pub(crate) fn is_sound(&self, dimension: usize) -> bool {
        self.translation.len() == dimension && self.rotation.len() == dimension * dimension && self.motion().is_rigid()
    }

    /// Compares the two sides among these facets, each with its tag and nodes.
    pub(crate) fn compare(&self, facets: &[(i32, &[u32])], dimension: usize, point: &dyn Fn(u32) -> Point) -> Match {
        let [first, second] =
            self.tags.map(|tag| Vec::from_iter(facets.iter().filter(|at| at.0 == tag).map(|at| at.1)));
        let mean = |nodes: &[u32]| nodes.iter().fold(Point::ZERO, |sum, &node| sum + point(node)) / nodes.len() as f64;
        let Bounds { low, high } = Bounds::of(first.iter().chain(&second).map(|nodes| point(nodes[0])));
        let (motion, extent) = (self.motion(), (high - low).norm().max(low.norm()).max(high.norm()));
        let centres = Vec::from_iter(second.iter().map(|nodes| mean(nodes)));
        let tree = BoxTree::new(centres.iter().map(|&centre| Bounds::of([centre])));
        let surface = LazyCell::new(|| {
            FacetTree::of(
                &Vec::from_iter(second.iter().flat_map(|nodes| &nodes[..dimension]).copied()),
                dimension,
                point,
            )
        });
        let (mut found, mut is_taken) = (Match::default(), vec![false; second.len()]);
        for nodes in first {
            let image = motion.apply(mean(nodes));
            let sides = (1..=dimension).map(|at| (point(nodes[at % dimension]) - point(nodes[at - 1])).norm());
            let slack = (SLACK[1] * sides.fold(f64::INFINITY, f64::min)).min(SLACK[0] * extent);
            let twins = tree.nearest(image, |at| (centres[at as usize] - image).norm_squared()).and_then(|other| {
                let twin = |&node: &u32| {
                    let image = motion.apply(point(node));
                    second[other as usize].iter().find(|&&at| (point(at) - image).norm() <= slack).map(|&at| [node, at])
                };
                let twins: Vec<_> = nodes.iter().map(twin).collect::<Option<_>>()?;
                is_taken[other as usize] = true;
                Some(twins)
            });
            let is_on_side = || {
                let image =
                    motion.apply(simplex::centroid(&[0, 1, dimension - 1].map(|at| point(nodes[at]))[..dimension]));
                surface.nearest(image).is_some_and(|foot| (foot.point - image).norm() <= slack)
            };
            match twins {
                Some(twins) => found.vertices.extend(twins),
                None if found.fault.is_none() && (!self.partial || is_on_side()) => found.fault = Some(mean(nodes)),
                None => {}
            }
        }
        let spare = is_taken.iter().position(|is_taken| !is_taken && !self.partial);
        found.fault = found.fault.or(spare.map(|facet| centres[facet]));
        found.vertices.sort_unstable();
        found.vertices.dedup();
        found
    }
}

/// How the sides of a pair correspond.
#[derive(Default)]
pub(crate) struct Match {
    /// Each node of the first side, with its twin on the second.
    pub vertices: Vec<[u32; 2]>,
    /// The centre of a facet that has no twin.
    pub fault: Option<Point>,
}

impl Match {
    pub fn is_whole(&self) -> bool {
        self.fault.is_none() && self.vertices.iter().any(|[first, second]| first != second)
    }
}

/// The twins of each vertex, under all pairs and in both directions.
#[derive(Default)]
pub(crate) struct Twins {
    /// Each pair's motion, and then its inverse.
    motions: Vec<Motion>,
    /// For each vertex, the motions that take it to another, with that one. It may end before the last vertex.
    links: Vec<Vec<(usize, u32)>>,
}

impl Twins {
    pub fn new(pairs: &[PeriodicPair], compare: impl Fn(&PeriodicPair) -> Match) -> Self {
        let mut twins = Self::default();
        for (index, pair) in pairs.iter().enumerate() {
            twins.motions.extend([pair.motion(), pair.motion().inverse()]);
            for [first, second] in compare(pair).vertices {
                twins.link(first, 2 * index, second);
                twins.link(second, 2 * index + 1, first);
            }
        }
        twins
    }

    fn link(&mut self, from: u32, motion: usize, to: u32) {
        self.links.resize(self.links.len().max(from as usize + 1), Vec::new());
        self.links[from as usize].push((motion, to));
    }

    fn links(&self, vertex: u32) -> &[(usize, u32)] {
        self.links.get(vertex as usize).map_or(&[], Vec::as_slice)
    }

    pub fn has(&self, vertex: u32) -> bool {
        !self.links(vertex).is_empty()
    }

    /// Whether a vertex is its own twin, as those on an axis of rotation are.
    pub fn is_on_axis(&self, vertex: u32) -> bool {
        self.links(vertex).iter().any(|link| link.1 == vertex)
    }

    /// The vertices that have twins, in rising order.
    pub fn vertices(&self) -> impl Iterator<Item = u32> {
        (0..self.links.len() as u32).filter(|&vertex| self.has(vertex))
    }

    fn moved<const N: usize>(&self, mut vertices: [u32; N], motion: usize) -> Option<[u32; N]> {
        for vertex in &mut vertices {
            *vertex = self.links(*vertex).iter().find(|link| link.0 == motion)?.1;
        }
        Some(vertices)
    }

    /// These vertices, and then all their images that `exist`, each with the motion that leads there. A corner of a
    /// box that is periodic in all directions has seven.
    pub fn images<const N: usize>(
        &self,
        vertices: [u32; N],
        exist: impl Fn([u32; N]) -> bool,
    ) -> Vec<([u32; N], Motion)> {
        let (mut images, mut next) = (vec![(vertices, Motion::NONE)], 0);
        while let Some(&(from, way)) = images.get(next) {
            next += 1;
            for &(motion, _) in self.links(from[0]) {
                if let Some(to) = self.moved(from, motion)
                    && images.iter().all(|image| image.0 != to)
                    && exist(to)
                {
                    images.push((to, self.motions[motion].after(&way)));
                }
            }
        }
        images
    }

    /// A vertex, and then all its twins.
    pub fn orbit(&self, vertex: u32) -> Vec<(u32, Motion)> {
        self.images([vertex], |_| true).into_iter().map(|([twin], motion)| (twin, motion)).collect()
    }

    /// The lowest of a vertex and its twins.
    pub fn lowest(&self, vertex: u32) -> u32 {
        if self.has(vertex) { self.orbit(vertex).iter().fold(vertex, |low, twin| low.min(twin.0)) } else { vertex }
    }

    /// Makes twins of the vertices that have been put on the images of one edge.
    pub fn add_middles(&mut self, middles: &[([u32; 2], u32)]) {
        for &(edge, middle) in middles {
            for motion in 0..self.motions.len() {
                let image = self.moved(edge, motion);
                if let Some(other) = middles.iter().find(|other| Some(other.0) == image) {
                    self.link(middle, motion, other.1);
                }
            }
        }
    }
}

impl Mesh {
    /// Compares the sides of a pair. The arrays must be sound.
    pub(crate) fn compare_sides(&self, pair: &PeriodicPair) -> Match {
        let blocks = self.elements(self.dimension - 1);
        let facets = blocks.iter().flat_map(|block| (0..block.count()).map(|at| (block.tag(at), block.element(at))));
        pair.compare(&Vec::from_iter(facets), self.dimension, &|vertex| self.point_in_space(vertex))
    }

    /// For a mesh whose axes have become these of its former ones. A motion that leaves their plane becomes none.
    pub(crate) fn select_periodic_axes(&mut self, axes: &[usize]) {
        for pair in &mut self.periodic {
            let selected = PeriodicPair::new(pair.tags, &pair.motion(), axes, pair.partial);
            *pair = if selected.is_sound(axes.len()) {
                selected
            } else {
                PeriodicPair::new(pair.tags, &Motion::NONE, axes, true)
            };
        }
    }

    pub(crate) fn twins(&self) -> Twins {
        Twins::new(&self.periodic, |pair| self.compare_sides(pair))
    }
}
