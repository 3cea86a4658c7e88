//! Whether the forces have settled.
//!
//! The residual is a mean over all vertices, and is small long before a shock or the circulation has stopped creeping.
//! How long that takes differs from mesh to mesh, so the forces are watched over a share of the run so far.

/// The forces must keep still over the last iterations: one in this many, and at least `LEAST` of them.
const SHARE: usize = 3;
const LEAST: usize = 10;
/// A smaller coefficient of force counts as this large, or a body with no force would never settle.
const FAINT: f64 = 0.01;

/// The lift and the drag after each iteration.
#[derive(Default)]
pub(super) struct Settling(Vec<[f64; 2]>);

impl Settling {
    pub fn note(&mut self, forces: [f64; 2]) {
        self.0.push(forces);
    }

    /// How far the lift or the drag has varied of late, as a share of the whole force.
    pub fn drift(&self) -> f64 {
        let recent = &self.0[self.0.len().saturating_sub(LEAST.max(self.0.len() / SHARE))..];
        let Some([lift, drag]) = recent.last() else { return 0.0 };
        let span = |force: usize| {
            let [low, high] = crate::expr::range(recent.iter().map(|forces| &forces[force]));
            high - low
        };
        span(0).max(span(1)) / (lift * lift + drag * drag).sqrt().max(FAINT)
    }
}
