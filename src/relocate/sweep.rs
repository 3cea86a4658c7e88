//! One iteration: each vertex's step by equation 11 of the paper, limited as in equations 13 and 17.

use super::boundary::{Boundary, slide};
use super::order::block_size;
use super::stencil::{SLOTS, Stencil, Stencils};
use crate::geometry::FIXED;
use crate::linalg::Vector;
use crate::mesh::topology::simplex;
use crate::parallel::*;
use std::hint::select_unpredictable;
use std::ops::Range;

/// A step that is still invalid after this many halvings is dropped.
pub(super) const HALVINGS: usize = 5;
/// A step under this share of the ball's height is dropped. Far from a front that saves the limiter's work, and it
/// leaves a mesh exactly as it is where the monitor is constant.
pub(super) const NEGLIGIBLE: f64 = 1e-4;

/// How the steps are found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// From the positions before the iteration, as in the paper.
    Jacobi,
    /// From the latest positions, and lengthened by this factor, under 2. It needs several times fewer iterations.
    OverRelaxed(f64),
}

/// Where the vertices are.
#[derive(Clone)]
pub(super) struct State<const D: usize> {
    pub positions: Vec<Vector<D>>,
    /// The feature's normal or tangent at each vertex that slides.
    pub directions: Vec<Vector<D>>,
}

/// What an iteration reads.
pub(super) struct Sweep<'a, const D: usize> {
    pub stencils: &'a Stencils<D>,
    pub boundary: &'a Boundary,
    /// The step of each sliding vertex in the reference mesh under a constant monitor. On a curved boundary it is not
    /// quite normal; taking it off keeps the reference mesh at rest.
    pub biases: &'a [Vector<D>],
    pub omega: &'a [f64],
    /// Whether each vertex slides with periodic twins, and not by itself. It is empty if none does.
    pub is_paired: &'a [bool],
    pub before: &'a State<D>,
    pub scheme: Scheme,
    pub limiter: bool,
    /// See [`NEGLIGIBLE`].
    pub negligible: f64,
}

/// One of the state's lists in the middle of an iteration, as a block sees it.
struct Latest<'a, const D: usize> {
    before: &'a [Vector<D>],
    /// The new entries of the earlier groups, which come first.
    done: &'a [Vector<D>],
    /// The block's own entries, new or not, from `first` on.
    own: &'a mut [Vector<D>],
    first: usize,
}

impl<'a, const D: usize> Latest<'a, D> {
    fn new(before: &'a [Vector<D>], done: &'a [Vector<D>], own: &'a mut [Vector<D>], first: usize) -> Self {
        own.copy_from_slice(&before[first..][..own.len()]);
        Self { before, done, own, first }
    }

    /// It takes no branch, since none could be predicted.
    #[inline(always)]
    fn get(&self, vertex: usize) -> Vector<D> {
        let outside = select_unpredictable(vertex < self.done.len(), self.done, self.before);
        let inside = vertex.wrapping_sub(self.first);
        let is_inside = inside < self.own.len();
        select_unpredictable(is_inside, &*self.own, outside)[select_unpredictable(is_inside, inside, vertex)]
    }
}

/// The neighbours of one vertex, by slot.
pub(super) struct Ball<const D: usize> {
    omega: [f64; SLOTS],
    stiffness: [f64; SLOTS],
    offsets: [Vector<D>; SLOTS],
}

impl<const D: usize> Ball<D> {
    pub fn new() -> Self {
        Self { omega: [0.0; SLOTS], stiffness: [0.0; SLOTS], offsets: [Vector::ZERO; SLOTS] }
    }

    #[inline(always)]
    pub fn gather(&mut self, stencil: &Stencil<D>, here: Vector<D>, position: impl Fn(usize) -> Vector<D>) {
        for (offset, &other) in self.offsets.iter_mut().zip(stencil.neighbours) {
            *offset = position(other as usize) - here;
        }
    }

    /// The step to the point where the vertex's row of the equations holds, and the share of it to take.
    #[inline(always)]
    fn step(&mut self, stencil: &Stencil<D>, own_omega: f64, scheme: Scheme) -> (Vector<D>, f64) {
        for face in stencil.faces {
            let omega = face.slots.iter().fold(own_omega, |total, &slot| total + self.omega[usize::from(slot)]);
            for (&slot, &entry) in face.slots.iter().zip(&face.stiffness) {
                self.stiffness[usize::from(slot)] += omega * f64::from(entry);
            }
        }
        let (mut force, mut diagonal, mut magnitudes) = (Vector::ZERO, 0.0, 0.0);
        for (&entry, &offset) in self.stiffness.iter().zip(&self.offsets).take(stencil.neighbours.len()) {
            force += offset * entry;
            diagonal += entry;
            magnitudes += entry.abs();
        }
        let share = match scheme {
            // Obtuse cells give entries of the wrong sign, with which plain Jacobi can diverge; this cannot.
            Scheme::Jacobi => 2.0 * diagonal / (diagonal + magnitudes),
            Scheme::OverRelaxed(factor) => factor,
        };
        (force * (1.0 / diagonal), share)
    }

    /// Whether every cell stays above its floor after a step.
    #[inline(always)]
    pub fn allows(&self, stencil: &Stencil<D>, step: Vector<D>) -> bool {
        stencil.faces.iter().all(|face| {
            let corners = face.slots.map(|slot| self.offsets[usize::from(slot)]);
            simplex::face_normal(&corners).dot(step - corners[0]) >= f64::from(face.floor) * stencil.determinant
        })
    }
}

impl<const D: usize> Sweep<'_, D> {
    /// Writes the new state to `after`, and returns how many steps the limiter shortened.
    pub fn run(&self, groups: &[Range<usize>], after: &mut State<D>) -> usize {
        let (size, mut limited) = (block_size(D), 0);
        for group in groups {
            let (done_positions, positions) = after.positions[..group.end].split_at_mut(group.start);
            let (done_directions, directions) = after.directions[..group.end].split_at_mut(group.start);
            let blocks = positions.par_chunks_mut(size).zip(directions.par_chunks_mut(size)).enumerate();
            let counts = blocks.map_init(Ball::new, |ball, (block, (positions, directions))| {
                let (first, count) = (group.start + block * size, positions.len());
                let mut positions = Latest::new(&self.before.positions, done_positions, positions, first);
                let mut directions = Latest::new(&self.before.directions, done_directions, directions, first);
                (first..first + count).filter(|&at| self.advance(at, ball, &mut positions, &mut directions)).count()
            });
            limited += counts.gather().iter().sum::<usize>();
        }
        limited
    }

    /// [`Ball::step`] with the neighbours at these positions, before the boundary and the limiter have their say.
    #[inline(always)]
    pub fn free_step(
        &self,
        vertex: usize,
        stencil: &Stencil<D>,
        ball: &mut Ball<D>,
        position: impl Fn(usize) -> Vector<D>,
    ) -> (Vector<D>, f64) {
        let (omega, here) = (self.omega, self.before.positions[vertex]);
        for (slot, &other) in stencil.neighbours.iter().enumerate().take(SLOTS) {
            (ball.omega[slot], ball.stiffness[slot]) = (omega[other as usize], 0.0);
            ball.offsets[slot] = position(other as usize) - here;
        }
        ball.step(stencil, omega[vertex], self.scheme)
    }

    /// Returns whether the limiter shortened the step.
    #[inline(always)]
    fn advance(
        &self,
        vertex: usize,
        ball: &mut Ball<D>,
        positions: &mut Latest<D>,
        directions: &mut Latest<D>,
    ) -> bool {
        if self.boundary.vertex_features[vertex] == FIXED || self.is_paired.get(vertex) == Some(&true) {
            return false;
        }
        let (before, own, stencil) = (positions.before, vertex - positions.first, self.stencils.of(vertex));
        let (here, direction, feature) = (before[vertex], directions.own[own], self.boundary.feature(vertex));
        let (mut step, share) = match self.scheme {
            Scheme::Jacobi => self.free_step(vertex, &stencil, ball, |other| before[other]),
            Scheme::OverRelaxed(_) => self.free_step(vertex, &stencil, ball, |other| positions.get(other)),
        };
        if let Some(feature) = feature {
            step = feature.along(if feature.is_flat() { step } else { step - self.biases[vertex] }, direction);
        }
        step = step * share;
        let least = self.negligible * stencil.height;
        if !(step.norm_squared() > least * least && step.is_finite()) {
            return false;
        }
        if self.limiter && self.scheme == Scheme::Jacobi {
            ball.gather(&stencil, here, |other| positions.get(other));
        }
        for halvings in 0..=HALVINGS {
            let moved = feature.map_or((here + step, direction), |feature| slide(feature, here + step, direction));
            let placed = |at: usize| if at == vertex { moved } else { (positions.get(at), directions.get(at)) };
            let follows = || feature.is_none() || self.boundary.is_followed(vertex, &placed);
            if !self.limiter || (ball.allows(&stencil, moved.0 - here) && follows()) {
                (positions.own[own], directions.own[own]) = moved;
                return halvings > 0;
            }
            step = step * 0.5;
        }
        true
    }
}
