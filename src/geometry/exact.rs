//! Exact shapes, and the nearest point where several of them meet.

use super::{Point, Shape};
use crate::expr::Formula;
use crate::linalg::Vector;
use crate::{Error, Result};
use std::sync::Arc;

/// A checked [`Shape`].
#[derive(Clone, Debug)]
pub(super) enum Exact {
    Plane {
        origin: Point,
        normal: Point,
    },
    /// A cylinder, or with a zero axis a sphere.
    Round {
        origin: Point,
        axis: Point,
        radius: f64,
    },
    Implicit {
        formula: Arc<Formula>,
        /// Its value on the shape, and the time.
        level: [f64; 2],
        step: f64,
        dimension: usize,
    },
}

pub(super) const OPTION: &str = "geometry.shapes";

impl Exact {
    /// `extent` is the size of the domain.
    pub fn new(shape: &Shape, dimension: usize, extent: f64) -> Result<Self> {
        let point = |values: &[f64], name: &str| {
            if values.len() != dimension || values.iter().any(|value| !value.is_finite()) {
                return Err(Error::option(OPTION, format!("needs {dimension} finite numbers as `{name}`")));
            }
            Ok(Vector(std::array::from_fn(|axis| values.get(axis).copied().unwrap_or(0.0))))
        };
        let direction = |values: &[f64], name: &str| match point(values, name)?.unit() {
            Point::ZERO => Err(Error::option(OPTION, format!("needs a direction as `{name}`, not zero"))),
            unit => Ok(unit),
        };
        let round = |origin, axis, radius: f64| {
            let fault = || Error::option(OPTION, format!("needs a positive, finite `radius`, not {radius}"));
            (radius > 0.0 && radius.is_finite()).then_some(Self::Round { origin, axis, radius }).ok_or_else(fault)
        };
        match shape {
            Shape::Plane { point: origin, normal } => {
                Ok(Self::Plane { origin: point(origin, "point")?, normal: direction(normal, "normal")? })
            }
            Shape::Sphere { centre, radius } => round(point(centre, "centre")?, Vector::ZERO, *radius),
            Shape::Cylinder { .. } if dimension == 2 => {
                Err(Error::option(OPTION, "has a cylinder, but the mesh is 2D: a circle is a `sphere` there"))
            }
            Shape::Cylinder { point: origin, axis, radius } => {
                round(point(origin, "point")?, direction(axis, "axis")?, *radius)
            }
            Shape::Implicit { formula } => {
                let formula = Arc::new(Formula::parse(formula).map_err(|error| error.in_option(OPTION))?);
                Ok(Self::implicit(formula, [0.0; 2], dimension, extent))
            }
        }
    }

    pub fn implicit(formula: Arc<Formula>, level: [f64; 2], dimension: usize, extent: f64) -> Self {
        Self::Implicit { formula, level, step: 1e-7 * extent, dimension }
    }

    /// Whether the shape is known to have no ridge, however coarse its facets are.
    pub fn is_smooth(&self) -> bool {
        !matches!(self, Self::Implicit { .. })
    }

    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane { .. })
    }

    /// The signed distance, to first order, and the unit normal.
    pub fn distance(&self, point: Point) -> (f64, Point) {
        match self {
            Self::Plane { origin, normal } => (normal.dot(point - *origin), *normal),
            Self::Round { origin, axis, radius } => {
                let spoke = (point - *origin).across(*axis);
                (spoke.norm() - radius, spoke.unit())
            }
            Self::Implicit { formula, level: [level, time], step, dimension } => {
                let (value, mut gradient) = (|point: Point| formula.evaluate(point.0, *time) - level, Vector::ZERO);
                for axis in 0..*dimension {
                    let shift = Vector::axis(axis) * *step;
                    gradient[axis] = (value(point + shift) - value(point - shift)) / (2.0 * step);
                }
                (value(point) / gradient.norm(), gradient.unit())
            }
        }
    }
}

/// A point near `start` on all of the shapes, by Newton's method. It is not finite where a formula is undefined.
pub(super) fn meeting_point(shapes: &[Exact], start: Point) -> Point {
    let (mut point, mut last_length) = (start, f64::INFINITY);
    for _ in 0..20 {
        let (mut step, mut taken, mut count) = (Vector::ZERO, [Vector::ZERO; 3], 0);
        for shape in shapes {
            let (distance, normal) = shape.distance(point);
            let own = taken[..count].iter().fold(normal, |rest, &earlier| rest.across(earlier));
            // A shape that is tangent to an earlier one adds nothing but noise.
            if count == 0 || (count < 3 && own.norm() > 0.05) {
                step += own * (-(distance + normal.dot(step)) / own.norm_squared());
                taken[count] = own.unit();
                count += 1;
            }
        }
        let length = step.norm();
        if length == 0.0 || length >= last_length {
            break;
        }
        (point, last_length) = (point + step, length);
    }
    point
}

/// The unit normal of a surface on the first shape, or the tangent of a curve on all, that is nearest to `rough`.
pub(super) fn exact_direction(shapes: &[Exact], point: Point, rough: Point, dimension: usize) -> Point {
    let normal = shapes[0].distance(point).1;
    let exact = if dimension == 2 { normal * normal.dot(rough).signum() } else { rough.across(normal).unit() };
    if exact.dot(rough) > 0.0 { exact } else { rough }
}
