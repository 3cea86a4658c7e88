//! The steady loop: solve, build a metric from the solution, remesh, transfer, and solve again.

use super::chain::Chain;
use super::influence::favour_body;
use super::outcome::budget_warning;
use super::steering::{Aim, Budget};
use super::transient::named_fields;
use crate::flow::{Solved, SteadyOptions, solve_steady_observed};
use crate::geometry::GeometryOptions;
use crate::metric::ErrorGoal;
use crate::metric::error_hessian::ErrorHessian;
use crate::metric::goal::require;
use crate::remesh::{CELL_LIMIT, RemeshOptions};
use crate::transfer::TransferMethod;
use crate::{Error, Mesh, Observer, Progress, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

/// The budget grows by about this factor from one mesh to the next: coarse meshes find the waves cheaply.
const GROWTH: f64 = 1.6;
/// The meshes before the last only have to place the waves, so their residual and drift may be this much larger.
const SLACK: f64 = 10.0;

/// What the meshes of [`adapt_steady`] are made for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum Focus {
    /// The fields, equally in all places.
    #[default]
    Flow,
    /// The lift and drag: errors count less with their distance from the body.
    Forces,
}

/// The controls of [`adapt_steady`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "SteadyLoopControls", extend("required" = ["flow"]))]
pub struct SteadyLoopOptions {
    /// The flow and its solver. `iterations` hold for each mesh, and `residual` for the last.
    pub flow: SteadyOptions,
    /// What the last mesh should achieve.
    #[schemars(skip)]
    pub goal: ErrorGoal,
    /// The names of the fields whose metrics are intersected. The default is `density`, `pressure` and `mach`.
    #[schemars(title = "Fields", extend("x-or" = {"type": "string"}))]
    pub field: Option<Vec<String>>,
    /// What the meshes are made for.
    pub focus: Focus,
    /// The number of new meshes. The default is 8.
    #[schemars(range(min = 1))]
    pub adaptations: usize,
    /// How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.
    #[schemars(title = "Boundary tolerance", extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
    /// How the smooth boundary is rebuilt.
    pub geometry: GeometryOptions,
    /// A goal that asks for more cells than this is refused. The default and upper limit is 26 million.
    ///
    /// That is in WebAssembly: see [`CELL_LIMIT`].
    #[schemars(title = "Most cells", range(min = 1), extend("default" = 26_000_000))]
    pub max_cells: usize,
}

impl Default for SteadyLoopOptions {
    fn default() -> Self {
        Self {
            flow: SteadyOptions::default(),
            goal: ErrorGoal::default(),
            field: None,
            focus: Focus::default(),
            adaptations: 8,
            tolerance: None,
            geometry: GeometryOptions::default(),
            max_cells: CELL_LIMIT,
        }
    }
}

/// Solves a steady flow on a series of meshes, each adapted to the solution on the one before.
///
/// ```
/// use meshwright::adapt::{SteadyLoopOptions, adapt_steady};
/// use meshwright::flow::{Boundary, BoundaryKind};
/// use meshwright::mesh::{GridOptions, rectangle};
///
/// // A supersonic stream meets the lower wall, and is turned by a shock.
/// let mut options = SteadyLoopOptions::default();
/// (options.flow.free_stream.mach, options.flow.free_stream.angle) = (2.0, -10.0);
/// options.flow.boundaries = vec![Boundary::new(BoundaryKind::Slip, &[3]), Boundary::elsewhere(BoundaryKind::FarField)];
/// (options.goal.vertices, options.adaptations) = (Some(200), 1);
/// let solved = adapt_steady(&rectangle(&GridOptions::default())?, &options)?;
/// assert!(solved.stats.lift < 0.0);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn adapt_steady(mesh: &Mesh, options: &SteadyLoopOptions) -> Result<Solved> {
    adapt_steady_observed(mesh, options, &mut |_| ControlFlow::Continue(()), None)
}

/// Like [`adapt_steady`], reporting progress to an observer that may cancel, and showing the solution on each mesh.
pub fn adapt_steady_observed(
    mesh: &Mesh,
    options: &SteadyLoopOptions,
    observer: Observer,
    mut on_step: Option<&mut dyn FnMut(&Solved)>,
) -> Result<Solved> {
    let mut run = <dyn SteadyLoop>::start(mesh, options, observer)?;
    loop {
        on_step.iter_mut().for_each(|show| show(run.latest()));
        if !run.advance(observer)? {
            return Ok(run.finish());
        }
    }
}

/// The loop, one mesh at a time.
pub(crate) trait SteadyLoop {
    /// Returns false, having done nothing, once the loop has ended.
    fn advance(&mut self, observer: Observer) -> Result<bool>;
    fn latest(&self) -> &Solved;
    fn finish(&self) -> Solved;
}

impl dyn SteadyLoop {
    /// Solves on the input mesh.
    pub fn start(mesh: &Mesh, options: &SteadyLoopOptions, observer: Observer) -> Result<Box<dyn SteadyLoop>> {
        require("adaptations", Some(options.adaptations as f64), "from 1 to 1,000", |count| {
            (1.0..=1e3).contains(&count)
        })?;
        options.goal.check_target()?;
        Ok(match mesh.dimension {
            2 => Box::new(SolveAndAdapt::<2>::new(mesh, options, observer)?),
            _ => Box::new(SolveAndAdapt::<3>::new(mesh, options, observer)?),
        })
    }
}

struct SolveAndAdapt<const D: usize> {
    options: SteadyLoopOptions,
    chain: Chain<D>,
    budget: Budget,
    done: usize,
    /// Whether the budget, and not the error, set the latest mesh.
    by_count: bool,
    latest: Solved,
}

/// Solves on the mesh with this number, from the state in its fields if it is not the input.
fn solve(mesh: &Mesh, options: &SteadyLoopOptions, number: usize, observer: Observer) -> Result<Solved> {
    let mut flow = options.flow.clone();
    flow.initial = flow.initial.filter(|_| number == 0);
    let slack = if number < options.adaptations { SLACK } else { 1.0 };
    (flow.residual, flow.force_drift) = (slack * flow.residual, flow.force_drift.map(|drift| slack * drift));
    let observer = &mut |progress: Progress| {
        let fraction = (number as f64 + progress.fraction) / (options.adaptations + 1) as f64;
        observer(Progress { fraction, ..progress })
    };
    solve_steady_observed(mesh, &flow, observer).map_err(|error| error.nested_in("flow"))
}

impl<const D: usize> SolveAndAdapt<D> {
    fn new(mesh: &Mesh, options: &SteadyLoopOptions, observer: Observer) -> Result<Self> {
        let SteadyLoopOptions { tolerance, max_cells, .. } = *options;
        let (gradation, geometry) = (options.goal.gradation, options.geometry.clone());
        let chain = Chain::<D>::new(mesh, RemeshOptions::for_solver(gradation, tolerance, geometry, max_cells))?;
        options.goal.check(&chain.input.mesh)?;
        let latest = solve(&chain.input.mesh, options, 0, observer)?;
        if options.focus == Focus::Forces && latest.stats.wall.vertices.is_empty() {
            return Err(Error::option(
                "focus",
                "is on the forces, but no wall bears any. Give `flow.boundaries` a wall",
            ));
        }
        Ok(Self { options: options.clone(), chain, budget: Budget::default(), done: 0, by_count: false, latest })
    }

    /// The last mesh has the whole budget. Those before it fall towards the input's count, or to an eighth.
    fn vertices(&self) -> f64 {
        let Some(budget) = self.options.goal.vertices.map(|count| count as f64) else { return f64::INFINITY };
        let ahead = self.options.adaptations - self.done;
        let least = (self.chain.input.mesh.vertex_count() as f64).clamp(budget / 8.0, budget);
        (budget * libm::pow(GROWTH, -(ahead as f64))).max(least)
    }
}

impl<const D: usize> SteadyLoop for SolveAndAdapt<D> {
    fn advance(&mut self, observer: Observer) -> Result<bool> {
        if self.done == self.options.adaptations
            || self.latest.warnings.iter().any(|warning| warning.code == "DIVERGED")
        {
            return Ok(false);
        }
        self.done += 1;
        let (goal, fields, previous) = (&self.options.goal, &self.latest.mesh.fields, self.chain.current.clone());
        let names = match &self.options.field {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => vec!["density", "pressure", "mach"],
        };
        let mut error_hessians: Vec<_> =
            named_fields(fields, &names)?.iter().flat_map(|field| previous.error_hessians(field, goal)).collect();
        if error_hessians.is_empty() {
            error_hessians.push(ErrorHessian::uniform(previous.mesh.vertex_count()));
        }
        if self.options.focus == Focus::Forces {
            favour_body(&previous.mesh, &self.latest.stats.wall.vertices, &mut error_hessians);
        }
        let aim = Aim { vertices: self.vertices(), error: goal.error, insist: self.done == self.options.adaptations };
        let fraction = self.done as f64 / (self.options.adaptations + 1) as f64;
        let standing = &mut |progress| observer(Progress { fraction, ..progress });
        self.by_count = self.budget.pass(&mut self.chain, goal, &error_hessians, aim, standing)?;

        // A first guess need not keep totals, and interpolating density and pressure keeps them positive.
        let (mut mesh, state) = (self.chain.mesh(), named_fields(fields, &["density", "velocity", "pressure"])?);
        let state = previous.transfer_to(&mesh).fields(&state, TransferMethod::Linear);
        state.into_iter().for_each(|field| mesh.set_field(field));
        self.latest = solve(&mesh, &self.options, self.done, observer)?;
        Ok(true)
    }

    fn latest(&self) -> &Solved {
        &self.latest
    }

    fn finish(&self) -> Solved {
        let mut solved = self.latest.clone();
        solved.warnings.splice(..0, self.chain.warnings());
        if self.by_count && self.done == self.options.adaptations {
            solved.warnings.extend(budget_warning(&self.options.goal, solved.stats.vertices as f64));
        }
        solved
    }
}
