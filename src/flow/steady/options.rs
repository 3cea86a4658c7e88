//! What goes into [`solve_steady`](super::solve_steady) and what comes out.

use crate::flow::unsteady::check_cfl;
use crate::flow::{Boundary, BoundaryKind, FlowState, Gas};
use crate::mesh::Tag;
use crate::{Error, Mesh, Result, Warning};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The undisturbed flow. It sets the units: its density, speed of sound and temperature are 1, and its pressure 1/γ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(extend("required" = ["mach"]))]
pub struct FreeStream {
    /// The Mach number. It must be given.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub mach: f64,
    /// The angle of attack in degrees, from the x axis towards the y axis. The default is 0.
    pub angle: f64,
}

impl Default for FreeStream {
    fn default() -> Self {
        Self { mach: f64::NAN, angle: 0.0 }
    }
}

impl FreeStream {
    /// The directions of drag and of lift.
    pub(super) fn axes(&self) -> [[f64; 3]; 2] {
        let (sine, cosine) = libm::sincos(self.angle.to_radians());
        [[cosine, sine, 0.0], [-sine, cosine, 0.0]]
    }

    pub(super) fn state(&self, gamma: f64, dimension: usize) -> FlowState {
        let velocity = self.axes()[0][..dimension].iter().map(|&share| (self.mach * share).into()).collect();
        FlowState { velocity: Some(velocity), ..FlowState::new(1.0, 1.0 / gamma) }
    }
}

/// Laminar viscosity and heat conduction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(extend("required" = ["reynolds"]))]
pub struct Viscosity {
    /// The free stream's Reynolds number on the reference length. It must be given.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub reynolds: f64,
    /// The Prandtl number. The default is 0.72.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub prandtl: f64,
    /// Sutherland's constant over the free stream's temperature. The default, 110.4 / 288.15, is air at sea level.
    /// If it is off, the viscosity is constant.
    ///
    /// In Rust, off is `None`.
    #[schemars(extend("exclusiveMinimum" = 0, "x-or" = {"const": "off"}))]
    pub sutherland: Option<f64>,
}

impl Default for Viscosity {
    fn default() -> Self {
        Self { reynolds: f64::NAN, prandtl: 0.72, sutherland: Some(110.4 / 288.15) }
    }
}

/// What the coefficients of force refer to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Reference {
    /// The length in the Reynolds number. The default is 1.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub length: f64,
    /// The area that forces are divided by. The default is the length in 2D, and its square in 3D.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub area: Option<f64>,
    /// The walls that make the body. The default is all walls, planes of symmetry included.
    pub tags: Option<Vec<Tag>>,
}

impl Default for Reference {
    fn default() -> Self {
        Self { length: 1.0, area: None, tags: None }
    }
}

/// How the equations are discretised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum Scheme {
    /// The characteristic-based split on linear elements.
    #[default]
    Cbs,
    /// The upwind finite-volume scheme of [`simulate`](crate::flow::simulate).
    FiniteVolume,
}

/// A steady flow and its solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "SteadyFlow", extend("required" = ["freeStream", "boundaries"]))]
pub struct SteadyOptions {
    /// The gas.
    pub gas: Gas,
    /// The undisturbed flow.
    pub free_stream: FreeStream,
    /// With this the Navier-Stokes equations are solved, and without it Euler's.
    pub viscosity: Option<Viscosity>,
    /// The first guess. The default is the mesh's fields `density`, `velocity` and `pressure`, or else the free stream.
    #[schemars(title = "Initial state")]
    pub initial: Option<FlowState>,
    /// A condition for every tag on the boundary. What an inflow or far field leaves out is the free stream's.
    #[schemars(title = "Boundary conditions")]
    pub boundaries: Vec<Boundary>,
    /// What the coefficients refer to.
    pub reference: Reference,
    /// The discretisation.
    pub scheme: Scheme,
    /// The run ends when an iteration changes the density by less than this share of it, and the forces have settled.
    /// The default is 1e-5.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub residual: f64,
    /// The forces have settled when lift and drag vary by less than this share of the whole force over the last third of
    /// the iterations. The default is 500 times `residual`.
    #[schemars(title = "Drift of the forces", extend("exclusiveMinimum" = 0))]
    pub force_drift: Option<f64>,
    /// The most iterations. The default is 10,000.
    #[schemars(title = "Most iterations", range(min = 1))]
    pub iterations: usize,
    /// The Courant number of each vertex's own time step, up to 1. The default is 0.9.
    #[schemars(title = "Courant number", range(max = 1), extend("exclusiveMinimum" = 0))]
    pub cfl: f64,
    /// Scales the CBS scheme's dissipation at shocks. The default is 1.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub shock_capturing: f64,
}

impl Default for SteadyOptions {
    fn default() -> Self {
        Self {
            gas: Gas::default(),
            free_stream: FreeStream::default(),
            viscosity: None,
            initial: None,
            boundaries: Vec::new(),
            reference: Reference::default(),
            scheme: Scheme::default(),
            residual: 1e-5,
            force_drift: None,
            iterations: 10_000,
            cfl: 0.9,
            shock_capturing: 1.0,
        }
    }
}

impl SteadyOptions {
    pub(super) fn allowed_drift(&self) -> f64 {
        self.force_drift.unwrap_or(500.0 * self.residual)
    }

    pub(super) fn check(&self) -> Result<()> {
        let viscosity = self.viscosity.as_ref();
        let positive = [
            ("freeStream.mach", Some(self.free_stream.mach)),
            ("viscosity.reynolds", viscosity.map(|viscosity| viscosity.reynolds)),
            ("viscosity.prandtl", viscosity.map(|viscosity| viscosity.prandtl)),
            ("viscosity.sutherland", viscosity.and_then(|viscosity| viscosity.sutherland)),
            ("reference.length", Some(self.reference.length)),
            ("reference.area", self.reference.area),
            ("residual", Some(self.residual)),
            ("forceDrift", self.force_drift),
            ("iterations", Some(self.iterations as f64)),
            ("shockCapturing", Some(self.shock_capturing)),
        ];
        if let Some((name, _)) = positive.iter().find(|(_, value)| value.is_some_and(|v| !(v > 0.0 && v.is_finite()))) {
            return Err(Error::option(name, "must be a finite number above 0"));
        }
        if !self.free_stream.angle.is_finite() {
            return Err(Error::option("freeStream.angle", "must be finite"));
        }
        if viscosity.is_none() {
            BoundaryKind::refuse_no_slip(&self.boundaries, "Give `viscosity`, or use a slip wall")?;
        }
        check_cfl(self.cfl)
    }
}

/// The result of [`solve_steady`](super::solve_steady).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solved {
    /// The mesh with the vertex fields `density`, `velocity`, `pressure`, `mach`, `temperature` and
    /// `pressureCoefficient`.
    pub mesh: Mesh,
    /// The run and the forces in figures.
    pub stats: SteadyStats,
    /// What was repaired in the input, and why the run did not converge if it did not.
    pub warnings: Vec<Warning>,
}

/// A steady flow in figures. Forces are coefficients: over the free stream's dynamic pressure and the reference area.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SteadyStats {
    /// Whether the residual fell below the one asked for, and the forces settled.
    pub converged: bool,
    /// The iterations made on this mesh.
    pub iterations: usize,
    /// The change of density in the last iteration over the density, both in the 2-norm over the vertices.
    pub residual: f64,
    /// How far lift or drag varied over the last third of the iterations, as a share of the whole force. In a short run it
    /// is scaled up to the time that the mesh needs to settle.
    pub force_drift: f64,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of cells.
    pub cells: usize,
    /// The force across the free stream, in the x-y plane.
    pub lift: f64,
    /// The force along the free stream.
    pub drag: f64,
    /// The part of the lift that comes from pressure.
    pub pressure_lift: f64,
    /// The part of the drag that comes from pressure.
    pub pressure_drag: f64,
    /// The part of the lift that comes from viscous stress.
    pub friction_lift: f64,
    /// The part of the drag that comes from viscous stress.
    pub friction_drag: f64,
    /// The pressure on the body.
    pub wall: WallPressure,
}

/// The pressure at the body's vertices. In 2D they are in order along each wall, with the gas on the left.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WallPressure {
    /// The vertices.
    pub vertices: Vec<u32>,
    /// The x coordinate of each.
    pub x: Vec<f64>,
    /// The pressure coefficient at each.
    pub pressure_coefficient: Vec<f64>,
}
