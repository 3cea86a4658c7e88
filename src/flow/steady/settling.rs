//! Whether the forces have settled.
//!
//! The residual is a mean over all vertices, and is small long before a shock or the circulation has stopped creeping.
//! How long that takes differs from mesh to mesh, so the forces are watched over a share of the run so far.

/// The forces must keep still over the last iterations: one in this many, and at least `LEAST` of them.
const SHARE: usize = 3;
const LEAST: usize = 10;
/// The slowest drift dies away in about this many iterations for each cell across the mesh. A run that starts near its
/// end is far shorter, so what it has seen is scaled up to that span.
const RELAXATION: f64 = 20.0;
/// A smaller coefficient of force counts as this large, or a body with no force would never settle.
const FAINT: f64 = 0.01;

pub(super) struct Settling {
    /// The lift and the drag after each iteration.
    history: Vec<[f64; 2]>,
    /// See [`RELAXATION`].
    span: f64,
}

impl Settling {
    pub fn new(mesh: &crate::Mesh) -> Self {
        let across = libm::pow(mesh.vertex_count() as f64, 1.0 / mesh.dimension as f64);
        Self { history: Vec::new(), span: RELAXATION * across }
    }

    pub fn note(&mut self, forces: [f64; 2]) {
        self.history.push(forces);
    }

    /// How far the lift or the drag has varied of late, as a share of the whole force.
    pub fn drift(&self) -> f64 {
        let recent = &self.history[self.history.len().saturating_sub(LEAST.max(self.history.len() / SHARE))..];
        let Some([lift, drag]) = recent.last() else { return 0.0 };
        let change = |force: usize| {
            let [low, high] = crate::expr::range(recent.iter().map(|forces| &forces[force]));
            high - low
        };
        change(0).max(change(1)) * (self.span / recent.len() as f64).max(1.0)
            / (lift * lift + drag * drag).sqrt().max(FAINT)
    }
}
