//! What a mesh should achieve for a field.

use super::Recovery;
use crate::mesh::Tag;
use crate::{Error, Mesh, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What a mesh should achieve for a field. Give `vertices`, `error`, or both: the first one reached counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "GoalControls")]
pub struct ErrorGoal {
    /// The vertex budget.
    #[schemars(title = "Vertex budget", range(min = 1))]
    pub vertices: Option<usize>,
    /// The interpolation error to stay under, in the chosen norm and in the field's own units.
    #[schemars(title = "Error tolerance", extend("exclusiveMinimum" = 0))]
    pub error: Option<f64>,
    /// The p of the Lp norm in which the error is made least, from 1 to infinity. The default is 2.
    #[schemars(range(min = 1), extend("x-or" = {"const": "inf"}))]
    pub norm: f64,
    /// The shortest edge to ask for. The default is 1e-8 times the diagonal of the mesh's bounding box.
    #[schemars(title = "Shortest edge", extend("exclusiveMinimum" = 0))]
    pub min_size: Option<f64>,
    /// The longest edge to ask for. The default is an eighth of that diagonal, or more under a very small budget.
    #[schemars(title = "Longest edge", extend("exclusiveMinimum" = 0))]
    pub max_size: Option<f64>,
    /// The most by which the sizes at one point may differ with direction. The default is 1000.
    #[schemars(title = "Largest aspect ratio", range(min = 1))]
    pub max_aspect_ratio: f64,
    /// Asks for the same size in all directions.
    pub isotropic: bool,
    /// How the Hessian comes from values at the vertices.
    #[schemars(title = "Hessian recovery")]
    pub recovery: Recovery,
    /// Thin cells along walls. They count towards the budget, and are free of the limits on size and aspect ratio.
    pub boundary_layer: Option<BoundaryLayer>,
    /// The most by which sizes may grow from one edge to the next, above 1. The default is 3; it can be off.
    ///
    /// In Rust, off is `None`.
    #[schemars(extend("exclusiveMinimum" = 1, "x-or" = {"const": "off"}))]
    pub gradation: Option<f64>,
}

impl Default for ErrorGoal {
    fn default() -> Self {
        Self {
            vertices: None,
            error: None,
            norm: 2.0,
            min_size: None,
            max_size: None,
            max_aspect_ratio: 1000.0,
            isotropic: false,
            recovery: Recovery::default(),
            boundary_layer: None,
            gradation: Some(3.0),
        }
    }
}

/// Thin cells along walls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct BoundaryLayer {
    /// The facet tags of the walls.
    pub tags: Vec<Tag>,
    /// The height of the cells on the wall.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub first_height: f64,
    /// The ratio of each layer's height to the one below, at least 1. The default is 1.2.
    #[serde(default = "usual_growth")]
    #[schemars(range(min = 1))]
    pub growth: f64,
    /// How far from the wall the layers reach. By default, until they are as thick as the cells round them.
    #[serde(default)]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub thickness: Option<f64>,
}

fn usual_growth() -> f64 {
    1.2
}

impl BoundaryLayer {
    /// Layers of the default growth on the facets with these tags.
    pub fn new(tags: &[i32], first_height: f64) -> Self {
        Self {
            tags: tags.iter().copied().map(Tag::Number).collect(),
            first_height,
            growth: usual_growth(),
            thickness: None,
        }
    }
}

/// Passes an option that is absent or that `holds`.
pub(crate) fn require(name: &str, value: Option<f64>, wanted: &str, holds: fn(f64) -> bool) -> Result<()> {
    match value {
        Some(value) if !holds(value) => Err(Error::option(name, format!("is {value:?}, but must be {wanted}"))),
        _ => Ok(()),
    }
}

pub(crate) fn require_length(name: &str, value: Option<f64>) -> Result<()> {
    require(name, value, "a length from 1e-24 to 1e24", |value| (1e-24..=1e24).contains(&value))
}

pub(crate) fn require_size_range(least: Option<f64>, most: Option<f64>) -> Result<()> {
    require_length("minSize", least)?;
    require_length("maxSize", most)?;
    match (least, most) {
        (Some(least), Some(most)) if least > most => {
            Err(Error::option("minSize", format!("is {least:?}, but must not be above `maxSize`, {most:?}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn require_gradation(value: Option<f64>) -> Result<()> {
    require("gradation", value, "a finite number above 1, or off", |value| value > 1.0 && value.is_finite())
}

impl ErrorGoal {
    /// The default goal with this vertex budget.
    pub fn with_vertices(vertices: usize) -> Self {
        Self { vertices: Some(vertices), ..Self::default() }
    }

    /// The default goal with this error tolerance.
    pub fn with_error(error: f64) -> Self {
        Self { error: Some(error), ..Self::default() }
    }

    pub(crate) fn check(&self, mesh: &Mesh) -> Result<()> {
        require("vertices", self.vertices.map(|count| count as f64), "at least 4", |count| count >= 4.0)?;
        require("error", self.error, "positive and finite", |error| error > 0.0 && error.is_finite())?;
        require("norm", Some(self.norm), "at least 1", |norm| norm >= 1.0)?;
        require_size_range(self.min_size, self.max_size)?;
        require("maxAspectRatio", Some(self.max_aspect_ratio), "from 1 to 1e6", |ratio| (1.0..=1e6).contains(&ratio))?;
        require_gradation(self.gradation)?;
        self.boundary_layer.iter().try_for_each(|layer| layer.check(mesh, "boundaryLayer."))
    }

    pub(crate) fn check_target(&self) -> Result<()> {
        if self.vertices.is_some() || self.error.is_some() {
            return Ok(());
        }
        Err(Error::option("vertices", "is missing. Give a vertex budget, or an error tolerance as `error`"))
    }
}
