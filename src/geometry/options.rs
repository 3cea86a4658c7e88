//! What a caller can say about the boundary.

use crate::mesh::Tag;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How the smooth boundary is rebuilt from a mesh.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct GeometryOptions {
    /// Facets whose normals differ by at least this many degrees meet at a ridge or corner. The default is 45. At 0
    /// every facet is taken as flat, so that the input's polygon or polyhedron is kept exactly.
    #[schemars(range(min = 0))]
    pub ridge_angle: f64,
    /// Exact shapes for some facet tags.
    pub shapes: Vec<TaggedShape>,
    /// For some facet tags, a tolerance in place of the job's.
    #[schemars(title = "Tolerances by tag")]
    pub tolerance_on: Vec<TagTolerance>,
    #[serde(skip)]
    pub(crate) interfaces: Vec<Interface>,
}

/// The facets that a level set has cut.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interface {
    pub tag: i32,
    /// A formula, its value on them, and the time.
    pub level: Option<(crate::expr::Formula, f64, f64)>,
}

impl Default for GeometryOptions {
    fn default() -> Self {
        Self { ridge_angle: 45.0, shapes: Vec::new(), tolerance_on: Vec::new(), interfaces: Vec::new() }
    }
}

/// How far an edge may stray from the facets with one tag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
pub struct TagTolerance {
    /// The facet tag.
    pub tag: Tag,
    /// The distance.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: f64,
}

/// The exact shape of the facets with one tag.
///
/// In JSON: `{"tag": 5, "type": "sphere", "centre": …, "radius": …}`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct TaggedShape {
    /// The facet tag.
    pub tag: i32,
    /// The shape.
    #[serde(flatten)]
    pub shape: Shape,
}

/// A surface, or in 2D a curve. Points and directions have one coordinate for each axis of the mesh.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "type", deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub enum Shape {
    /// A plane, or in 2D a line.
    Plane {
        /// Any point on it.
        #[schemars(length(min = 2, max = 3))]
        point: Vec<f64>,
        /// Its normal, of any length.
        #[schemars(length(min = 2, max = 3))]
        normal: Vec<f64>,
    },
    /// A sphere, or in 2D a circle.
    Sphere {
        /// Its centre.
        #[schemars(length(min = 2, max = 3))]
        centre: Vec<f64>,
        /// Its radius.
        #[schemars(extend("exclusiveMinimum" = 0))]
        radius: f64,
    },
    /// An endless circular cylinder.
    Cylinder {
        /// Any point on its axis.
        #[schemars(length(min = 2, max = 3))]
        point: Vec<f64>,
        /// The direction of its axis, of any length.
        #[schemars(length(min = 2, max = 3))]
        axis: Vec<f64>,
        /// Its radius.
        #[schemars(extend("exclusiveMinimum" = 0))]
        radius: f64,
    },
    /// The points where a formula is zero.
    Implicit {
        /// A formula in x, y and z.
        formula: String,
    },
}
