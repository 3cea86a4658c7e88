//! Steady flow round a body, viscous or not.

mod elements;
mod forces;
mod march;
mod mixing;
mod options;
mod settling;
mod split;

pub use options::{FreeStream, Reference, Scheme, Solved, SteadyOptions, SteadyStats, Viscosity, WallPressure};

use super::fields::{fields_of, initial_states};
use super::problem::Problem;
use super::state::State;
use crate::check::prepare;
use crate::parallel::in_pool;
use crate::{Field, FieldKind, Mesh, Observer, Progress, Result, Warning};
use march::March;
use mixing::{Mixing, ROUND};
use settling::Settling;
use std::ops::ControlFlow;

/// The iterations between two looks at the observer.
const BURST: usize = 20;
/// One quiet iteration proves nothing: shear and heat reach the density only after a few.
const CALM: usize = 10;

/// Iterates the Euler or laminar Navier-Stokes equations to a steady state.
///
/// ```
/// use meshwright::flow::{Boundary, BoundaryKind, SteadyOptions, solve_steady};
/// use meshwright::mesh::{GridOptions, rectangle};
///
/// let mut options = SteadyOptions::default();
/// options.free_stream.mach = 0.5;
/// options.boundaries = vec![Boundary::elsewhere(BoundaryKind::FarField)];
/// let solved = solve_steady(&rectangle(&GridOptions::default())?, &options)?;
/// assert!(solved.stats.converged);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn solve_steady(mesh: &Mesh, options: &SteadyOptions) -> Result<Solved> {
    solve_steady_observed(mesh, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`solve_steady`], reporting progress to an observer that may cancel.
pub fn solve_steady_observed(mesh: &Mesh, options: &SteadyOptions, observer: Observer) -> Result<Solved> {
    let mut run = <dyn SteadyRun>::start(mesh, options)?;
    run.advance(usize::MAX, observer)?;
    Ok(run.present())
}

/// A run that advances some iterations at a time.
pub(crate) trait SteadyRun {
    /// Returns false, having done nothing, once the run has ended.
    fn advance(&mut self, iterations: usize, observer: Observer) -> Result<bool>;
    fn present(&self) -> Solved;
}

impl dyn SteadyRun {
    pub fn start(mesh: &Mesh, options: &SteadyOptions) -> Result<Box<dyn SteadyRun>> {
        options.check()?;
        Ok(match mesh.dimension {
            2 => Box::new(SteadySolver::<2>::new(mesh, options)?),
            _ => Box::new(SteadySolver::<3>::new(mesh, options)?),
        })
    }
}

struct SteadySolver<const D: usize> {
    mesh: Mesh,
    options: SteadyOptions,
    march: March<D>,
    mixing: Mixing,
    body: Vec<i32>,
    iterations: usize,
    residual: f64,
    /// The iterations in a row whose residual was small enough.
    calm: usize,
    settling: Settling,
    /// The drift of the forces, when the residual was last calm.
    drift: f64,
    /// The vertex at which the run diverged.
    lost: Option<usize>,
    fraction: f64,
    warnings: Vec<Warning>,
}

impl<const D: usize> SteadySolver<D> {
    fn new(mesh: &Mesh, options: &SteadyOptions) -> Result<Self> {
        let prepared = prepare::<D>(mesh)?;
        let (mesh, stream) = (prepared.mesh.into_owned(), options.free_stream.state(options.gas.gamma, D));
        let has_state = ["density", "velocity", "pressure"].iter().all(|name| mesh.field(name).is_some());
        let initial = options.initial.as_ref().or((!has_state).then_some(&stream));
        let problem = Problem::new(&mesh, &options.gas, initial, Some(&stream), &options.boundaries)?;
        let march = March::new(&mesh, &problem, options, &initial_states(&mesh, &problem, 0.0)?)?;
        Ok(Self {
            mixing: Mixing::new(march.values()),
            march,
            body: forces::body_tags(&mesh, &problem, options)?,
            settling: Settling::new(&mesh),
            mesh,
            options: options.clone(),
            iterations: 0,
            residual: 1.0,
            calm: 0,
            drift: f64::INFINITY,
            lost: None,
            fraction: 0.0,
            warnings: prepared.warnings,
        })
    }

    fn has_converged(&self) -> bool {
        self.calm >= CALM && self.drift <= self.options.allowed_drift()
    }

    fn has_ended(&self) -> bool {
        self.has_converged() || self.lost.is_some() || self.iterations >= self.options.iterations
    }
}

impl<const D: usize> SteadyRun for SteadySolver<D> {
    fn advance(&mut self, iterations: usize, observer: Observer) -> Result<bool> {
        let (first, had_ended) = (self.iterations, self.has_ended());
        while !self.has_ended() && self.iterations - first < iterations {
            // Only plain iterations can show that the flow has settled.
            if self.iterations > 0 && self.iterations.is_multiple_of(ROUND) && !(1..CALM).contains(&self.calm) {
                self.calm = 0;
                self.march.jump(&self.mixing.mix(self.march.values()));
                self.mixing.start = self.march.values();
            }
            match in_pool(|| self.march.iterate()) {
                Ok(residual) => (self.residual, self.iterations) = (residual, self.iterations + 1),
                Err(vertex) => self.lost = Some(vertex),
            }
            self.calm = if self.lost.is_none() && self.residual < self.options.residual { self.calm + 1 } else { 0 };
            let [pressure, friction] = forces::coefficients(&self.march, &self.body, &self.options);
            self.settling.note([0, 1].map(|axis| pressure[axis] + friction[axis]));
            if self.calm >= CALM {
                self.drift = self.settling.drift();
            }
            if self.iterations % BURST == 1 {
                let fallen = libm::log(self.residual * 100.0) / libm::log(self.options.residual.min(1e-3) * 100.0);
                let spent = self.iterations as f64 / self.options.iterations as f64;
                self.fraction = self.fraction.max(spent).max(fallen.min(1.0));
                let (vertices, cells) = (self.mesh.vertex_count(), self.mesh.cell_count());
                Progress { phase: "solving", fraction: self.fraction, vertices, cells }.report(observer)?;
            }
        }
        Ok(!had_ended)
    }

    fn present(&self) -> Solved {
        let (mut mesh, mut warnings, points) = (self.mesh.clone(), self.warnings.clone(), &self.march.points);
        let states: Vec<State<D>> = points.iter().map(|point| point.conserved()).collect();
        fields_of(&states, self.march.gamma).into_iter().for_each(|field| mesh.set_field(field));
        let temperature = points.iter().map(|point| point.sound * point.sound).collect();
        let coefficient =
            points.iter().map(|point| forces::pressure_coefficient(point.primitive.pressure(), &self.options));
        mesh.set_field(Field::at_vertices("temperature", FieldKind::Scalar, 1, temperature));
        mesh.set_field(Field::at_vertices("pressureCoefficient", FieldKind::Scalar, 1, coefficient.collect()));
        let (iterations, residual, force_drift) = (self.iterations, self.residual, self.settling.drift());
        if let Some(vertex) = self.lost {
            let place = mesh.point::<D>(vertex as u32).0;
            let message = format!(
                "The flow diverged at vertex {vertex}, {place:?}, after {iterations} iterations; this is its last \
                 physical state. Lower `cfl`, raise `shockCapturing`, or check the boundary conditions there."
            );
            warnings.push(Warning::new("DIVERGED", message).at_point(&place));
        } else if self.has_ended() && !self.has_converged() {
            let message = format!(
                "After {iterations} iterations the residual is {residual:.1e} and the forces drift by {force_drift:.1e}; they \
                 should stay under {:.1e} and {:.1e}. Allow more `iterations`; if they no longer fall, the flow may not be \
                 steady.",
                self.options.residual,
                self.options.allowed_drift()
            );
            warnings.push(Warning::new("NOT_CONVERGED", message));
        }
        let (converged, vertices, cells) = (self.has_converged(), mesh.vertex_count(), mesh.cell_count());
        let forces = forces::forces(&self.march, &self.body, &self.options);
        Solved {
            mesh,
            stats: SteadyStats { converged, iterations, residual, force_drift, vertices, cells, ..forces },
            warnings,
        }
    }
}
