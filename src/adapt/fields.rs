//! The fields that a mesh is adapted to, read anew on each mesh of the loop.

use super::indexed::Indexed;
use crate::expr::{FieldSource, Given, Sampler};
use crate::metric::count::lumped_volumes;
use crate::metric::error_hessian::ErrorHessian;
use crate::metric::survey::Survey;
use crate::metric::{ErrorGoal, ErrorNorms};
use crate::{Field, FieldKind, FieldLocation, Result, Warning};

/// The name of the cell field that holds the true error of the first formula or function.
pub(crate) const ERROR_FIELD: &str = "error";

pub(super) struct Fields<'a, const D: usize> {
    samplers: Vec<(String, Sampler<'a>)>,
    /// The fields known at the input's vertices only, each with whether it is one of the input's own.
    data: Vec<(Field, bool)>,
    /// Their error Hessians, found once on the input. Recovery on a finer mesh would see only the kinks of the interpolant.
    error_hessians: Vec<ErrorHessian<D>>,
}

/// What the fields are on one mesh.
#[derive(Default)]
pub(super) struct Reading<const D: usize> {
    /// At least one.
    pub error_hessians: Vec<ErrorHessian<D>>,
    /// The fields to add to the mesh.
    pub fields: Vec<Field>,
    pub errors: Vec<ErrorNorms>,
    /// The largest error in the goal's norm.
    pub error: f64,
    /// The product of the fields' errors, as a logarithm and by field, which falls while the loop makes progress.
    pub merit: f64,
    pub is_linear: bool,
}

/// For each source in turn, the name that it gets if it has none.
pub(crate) fn new_names(sources: &[FieldSource]) -> impl Iterator<Item = String> {
    // A new field must not take the place of one that is adapted to.
    let taken: Vec<_> = sources.iter().filter_map(FieldSource::name).collect();
    let numbered = (1..).map(|number| if number == 1 { "field".to_owned() } else { format!("field{number}") });
    numbered.filter(move |name| !taken.contains(&name.as_str()))
}

impl<'a, const D: usize> Fields<'a, D> {
    pub fn new(input: &Indexed<D>, sources: &[FieldSource<'a>], goal: &ErrorGoal) -> Result<Self> {
        let mut fields = Self { samplers: Vec::new(), data: Vec::new(), error_hessians: Vec::new() };
        for (source, name) in sources.iter().zip(new_names(sources)) {
            match source.on(&input.mesh)? {
                Given::Sampled(sampler) => fields.samplers.push((name, sampler)),
                Given::Data(field) => {
                    fields.error_hessians.extend(input.error_hessians(&field, goal));
                    fields.data.push((Field { name, ..field }, source.name().is_some()));
                }
            }
        }
        Ok(fields)
    }

    /// Whether a finer mesh reveals more of some field.
    pub fn are_sampled(&self) -> bool {
        !self.samplers.is_empty()
    }

    /// Reads the fields on `current`, or without one on the input.
    pub async fn read(&self, input: &Indexed<D>, current: Option<&Indexed<D>>, goal: &ErrorGoal) -> Result<Reading<D>> {
        let Indexed { mesh, balls, .. } = current.unwrap_or(input);
        let (mut reading, mut errors) = (Reading::default(), Vec::new());
        let unnamed = self.data.iter().filter(|data| !data.1).map(|data| &data.0);
        if current.is_none() || self.data.is_empty() {
            (reading.error_hessians, reading.fields) = (self.error_hessians.clone(), unnamed.cloned().collect());
        } else {
            let transfer = input.transfer_to(mesh);
            reading.error_hessians = self
                .error_hessians
                .iter()
                .map(|error_hessian| error_hessian.at(&input.mesh, &transfer.vertices))
                .collect();
            reading.fields = transfer.fields(&Vec::from_iter(unnamed), Default::default());
        }
        if !reading.error_hessians.is_empty() {
            let volumes = lumped_volumes::<D>(mesh);
            errors.extend(
                reading
                    .error_hessians
                    .iter()
                    .map(|error_hessian| error_hessian.error(mesh, balls, &volumes, goal.norm)),
            );
        }
        for (name, sampler) in &self.samplers {
            let values = sampler.scalars(&mesh.positions, D).await?;
            let survey = Survey::<D>::new(mesh, sampler, &values, goal.norm).await?;
            reading.error_hessians.extend(ErrorHessian::of_survey(mesh, balls, &values, &survey, goal.norm));
            reading.fields.push(Field::at_vertices(name, FieldKind::Scalar, 1, values));
            if reading.errors.is_empty() {
                let field = Field::at_vertices(ERROR_FIELD, FieldKind::Scalar, 1, survey.cell_errors());
                reading.fields.push(Field { location: FieldLocation::Cell, ..field });
            }
            reading.errors.push(survey.norms);
            errors.push(survey.error);
        }
        reading.is_linear = reading.error_hessians.is_empty();
        reading.error = errors.iter().fold(0.0, |largest, error| error.max(largest));
        if reading.is_linear {
            reading.error_hessians.push(ErrorHessian::uniform(mesh.vertex_count()));
        } else {
            reading.merit = errors.iter().map(|error| libm::log(error.max(1e-300))).sum::<f64>() / errors.len() as f64;
        }
        Ok(reading)
    }
}

impl<const D: usize> Reading<D> {
    pub fn warning(&self) -> Option<Warning> {
        let message = "The field is constant or linear, so that any mesh holds it exactly. The sizes are uniform.";
        self.is_linear.then(|| Warning::new("LINEAR_FIELD", message))
    }
}
