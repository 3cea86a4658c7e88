//! What a caller says about a level set.

use crate::expr::FieldSource;
use crate::mesh::Tag;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A scalar field, and what to make of the places where it has a value.
#[derive(Clone)]
#[non_exhaustive]
pub struct LevelSet<'a> {
    /// The field. It is under the value inside.
    pub field: FieldSource<'a>,
    /// The value, and the tags.
    pub options: LevelSetOptions,
}

impl<'a> LevelSet<'a> {
    /// The zero set of a field, with the default tags.
    pub fn new(field: FieldSource<'a>) -> Self {
        Self { field, options: LevelSetOptions::default() }
    }
}

/// What a level set makes of the mesh. Inside is where its field is under the value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "LevelSetControls")]
pub struct LevelSetOptions {
    /// The field's value on the interface.
    pub value: f64,
    /// The only side to keep. By default both stay.
    #[schemars(title = "Keep only")]
    pub keep: Option<LevelSide>,
    /// Pieces of either side with less volume than this, or in 2D and on a surface less area, join the other side.
    #[schemars(title = "Least volume", range(min = 0))]
    pub min_volume: Option<f64>,
    /// The region tag of all that is inside. By default each region gets a new one.
    #[schemars(title = "Tag inside")]
    pub inside: Option<i32>,
    /// The region tag of all that is outside. By default each region keeps its own.
    #[schemars(title = "Tag outside")]
    pub outside: Option<i32>,
    /// The facet tag of the interface; on a surface, its edge tag. The default is a new one. An earlier interface with
    /// this tag is removed.
    #[schemars(title = "Tag of the interface")]
    pub interface: Option<i32>,
    /// The regions to cut, and what each becomes. By default all are cut.
    #[schemars(title = "Regions to cut")]
    pub regions: Option<Vec<RegionSplit>>,
}

/// A side of a level set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum LevelSide {
    /// Where the field is under the value.
    Inside,
    /// Where it is over the value.
    Outside,
}

/// A region to cut, and the tags of its two parts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[schemars(inline)]
pub struct RegionSplit {
    /// The region's tag, or its name. On a surface it is a facet tag.
    pub region: Tag,
    /// The tag of its part inside, in place of the level set's.
    pub inside: Option<i32>,
    /// The tag of its part outside, in place of the level set's.
    pub outside: Option<i32>,
}

impl RegionSplit {
    /// Cuts a region into parts with these tags.
    pub fn new(region: Tag, inside: i32, outside: i32) -> Self {
        Self { region, inside: Some(inside), outside: Some(outside) }
    }
}
