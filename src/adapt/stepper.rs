//! The loop metric → remesh → resample, a step at a time.

use super::ceilings::Ceilings;
use super::chain::{Chain, Gauge};
use super::fields::{Fields, Reading};
use super::inflation::{self, Inflation};
use super::options::{AdaptOptions, AdaptStats, AdaptStepStats, Adapted, check_budget, vertex_limit};
use super::outcome::{BUDGET_SLACK, budget_warning, is_reached, tolerance_warning, with_need};
use super::steering::{Aim, Budget};
use super::thresholds::Thresholds;
use crate::expr::FieldSource;
use crate::metric::count::cells_per_vertex;

use crate::metric::{BoundaryLayer, Distribution, implied};
use crate::{Error, ErrorCode, Mesh, Observer, Result, Warning};

/// The first meshes only have to find the field's features, so they are small, and grow by this factor.
const GROWTH: f64 = 2.5;
/// They grow from at least this many vertices, in 2D and in 3D.
const FEWEST: [f64; 2] = [150.0, 400.0];
/// A pass that lowers the error by less than this share ends the loop.
const LEAST_GAIN: f64 = 0.015;
/// The loop goes on until the count is this near to the budget.
const NEAR_BUDGET: f64 = 0.025;
/// The share of a tolerance that the loop aims for, so that the scatter between meshes stays under it.
const MARGIN: f64 = 0.93;
/// The least share of the budget that layers to be raised leave to the mesh under them.
const LEAST_OWN_SHARE: f64 = 0.04;

/// Call [`Self::advance`] until it returns false, then [`Self::finish`].
pub(crate) struct Adaptation<'a, const D: usize> {
    options: AdaptOptions,
    chain: Chain<D>,
    fields: Fields<'a, D>,
    reading: Reading<D>,
    history: Vec<AdaptStepStats>,
    thresholds: Option<Thresholds>,
    budget: Budget,
    /// The error that the metric is scaled for, over the tolerance.
    caution: f64,
    /// The vertices that the last pass aimed for, and for how many passes that has been the final aim.
    aimed: f64,
    final_passes: usize,
    settled: bool,
    gauge: Gauge,
    /// The layers, if they are yet to be raised on the last mesh. The goal in `options` then has none.
    raising: Option<Raising<D>>,
}

struct Raising<const D: usize> {
    layer: BoundaryLayer,
    /// The layers on the present mesh.
    inflation: Option<Inflation<D>>,
}

impl<'a, const D: usize> Adaptation<'a, D> {
    /// Checks all input, and measures the input mesh as step 0.
    pub async fn new(mesh: &Mesh, sources: &[FieldSource<'a>], options: &AdaptOptions) -> Result<Self> {
        let goal = &options.goal;
        options.check_loop(sources)?;
        let mut chain = Chain::new(mesh, options.for_remesher())?;
        goal.check(&chain.input.mesh)?;
        check_budget(goal, D, options.max_cells)?;
        chain.ceilings = Ceilings::new(&chain.input, options)?;
        let fields = Fields::new(&chain.input, sources, goal)?;
        let mut options = options.clone();
        let is_raised = options.thresholds.is_none() && options.passes > 1 && !options.is_provisional;
        let layer = options.goal.boundary_layer.take_if(|layer| is_raised && inflation::suits(&chain.input, layer));
        chain.options.has_layers = goal.boundary_layer.is_some();
        let mut this = Self {
            options,
            raising: layer.map(|layer| Raising { layer, inflation: None }),
            chain,
            fields,
            reading: Reading::default(),
            history: Vec::new(),
            thresholds: None,
            budget: Budget::default(),
            caution: MARGIN,
            aimed: 0.0,
            final_passes: 0,
            settled: false,
            gauge: Gauge::default(),
        };
        this.measure().await?;
        this.check_size()?;
        Ok(this)
    }

    /// The passes made, which is the number of the present step.
    pub fn passes(&self) -> usize {
        self.history.len() - 1
    }

    pub fn stats(&self) -> &AdaptStepStats {
        &self.history[self.passes()]
    }

    /// The present mesh, with all fields.
    pub fn mesh(&self) -> Mesh {
        let mut mesh = self.chain.mesh();
        self.reading.fields.iter().for_each(|field| mesh.set_field(field.clone()));
        mesh
    }

    /// Makes one more pass, or returns false if the loop is over.
    pub async fn advance(&mut self, observer: Observer<'_>) -> Result<bool> {
        // The last pass raises the layers.
        let left = self.options.passes - self.passes() - usize::from(self.raising.is_some());
        if self.settled || left == 0 {
            let Some(Raising { layer, inflation: Some(inflation) }) = self.raising.take() else { return Ok(false) };
            self.layering_pass(&layer, inflation, observer).await?;
            return Ok(true);
        }
        match self.thresholds.take() {
            Some(thresholds) => self.threshold_pass(thresholds, left, observer).await?,
            None => self.remeshing_pass(left, observer).await?,
        }
        Ok(true)
    }

    /// The vertices of the present mesh, with those that its layers will add.
    fn count(&self) -> f64 {
        let inflation = self.raising.as_ref().and_then(|raising| raising.inflation.as_ref());
        inflation.map_or(self.stats().vertices as f64, Inflation::vertices)
    }

    async fn layering_pass(
        &mut self,
        layer: &BoundaryLayer,
        inflation: Inflation<D>,
        observer: Observer<'_>,
    ) -> Result<()> {
        let goal = &self.options.goal;
        let budget = goal.vertices.map(|count| count as f64);
        let budget = budget.filter(|budget| goal.error.is_none() || inflation.vertices() > *budget);
        self.budget.needed = Some(inflation.layer_vertices);
        inflation.finish(&mut self.chain, layer, budget, &mut self.gauge.pass(1.0, observer))?;
        self.measure().await
    }

    async fn threshold_pass(&mut self, thresholds: Thresholds, left: usize, observer: Observer<'_>) -> Result<()> {
        thresholds.pass(&mut self.chain, &mut self.gauge.pass(1.0 / left as f64, observer))?;
        self.measure().await?;
        let goal = &self.options.goal;
        // One more step must not pass the limit.
        let most = (vertex_limit(D, self.options.max_cells) / 3.0).min(goal.vertices.unwrap_or(usize::MAX) as f64);
        let is_idle = self.chain.stats.as_ref().is_some_and(|stats| stats.operations == Default::default());
        let is_accurate = goal.error.is_some_and(|tolerance| self.reading.error <= tolerance);
        self.settled = is_idle || is_accurate || self.stats().vertices as f64 >= most;
        Ok(())
    }

    async fn remeshing_pass(&mut self, left: usize, observer: Observer<'_>) -> Result<()> {
        self.check_size()?;
        let (goal, before, merit) = (&self.options.goal, self.count(), self.reading.merit);
        let budget = goal.vertices.map_or(vertex_limit(D, self.options.max_cells), |count| count as f64);
        let (vertices, tolerance) = (self.next_count(budget, left), goal.error);
        let own_vertices = vertices * (self.stats().vertices as f64 / before).max(LEAST_OWN_SHARE);
        let insist = left == 1 && self.raising.is_none();
        let aim = Aim { vertices: own_vertices, error: tolerance.map(|error| error * self.caution), insist };
        let share = if tolerance.is_some() { 0.15 } else { 0.3 * vertices / budget };
        let mut observer = self.gauge.pass(share.max(1.0 / (left * left) as f64), observer);
        let by_count = self.budget.pass(&mut self.chain, goal, &self.reading.error_hessians, aim, &mut observer)?;
        drop(observer);
        self.measure().await?;
        if let Some(Raising { layer, inflation }) = &mut self.raising {
            *inflation = Some(Inflation::new(&self.chain, layer)?);
        }

        let (after, error) = (self.count(), self.reading.error);
        let (tolerance, change) = (tolerance.filter(|_| !by_count), libm::log(after / before));
        self.aimed = if by_count { vertices } else { after };
        self.final_passes = if by_count && vertices < budget { 0 } else { self.final_passes + 1 };
        self.settled = self.is_settled(budget, tolerance, change, merit - self.reading.merit);
        // While the count still leaps, a miss says more about the last mesh than about the model of the error.
        if let Some(tolerance) = tolerance.filter(|_| change.abs() < 0.4 && error > 0.0) {
            self.caution *= (MARGIN * tolerance / error).clamp(0.6, 1.3);
        }
        Ok(())
    }

    /// The last pass aimed for the tolerance, or without one for the budget. `change` is the logarithm of the factor by
    /// which it raised the count, and `gain` of that by which it lowered the error.
    fn is_settled(&self, budget: f64, tolerance: Option<f64>, change: f64, gain: f64) -> bool {
        if self.is_hopeless() {
            return true;
        }
        if self.budget.held_back || self.final_passes < 2 {
            return false;
        }
        let is_still = |passes: usize| self.final_passes > passes && change.abs() < 0.01;
        let (miss, error) = ((self.count() / budget - 1.0).abs(), self.reading.error);
        match tolerance {
            None if gain - 2.0 / D as f64 * change >= LEAST_GAIN => false,
            None => miss < NEAR_BUDGET || is_still(if miss < BUDGET_SLACK { 3 } else { 9 }),
            Some(tolerance) if error > tolerance => is_still(8) && gain < 1e-3,
            // A largest error varies much more from mesh to mesh than a mean does.
            Some(tolerance) => error > (0.6 + 0.5 / self.options.goal.norm.max(2.0)) * tolerance || is_still(3),
        }
    }

    /// Whether a tolerance has made the mesh grow manyfold to no avail, as one in L∞ does at a jump.
    fn is_hopeless(&self) -> bool {
        let now = self.stats();
        let was_as_good = |step: &AdaptStepStats| {
            (1000..now.vertices / 16).contains(&step.vertices) && step.estimated_error < 1.1 * now.estimated_error
        };
        self.options.goal.vertices.is_none() && self.history[1..].iter().any(was_as_good)
    }

    /// The most vertices for the next pass, of `left`.
    fn next_count(&self, budget: f64, left: usize) -> f64 {
        if !self.fields.are_sampled() && !self.budget.held_back {
            return budget;
        }
        let goal = &self.options.goal;
        let present = if self.passes() == 0 { self.stats().vertices as f64 } else { self.aimed };
        let present = present.max(FEWEST[D - 2]);
        let wanted = self.rough_count().map_or(budget, |count| budget.min(2.0 * count));
        // Half the passes are kept for the full size.
        let most_steps = self.options.passes.div_ceil(2).saturating_sub(self.options.passes - left).max(1);
        let steps = (libm::log(wanted / present) / libm::log(GROWTH) - 1e-6).ceil().min(most_steps as f64);
        match (steps > 1.0, goal.error) {
            (true, _) => present * libm::pow(wanted / present, 1.0 / steps),
            (false, None) => budget,
            (false, Some(_)) => budget.min(2.0 * wanted.max(present)),
        }
    }

    /// About how many vertices the tolerance takes, as far as the present mesh can tell.
    fn rough_count(&self) -> Option<f64> {
        let goal = &self.options.goal;
        let level = libm::log(goal.error? * self.caution);
        Some(self.chain.current.scaling(goal, &self.reading.error_hessians, None).rough_count(level))
    }

    /// Refuses a tolerance that takes too many cells. The first meshes may overrate that, so they have some leeway.
    fn check_size(&self) -> Result<()> {
        let goal = &self.options.goal;
        if goal.vertices.is_some() || self.options.thresholds.is_some() {
            return Ok(());
        }
        let leeway = if self.fields.are_sampled() { [100.0, 10.0, 3.0, 1.0][self.passes().min(3)] } else { 1.0 };
        let Some(count) = self.rough_count().filter(|count| *count > leeway * vertex_limit(D, self.options.max_cells))
        else {
            return Ok(());
        };
        let message = format!(
            "The error tolerance takes about {:.1e} cells, and the limit is {}. Allow a larger `error`, or give a budget \
             as `vertices`.",
            count * cells_per_vertex(D),
            self.options.max_cells
        );
        Err(Error::new(ErrorCode::TooLarge, message).in_option("error"))
    }

    /// Reads the fields on the latest mesh, and records its figures.
    async fn measure(&mut self) -> Result<()> {
        let (Chain { input, current, stats, .. }, goal) = (&self.chain, &self.options.goal);
        self.reading = self.fields.read(input, stats.as_ref().map(|_| current), goal).await?;
        self.thresholds = self
            .options
            .thresholds
            .map(|schedule| Thresholds::new(schedule, current, goal, &self.reading.error_hessians));
        let (length, quality) = match stats {
            Some(stats) => (stats.length.clone(), stats.quality.clone()),
            None => {
                let metric = implied::<D>(&input.mesh, &input.balls);
                let length = Distribution::of_lengths(&input.mesh, &input.balls, &metric);
                (length, Distribution::of_qualities(&input.mesh, Some(&metric)))
            }
        };
        self.history.push(AdaptStepStats {
            vertices: (0..current.mesh.vertex_count() as u32).filter(|&at| !current.balls.of(at).is_empty()).count(),
            cells: current.mesh.cell_count(),
            error: self.reading.errors.first().copied(),
            errors: self.reading.errors.clone(),
            estimated_error: self.reading.error,
            edge_error: self.thresholds.as_ref().map(|thresholds| thresholds.error),
            unit_edges: length.unit_share(),
            length,
            quality,
        });
        Ok(())
    }

    pub fn finish(self) -> Adapted {
        let (goal, last) = (&self.options.goal, self.stats().clone());
        let missed_error = tolerance_warning(goal, last.estimated_error);
        let is_over = goal.vertices.is_some_and(|budget| last.vertices > budget);
        let missed_budget = budget_warning(goal, last.vertices as f64)
            .map(|warning| with_need(warning, self.budget.needed.filter(|_| is_over)));
        // A tolerance that is met needs no more vertices, and the paper's schedule only stops at a budget.
        let missed_budget = missed_budget.filter(|_| self.thresholds.is_none() && (goal.error.is_none() || is_over));
        let mut warnings = self.chain.warnings();
        // The metric was only a means, and the statistics say how near the mesh came to it.
        warnings.retain(|warning| warning.code != "METRIC_NOT_REACHED");
        warnings.extend([missed_budget, missed_error, self.reading.warning()].into_iter().flatten());
        if self.budget.held_back || self.raising.is_some() {
            let message = "The boundary layer has not come down to `firstHeight` yet. Allow more `passes`.";
            warnings.push(Warning::new("LAYER_NOT_REACHED", message));
        }
        let reached = is_reached(&warnings);
        let is_replaced = |name: &&str| self.chain.input.mesh.field(name).is_some();
        for name in self.reading.fields.iter().map(|field| field.name.as_str()).filter(is_replaced) {
            let message = format!("The mesh's field \"{name}\" was replaced by a new one. Rename it to keep it.");
            warnings.push(Warning::new("FIELD_REPLACED", message));
        }
        let (mesh, passes) = (self.mesh(), self.passes());
        Adapted {
            mesh,
            stats: AdaptStats {
                last,
                reached,
                settled: self.settled,
                passes,
                history: self.history,
                boundary: self.chain.boundary(),
            },
            warnings,
        }
    }
}
