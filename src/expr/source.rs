//! A field as a caller gives it: formulas, a function, a name, or values.
//!
//! A JavaScript function answers later, on another thread. So the jobs that sample a field are `async` inside; where
//! nothing has to wait, [`complete`] runs them to their end.

use super::Formula;
use super::values::{VALUE_LIMIT, check_finite, field_names, is_usable, named_field};
use crate::{Error, ErrorCode, Field, FieldKind, FieldLocation, Mesh, Result};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// The values at a batch of points, once they are there.
pub(crate) type Answer<'a> = Pin<Box<dyn Future<Output = Result<Vec<f64>>> + 'a>>;

/// A scalar field, a size or a metric over a mesh.
#[derive(Clone)]
pub struct FieldSource<'a>(Source<'a>);

#[derive(Clone)]
enum Source<'a> {
    Sampled(Sampler<'a>),
    Named(String),
    Values(Vec<f64>),
}

/// A field that can be asked for its value anywhere.
#[derive(Clone)]
pub(crate) enum Sampler<'a> {
    /// One for each component, and the time.
    Formulas(Vec<Formula>, f64),
    /// It is given the points and their dimension.
    Function(Rc<dyn Fn(Vec<f64>, usize) -> Answer<'a> + 'a>),
}

/// A source, looked up on a mesh.
pub(crate) enum Given<'a> {
    Sampled(Sampler<'a>),
    /// Finite values at the vertices.
    Data(Field),
}

impl<'a> FieldSource<'a> {
    /// A formula in `x`, `y`, `z` and `t`, which is 0 unless [`Self::at_time`] sets it.
    pub fn formula(text: &str) -> Result<Self> {
        Self::formulas(&[text])
    }

    /// A formula for each component of a tensor: xx, xy, yy, and in 3D then xz, yz, zz.
    pub fn formulas(texts: &[&str]) -> Result<Self> {
        let formulas = texts.iter().map(|text| Formula::parse(text)).collect::<Result<_>>()?;
        Ok(Self(Source::Sampled(Sampler::Formulas(formulas, 0.0))))
    }

    /// The mesh's field of this name. One on the cells is averaged to the vertices.
    pub fn named(name: impl Into<String>) -> Self {
        Self(Source::Named(name.into()))
    }

    /// One record for each vertex.
    pub fn values(values: Vec<f64>) -> Self {
        Self(Source::Values(values))
    }

    /// A function of a point's two or three coordinates: one number, or the components of a tensor.
    pub fn function<const COMPONENTS: usize>(function: impl Fn(&[f64]) -> [f64; COMPONENTS] + 'a) -> Self {
        Self::deferred(move |points, dimension| {
            Box::pin(std::future::ready(Ok(points.chunks_exact(dimension).flat_map(&function).collect())))
        })
    }

    /// The same source with `t` set in its formulas.
    #[must_use]
    pub fn at_time(mut self, time: f64) -> Self {
        if let Source::Sampled(Sampler::Formulas(_, present)) = &mut self.0 {
            *present = time;
        }
        self
    }

    /// A function on batches of points that may answer later.
    pub(crate) fn deferred(function: impl Fn(Vec<f64>, usize) -> Answer<'a> + 'a) -> Self {
        Self(Source::Sampled(Sampler::Function(Rc::new(function))))
    }

    /// The mesh's field of this name if there is one, else a formula.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub(crate) fn text(mesh: &Mesh, text: &str) -> Result<Self> {
        if mesh.field(text).is_some() {
            return Ok(Self::named(text));
        }
        Self::formula(text).map_err(|mut error| {
            if !text.is_empty() && text.chars().all(|next| next.is_alphanumeric() || next == '_') {
                error.message += &format!(" Nor has the mesh a field of that name. {}.", field_names(mesh));
            }
            error
        })
    }

    /// The mesh's arrays must be sound.
    pub(crate) fn on(&self, mesh: &Mesh) -> Result<Given<'a>> {
        let field = match &self.0 {
            Source::Sampled(sampler) => return Ok(Given::Sampled(sampler.clone())),
            Source::Named(name) => named_field(mesh, name)?.clone(),
            Source::Values(values) => {
                let (found, count) = (values.len(), mesh.vertex_count());
                if found == 0 || found % count.max(1) != 0 {
                    let message = format!(
                        "The field has {found} numbers, but the mesh has {count} vertices. Give a value for each."
                    );
                    return Err(Error::new(ErrorCode::InvalidField, message));
                }
                unnamed(values.clone(), count)
            }
        };
        check_finite(&field)?;
        Ok(Given::Data(match field.location {
            FieldLocation::Vertex => field,
            FieldLocation::Cell if mesh.dimension == 2 => field.averaged::<2>(mesh),
            FieldLocation::Cell => field.averaged::<3>(mesh),
        }))
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Source::Named(name) = &self.0 { Some(name) } else { None }
    }

    /// The finite values at the vertices of a mesh whose arrays are sound.
    pub(crate) async fn at_vertices(&self, mesh: &Mesh) -> Result<Field> {
        match self.on(mesh)? {
            Given::Sampled(sampler) => sampler.at_vertices(mesh).await,
            Given::Data(field) => Ok(field),
        }
    }
}

fn unnamed(values: Vec<f64>, records: usize) -> Field {
    let components = (values.len() / records.max(1)).max(1);
    Field::at_vertices("field", if components == 1 { FieldKind::Scalar } else { FieldKind::Array }, components, values)
}

impl Sampler<'_> {
    /// A record of finite numbers for each point.
    pub async fn sample(&self, points: &[f64], dimension: usize) -> Result<Vec<f64>> {
        let count = points.len() / dimension;
        let values = match self {
            Self::Formulas(formulas, time) => {
                let evaluate = |formula: &Formula| formula.evaluate_all(points, dimension, *time);
                match &formulas[..] {
                    [formula] => evaluate(formula),
                    _ => {
                        let columns: Vec<_> = formulas.iter().map(evaluate).collect();
                        (0..count).flat_map(|point| columns.iter().map(move |column| column[point])).collect()
                    }
                }
            }
            Self::Function(function) => function(points.to_vec(), dimension).await?,
        };
        if values.len() < count || values.len() % count.max(1) != 0 {
            return Err(self.miscounted(values.len(), count));
        }
        let Some(slot) = values.iter().position(|value| !is_usable(*value)) else { return Ok(values) };
        let point = &points[slot / (values.len() / count) * dimension..][..dimension];
        let message = format!(
            "The {} gives {:?} at the point {point:?}. It must be finite, and under {VALUE_LIMIT:e}, all over the domain.",
            self.noun(),
            values[slot]
        );
        Err(Error::new(ErrorCode::InvalidField, message).at_point(point))
    }

    /// One finite number for each point.
    pub async fn scalars(&self, points: &[f64], dimension: usize) -> Result<Vec<f64>> {
        let (values, count) = (self.sample(points, dimension).await?, points.len() / dimension);
        if values.len() == count { Ok(values) } else { Err(self.miscounted(values.len(), count)) }
    }

    pub async fn at_vertices(&self, mesh: &Mesh) -> Result<Field> {
        Ok(unnamed(self.sample(&mesh.positions, mesh.dimension).await?, mesh.vertex_count()))
    }

    pub fn noun(&self) -> &'static str {
        if matches!(self, Self::Function(_)) { "function" } else { "formula" }
    }

    fn miscounted(&self, found: usize, count: usize) -> Error {
        let message = format!("The {} gave {found} numbers for {count} points. Give a value for each.", self.noun());
        Error::new(ErrorCode::InvalidField, message)
    }
}

/// Runs a job whose sources all answer at once.
pub(crate) fn complete<T>(job: impl Future<Output = Result<T>>) -> Result<T> {
    match pin!(job).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => Err(Error::new(ErrorCode::Internal, "A field did not answer at once.")),
    }
}
