//! The controls that name parts of a mesh, and those that limit what `remesh` may do.

use crate::mesh::Tag;
use crate::metric::goal::{require, require_length, require_size_range};
use crate::{Error, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What `remesh` and `adapt` leave as it is, and where they take other sizes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "LocalControls")]
pub struct LocalOptions {
    /// The tags of facets to leave untouched. `'boundary'` stands for all facets.
    #[schemars(title = "Facets to keep")]
    pub keep: Vec<Tag>,
    /// The tags of regions whose cells are left untouched.
    #[schemars(title = "Regions to keep")]
    pub keep_region: Vec<Tag>,
    /// Keeps this many layers of quadrilaterals, prisms or hexahedra on the `walls`, and splits the others. By default
    /// all are kept.
    #[schemars(title = "Layers to keep", range(min = 1))]
    pub keep_layers: Option<usize>,
    /// The facet tags of the walls, for `keepLayers`.
    pub walls: Vec<Tag>,
    /// The largest size on the facets of some tags.
    #[schemars(title = "Sizes on facets")]
    pub size_on: Vec<TagSize>,
    /// The largest size in some regions.
    #[schemars(title = "Sizes in regions")]
    pub size_in: Vec<TagSize>,
    /// Whether corners and ridges that point into the domain, such as trailing edges, get like cells on both sides, and
    /// in `adapt` stay as fine as they are. The default is true.
    pub sharp_corners: bool,
}

impl Default for LocalOptions {
    fn default() -> Self {
        let (keep, keep_region, walls, size_on, size_in) = Default::default();
        Self { keep, keep_region, keep_layers: None, walls, size_on, size_in, sharp_corners: true }
    }
}

/// The largest size for one tag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
pub struct TagSize {
    /// The tag.
    pub tag: Tag,
    /// The edge length.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub size: f64,
}

impl LocalOptions {
    pub(crate) fn check(&self) -> Result<()> {
        require("keepLayers", self.keep_layers.map(|count| count as f64), "at least 1", |count| count >= 1.0)?;
        match (self.keep_layers, self.walls.is_empty()) {
            (Some(_), true) => {
                return Err(Error::option("walls", "is missing. `keepLayers` needs the walls' facet tags"));
            }
            (None, false) => return Err(Error::option("walls", "has no effect without `keepLayers`")),
            _ => {}
        }
        self.size_on.iter().try_for_each(|entry| require_length("sizeOn", Some(entry.size)))?;
        self.size_in.iter().try_for_each(|entry| require_length("sizeIn", Some(entry.size)))
    }
}

/// The limits on the sizes and operators of `remesh`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "LimitControls")]
pub struct LimitOptions {
    /// The least size that the metric or the boundary's curvature may ask for.
    #[schemars(title = "Shortest edge", extend("exclusiveMinimum" = 0))]
    pub min_size: Option<f64>,
    /// The largest size that the metric may ask for.
    #[schemars(title = "Longest edge", extend("exclusiveMinimum" = 0))]
    pub max_size: Option<f64>,
    /// When improving a mesh, changes only the cells under this quality and those near them.
    #[schemars(title = "Only below quality", extend("exclusiveMinimum" = 0), range(max = 1))]
    pub only_below: Option<f64>,
    /// Whether vertices may be inserted and removed. The default is true.
    pub insert: bool,
    /// Whether edges and faces may be swapped. The default is true.
    pub swap: bool,
    /// Whether vertices may move. The default is true.
    pub r#move: bool,
}

impl Default for LimitOptions {
    fn default() -> Self {
        Self { min_size: None, max_size: None, only_below: None, insert: true, swap: true, r#move: true }
    }
}

impl LimitOptions {
    pub(crate) fn check(&self) -> Result<()> {
        require_size_range(self.min_size, self.max_size)?;
        let problem = "works only with `improve`, which takes no size or metric";
        self.only_below.map_or(Ok(()), |_| Err(Error::option("onlyBelow", problem)))
    }
}
