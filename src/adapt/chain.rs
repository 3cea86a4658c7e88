//! A chain of meshes, each remeshed from the last, whose boundary and fields all come from the first.

use super::ceilings::Ceilings;
use super::indexed::Indexed;
use crate::geometry::{BoundaryStats, Geometry};
use crate::metric::{METRIC_FIELD, Metric};
use crate::remesh::{RemeshOptions, RemeshStats, Remeshed, job, schedule};
use crate::transfer::TransferMethod;
use crate::{Mesh, Observer, Progress, Result, Warning};
use std::ops::ControlFlow;

pub(crate) struct Chain<const D: usize> {
    /// The checked input, with its fields.
    pub input: Indexed<D>,
    /// The latest mesh. Its only field is the metric that it was made for.
    pub current: Indexed<D>,
    /// How near the latest mesh came to its metric, once there has been a pass.
    pub stats: Option<RemeshStats>,
    pub options: RemeshOptions,
    /// Whether each mesh is so soon replaced that polishing it does not pay.
    pub hasty: bool,
    /// The input's geometry, in terms of the latest mesh.
    pub geometry: Option<Geometry>,
    /// The sizes that no metric made for a budget may pass.
    pub(super) ceilings: Ceilings,
    repairs: Vec<Warning>,
    shortfalls: Vec<Warning>,
}

/// A mesh that could be the next of a chain.
pub(crate) type Attempt = (Remeshed, Geometry);

impl<const D: usize> Chain<D> {
    pub fn new(mesh: &Mesh, options: RemeshOptions) -> Result<Self> {
        options.check()?;
        let (mut input, repairs) = Indexed::prepare(mesh)?;
        let fields = std::mem::take(&mut input.mesh.fields);
        let current = input.clone();
        input.mesh.fields = fields;
        let (ceilings, shortfalls) = Default::default();
        Ok(Self { input, current, stats: None, options, hasty: false, geometry: None, ceilings, repairs, shortfalls })
    }

    /// Remeshes the latest mesh to a metric at its vertices, and leaves the chain as it is.
    pub fn attempt(&self, metric: &Metric, observer: Observer) -> Result<Attempt> {
        let schedule: job::Schedule<D> = if self.hasty { &schedule::near_metric } else { &schedule::reach_metric };
        job::run(&self.current.mesh, metric, &self.options, self.geometry.as_ref(), schedule, observer)
    }

    /// The latest mesh with all its edges halved. It leaves the chain as it is.
    pub fn subdivided(&self, observer: Observer) -> Result<Attempt> {
        let metric = match Metric::from_field(&self.current.mesh.fields[0])? {
            Metric::Sizes(sizes) => Metric::Sizes(sizes.iter().map(|size| size * 0.5).collect()),
            Metric::Tensors(values) => Metric::Tensors(values.iter().map(|value| value * 4.0).collect()),
            Metric::Uniform(size) => Metric::Uniform(size * 0.5),
        };
        let options = RemeshOptions { gradation: None, ..self.options.clone() };
        job::run::<D>(&self.current.mesh, &metric, &options, self.geometry.as_ref(), &schedule::halve, observer)
    }

    pub fn accept(&mut self, (Remeshed { mesh, stats, mut warnings }, geometry): Attempt) {
        self.current = Indexed::new(mesh);
        // Only the first pass sees what the input loses.
        self.repairs
            .extend(warnings.extract_if(.., |warning| matches!(warning.code, "REQUIRED_DROPPED" | "PERIODIC_LOST")));
        (self.stats, self.geometry, self.shortfalls) = (Some(stats), Some(geometry), warnings);
    }

    /// Notes one more shortfall of the latest mesh.
    pub(super) fn warn(&mut self, warning: Option<Warning>) {
        self.shortfalls.extend(warning);
    }

    pub fn remesh(&mut self, metric: &Metric, observer: Observer) -> Result<()> {
        self.accept(self.attempt(metric, observer)?);
        Ok(())
    }

    /// The latest mesh with the input's fields. They come straight from the input, so that passes do not blur them.
    pub fn mesh(&self) -> Mesh {
        if self.stats.is_none() {
            return self.input.mesh.clone();
        }
        let mut mesh = self.current.mesh.clone();
        let fields: Vec<_> = self.input.mesh.fields.iter().filter(|field| field.name != METRIC_FIELD).collect();
        if !fields.is_empty() {
            mesh.fields.splice(..0, self.input.transfer_to(&self.current.mesh).fields(&fields, TransferMethod::Linear));
        }
        mesh
    }

    /// How far the latest mesh's boundary is from the input's.
    pub fn boundary(&self) -> BoundaryStats {
        self.stats.as_ref().map(|stats| stats.boundary.clone()).unwrap_or_default()
    }

    /// What was repaired in the input, and what the latest pass fell short of.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.repairs.as_slice(), self.ceilings.warning.as_slice(), &self.shortfalls].concat()
    }
}

/// The progress of a loop whose number of passes is not known beforehand.
#[derive(Default)]
pub(crate) struct Gauge {
    done: f64,
}

impl Gauge {
    /// An observer for a pass that is taken to be this share of the work that is left.
    pub fn pass(&mut self, share: f64, observer: Observer) -> impl FnMut(Progress) -> ControlFlow<()> {
        let start = self.done;
        move |progress| {
            self.done = self.done.max(start + (1.0 - start) * share.min(1.0) * progress.fraction);
            observer(Progress { fraction: self.done, ..progress })
        }
    }
}
