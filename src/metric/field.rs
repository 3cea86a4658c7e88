//! A metric as a caller gives it.

use crate::linalg::Tensor;
use crate::{Error, ErrorCode, Field, FieldKind, FieldLocation, Mesh, Result};
use std::borrow::Cow;

/// The name of the field in which a result carries its metric.
pub const METRIC_FIELD: &str = "metric";

/// The edge lengths wanted over a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Metric {
    /// One length everywhere.
    Uniform(f64),
    /// A length at each vertex.
    Sizes(Vec<f64>),
    /// A tensor at each vertex, laid out as [`FieldKind::Tensor`], with eigenvalues 1/h².
    Tensors(Vec<f64>),
}

/// Determinants and their squares must stay inside the range of an `f64`.
const SIZE_RANGE: std::ops::RangeInclusive<f64> = 1e-24..=1e24;

impl Metric {
    /// Reads a scalar field at the vertices as sizes, and a tensor field as tensors.
    pub fn from_field(field: &Field) -> Result<Self> {
        match (field.location, field.kind) {
            (FieldLocation::Vertex, FieldKind::Scalar) => Ok(Self::Sizes(field.values.clone())),
            (FieldLocation::Vertex, FieldKind::Tensor) => Ok(Self::Tensors(field.values.clone())),
            _ => Err(Error::new(
                ErrorCode::InvalidMetric,
                format!("The field \"{}\" is no metric. Give one size or one tensor at each vertex.", field.name),
            )),
        }
    }

    pub(crate) fn is_isotropic(&self) -> bool {
        !matches!(self, Self::Tensors(_))
    }

    /// The same on a mesh that has gained vertices inside split cells, where it is the mean of their neighbours.
    pub(crate) fn extended(&self, from: &Mesh, to: &Mesh) -> Cow<'_, Self> {
        match self {
            _ if from.vertex_count() == to.vertex_count() => Cow::Borrowed(self),
            Self::Uniform(_) => Cow::Borrowed(self),
            Self::Sizes(values) => Cow::Owned(Self::Sizes(to.extend_records(values, from.vertex_count()))),
            Self::Tensors(values) => Cow::Owned(Self::Tensors(to.extend_records(values, from.vertex_count()))),
        }
    }

    /// A checked tensor for each vertex of the mesh.
    pub(crate) fn tensors<const D: usize>(&self, mesh: &Mesh) -> Result<Vec<Tensor<D>>> {
        let count = mesh.vertex_count();
        let from_size = |size: f64| SIZE_RANGE.contains(&size).then(|| Tensor::isotropic(1.0 / (size * size)));
        let (values, width, noun) = match self {
            Self::Uniform(size) => {
                let message = format!("The size is {size:?}. Give a positive, finite length.");
                let tensor = from_size(*size).ok_or_else(|| Error::new(ErrorCode::InvalidMetric, message))?;
                return Ok(vec![tensor; count]);
            }
            Self::Sizes(values) => (values, 1, "size"),
            Self::Tensors(values) => (values, Tensor::<D>::COMPONENTS, "tensor"),
        };
        if values.len() != count * width {
            let (found, vertex) = (values.len(), count.min(values.len() / width));
            let message = format!(
                "The metric has {found} numbers, but a {noun} at each of the {count} vertices takes {}: the two part \
                 ways at vertex {vertex}. Give the metric that belongs to this mesh.",
                count * width
            );
            return Err(Error::new(ErrorCode::InvalidMetric, message).at_vertex(vertex));
        }
        let convert = |(vertex, record): (usize, &[f64])| {
            let (tensor, remedy) = if width == 1 {
                (from_size(record[0]), "a positive, finite length")
            } else {
                let usable = |tensor: &Tensor<D>| {
                    tensor.is_positive_definite() && SIZE_RANGE.contains(&(1.0 / tensor.trace().sqrt()))
                };
                (
                    Some(Tensor::from_slice(record)).filter(usable),
                    "finite and positive definite (xx, xy, yy, xz, yz, zz)",
                )
            };
            tensor.ok_or_else(|| {
                let message = format!(
                    "The {noun} at vertex {vertex} (number {} when counting from 1) is {record:?}. It must be {remedy}.",
                    vertex + 1
                );
                Error::new(ErrorCode::InvalidMetric, message).at_vertex(vertex)
            })
        };
        values.chunks_exact(width).enumerate().map(convert).collect()
    }
}

/// The field that carries a result's metric: sizes if it is `isotropic`, else tensors.
pub(crate) fn metric_field<const D: usize>(tensors: &[Tensor<D>], isotropic: bool) -> Field {
    if isotropic {
        let sizes = tensors.iter().map(|tensor| 1.0 / tensor.entry(0, 0).sqrt()).collect();
        return Field::at_vertices(METRIC_FIELD, FieldKind::Scalar, 1, sizes);
    }
    let values = tensors.iter().flat_map(Tensor::as_slice).copied().collect();
    Field::at_vertices(METRIC_FIELD, FieldKind::Tensor, Tensor::<D>::COMPONENTS, values)
}
