//! A result's boundary measured against the input's: the distance both ways, crossings, and the regions' volumes.

use super::Point;
use super::distance::{Gauge, Sample};
use super::reference::{Limit, Reference};
use crate::mesh::topology::FacetTree;
use crate::parallel::join;
use crate::{Error, ErrorCode, Warning};
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeMap;

/// How far the boundary of a result is from that of its input. Inner interfaces count as boundary.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BoundaryStats {
    /// The largest distance from a point of either boundary to the other.
    pub distance: f64,
    /// The point that has it. There is none if the boundaries are the same but for rounding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<Vec<f64>>,
    /// The tolerance at that place, unless there is no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// The regions, by rising tag.
    pub regions: Vec<RegionVolume>,
}

/// The volume of a region, or in 2D its area, in the input and in the result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct RegionVolume {
    /// The tag of its cells.
    pub tag: i32,
    /// In the input.
    pub before: f64,
    /// In the result.
    pub after: f64,
    /// The difference, as a share of `before`.
    pub change: f64,
}

/// A point of one boundary, and its distance from the other.
#[derive(Clone, Copy)]
pub(crate) struct Deviation {
    pub point: Point,
    pub distance: f64,
    /// The result's facet there.
    pub facet: u32,
    limit: Limit,
}

impl Deviation {
    /// The distance as a share of the tolerance.
    pub fn excess(&self) -> f64 {
        self.distance / self.limit.tolerance
    }
}

pub(crate) struct Verdict {
    dimension: usize,
    farthest: Option<Deviation>,
    /// Those above the tolerance.
    excesses: Vec<Deviation>,
    /// The result's facets that pass through each other.
    pub crossings: Vec<[u32; 2]>,
    crossing_place: Point,
    volumes: BTreeMap<i32, f64>,
}

/// A point as messages give it.
pub(crate) fn describe_place(point: &[f64]) -> String {
    let coordinates = Vec::from_iter(point.iter().map(|&value| format!("{:?}", value as f32)));
    format!("({})", coordinates.join(", "))
}

impl Verdict {
    /// For a result that cannot have strayed.
    pub fn exact(reference: &Reference) -> Self {
        Self {
            dimension: reference.facets.corners(0).len(),
            farthest: None,
            excesses: Vec::new(),
            crossings: Vec::new(),
            crossing_place: Point::ZERO,
            volumes: reference.volumes.clone(),
        }
    }

    /// Measures the `suspects` among the result's facets, and the reference's own.
    pub fn new(reference: &Reference, result: &FacetTree, suspects: &[bool]) -> Self {
        let (limits, extent) = (&reference.limits, result.bounds());
        let noise = 1e-13 * (extent.diagonal() + extent.low.norm());
        let measure = |from, to, suspects, facets: fn(&Sample) -> [u32; 2]| {
            let limit_of = |sample: &Sample| limits[facets(sample)[0] as usize];
            let samples = Gauge { from, to, limit: &|sample| limit_of(sample).tolerance, noise }.farthest(suspects);
            let deviation = |at: &Sample| Deviation {
                point: at.point,
                distance: at.foot.distance,
                facet: facets(at)[1],
                limit: limit_of(at),
            };
            Vec::from_iter(samples.iter().map(deviation))
        };
        let ((mut all, back), crossings) = join(
            || {
                join(
                    || measure(result, &reference.facets, suspects, |at| [at.foot.facet, at.facet]),
                    || measure(&reference.facets, result, &reference.suspects, |at| [at.facet, at.foot.facet]),
                )
            },
            || {
                result.crossings(
                    &|facet| suspects[facet as usize],
                    if reference.has_contacts { reference.slack } else { noise },
                )
            },
        );
        all.extend(back);
        let farthest = all.iter().copied().max_by(|a, b| a.distance.total_cmp(&b.distance));
        all.retain(|at| at.distance > at.limit.tolerance);
        let crossing_place = crossings.first().map_or(Point::ZERO, |pair| result.corners(pair[0])[0]);
        Self { farthest, excesses: all, crossings, crossing_place, ..Self::exact(reference) }
    }

    /// Takes these for the input's volumes. With `is_rebuilt`, the input's facets set no limit.
    pub fn rebase(&mut self, volumes: BTreeMap<i32, f64>, is_rebuilt: bool) {
        self.volumes = volumes;
        self.excesses.retain(|_| !is_rebuilt);
    }

    /// The places that are further from the input than the smooth shape explains, so that finer facets would help.
    pub fn strays(&self) -> impl Iterator<Item = &Deviation> {
        self.excesses.iter().filter(|at| at.distance > at.limit.tolerance + at.limit.swell)
    }

    /// The error for a result whose facets cross. `remedy` is a sentence.
    pub fn refuse_crossing(&self, remedy: &str) -> crate::Result<()> {
        if self.crossings.is_empty() {
            return Ok(());
        }
        let place = describe_place(&self.crossing_place.0[..self.dimension]);
        let message = format!("The job would make two walls cross near {place}, where they nearly touch. {remedy}");
        Err(Error::new(ErrorCode::Unsupported, message).at_point(&self.crossing_place.0[..self.dimension]))
    }

    /// `volumes` are those of the result's regions.
    pub fn stats(&self, volumes: &BTreeMap<i32, f64>) -> BoundaryStats {
        let region = |(&tag, &before): (&i32, &f64)| {
            let after = volumes.get(&tag).copied().unwrap_or(0.0);
            RegionVolume { tag, before, after, change: if before == 0.0 { 0.0 } else { after / before - 1.0 } }
        };
        BoundaryStats {
            distance: self.farthest.map_or(0.0, |at| at.distance),
            place: self.farthest.map(|at| at.point.0[..self.dimension].to_vec()),
            tolerance: self.farthest.map(|at| at.limit.tolerance).filter(|tolerance| tolerance.is_finite()),
            regions: self.volumes.iter().map(region).collect(),
        }
    }

    /// Names the place that is furthest above its tolerance. `remedy` is for what the smooth shape does not explain.
    pub fn warning(&self, remedy: &str) -> Option<Warning> {
        let Deviation { point, distance, limit, .. } =
            self.excesses.iter().max_by(|a, b| a.excess().total_cmp(&b.excess()))?;
        let advice = if *distance <= limit.tolerance + limit.swell {
            "The input's facets are coarse there, and the result follows the smooth shape through their vertices. To keep \
             them flat, lower `geometry.ridgeAngle`; if you know the shape, give it in `geometry.shapes`."
        } else {
            remedy
        };
        let message = format!(
            "The boundary is {distance:.3e} from the input's near {}, above the tolerance of {:.3e} there. {advice}",
            describe_place(&point.0[..self.dimension]),
            limit.tolerance
        );
        Some(Warning::new("BOUNDARY_MOVED", message).at_point(&point.0[..self.dimension]))
    }
}
