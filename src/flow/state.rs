//! The state of the gas at a point, packed in pairs for two-lane SIMD.

use crate::linalg::Vector;
pub(super) use crate::linalg::{max, min};
use std::array::from_fn;
use std::ops::{Add, AddAssign, Mul, Sub};

pub(super) type Pair = wide::f64x2;

/// `Pair::splat`, and arithmetic with a plain number, go through memory when debug assertions are on.
#[inline(always)]
pub(super) fn both(value: f64) -> Pair {
    Pair::new([value, value])
}

// WebAssembly and SSE return opposite operands on a tie, which would show in the sign of a zero.
#[inline(always)]
pub(super) fn larger(a: Pair, b: Pair) -> Pair {
    if cfg!(target_arch = "wasm32") { b.fast_max(a) } else { a.fast_max(b) }
}

#[inline(always)]
pub(super) fn smaller(a: Pair, b: Pair) -> Pair {
    if cfg!(target_arch = "wasm32") { b.fast_min(a) } else { a.fast_min(b) }
}

/// Two scalars and a vector, which fill `D` pairs in 2D and in 3D. A primitive state holds density, pressure and
/// velocity; a conserved state, or a flux, holds mass, energy and momentum.
#[derive(Clone, Copy, Debug)]
pub(super) struct State<const D: usize>(pub [Pair; D]);

impl<const D: usize> State<D> {
    pub const ZERO: Self = Self([Pair::ZERO; D]);
    pub const ONE: Self = Self([Pair::ONE; D]);

    #[inline(always)]
    pub fn new(first: f64, second: f64, vector: Vector<D>) -> Self {
        let [x, y, z] = vector.resize::<3>().0;
        Self(from_fn(|pair| Pair::new([[first, second], [x, y], [z, 0.0]][pair])))
    }

    /// The density, or the mass.
    #[inline(always)]
    pub fn density(&self) -> f64 {
        self.0[0].as_array_ref()[0]
    }

    /// Of a primitive state.
    #[inline(always)]
    pub fn pressure(&self) -> f64 {
        self.0[0].as_array_ref()[1]
    }

    /// Of a conserved state.
    #[inline(always)]
    pub fn energy(&self) -> f64 {
        self.pressure()
    }

    /// The velocity, or the momentum.
    #[inline(always)]
    pub fn vector(&self) -> Vector<D> {
        Vector(from_fn(|axis| self.0[1 + axis / 2].as_array_ref()[axis % 2]))
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(Pair, Pair) -> Pair) -> Self {
        Self(from_fn(|pair| combine(self.0[pair], other.0[pair])))
    }

    /// The conserved form of a primitive state.
    #[inline(always)]
    pub fn conserved(self, gamma: f64) -> Self {
        let momentum = self.vector() * self.density();
        Self::new(self.density(), self.pressure() / (gamma - 1.0) + 0.5 * momentum.dot(self.vector()), momentum)
    }

    /// The primitive form of a conserved state.
    #[inline(always)]
    pub fn primitive(self, gamma: f64) -> Self {
        let velocity = self.vector() * (1.0 / self.density());
        Self::new(self.density(), (gamma - 1.0) * (self.energy() - 0.5 * velocity.dot(self.vector())), velocity)
    }

    /// Of a primitive state.
    #[inline(always)]
    pub fn sound_speed(&self, gamma: f64) -> f64 {
        (gamma * self.pressure() / self.density()).sqrt()
    }

    /// Whether the density and pressure of a primitive state are positive and finite.
    #[inline(always)]
    pub fn is_physical(&self) -> bool {
        self.density() > 0.0 && self.pressure() > 0.0 && self.density() + self.pressure() < f64::INFINITY
    }
}

impl<const D: usize> Add for State<D> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const D: usize> AddAssign for State<D> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const D: usize> Sub for State<D> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const D: usize> Mul<f64> for State<D> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|pair| self.0[pair] * both(factor)))
    }
}

/// The change of a state over `offset`, from its derivative along each axis.
#[inline(always)]
pub(super) fn along<const D: usize>(gradient: &[State<D>; D], offset: Vector<D>) -> State<D> {
    (1..D).fold(gradient[0] * offset[0], |total, axis| total + gradient[axis] * offset[axis])
}
