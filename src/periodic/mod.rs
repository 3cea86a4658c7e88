//! Pairing the periodic sides of a mesh. Remeshing, adaptation and relocation keep the pairs that a mesh has.

mod fit;

use crate::check::{arrays, repair};
use crate::geometry::describe_place;
use crate::linalg::Vector;
use crate::mesh::{Motion, PeriodicPair, Tag};
use crate::{Error, ErrorCode, Mesh, Result, Warning};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const OPTION: &str = "periodic";

/// Two sides that are to match facet for facet. Unless a translation or an angle is given, it is found from the sides.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(extend("required" = ["tags"]))]
pub struct PeriodicSides {
    /// The facet tags of the two sides, or their names.
    #[schemars(length(min = 2, max = 2))]
    pub tags: Vec<Tag>,
    /// The vector from the first side to the second, after any rotation.
    #[schemars(length(min = 2, max = 3))]
    pub translation: Option<Vec<f64>>,
    /// The rotation from the first side to the second, in degrees, counter-clockwise about the axis.
    pub angle: Option<f64>,
    /// In 3D, the direction of the axis of rotation. The default is z.
    #[schemars(length(min = 3, max = 3))]
    pub axis: Option<Vec<f64>>,
    /// A point on that axis. The default is the origin.
    #[schemars(length(min = 2, max = 3))]
    pub centre: Option<Vec<f64>>,
}

impl PeriodicSides {
    /// The sides with these tags, whose motion is to be found.
    pub fn new(first: i32, second: i32) -> Self {
        Self { tags: vec![Tag::Number(first), Tag::Number(second)], ..Self::default() }
    }

    /// The motion, if it is given.
    fn motion(&self, dimension: usize) -> Result<Option<Motion>> {
        let vector = |name: &str, values: &Option<Vec<f64>>, usual: Vector<3>| match values {
            None => Ok(usual),
            Some(values) if values.len() == dimension && values.iter().all(|value| value.is_finite()) => {
                Ok(Vector(std::array::from_fn(|axis| values.get(axis).copied().unwrap_or(0.0))))
            }
            Some(_) => Err(Error::option(OPTION, format!("needs {dimension} finite numbers as `{name}`"))),
        };
        if self.angle.is_none() && (self.axis.is_some() || self.centre.is_some()) {
            return Err(Error::option(OPTION, "has an `axis` or a `centre`, but no `angle`"));
        }
        let (axis, angle) = (vector("axis", &self.axis, Vector::axis(2))?.unit(), self.angle.unwrap_or(0.0));
        if axis == Vector::ZERO || !angle.is_finite() || dimension == 2 && self.axis.is_some() {
            return Err(Error::option(OPTION, "needs a finite `angle`, and an `axis` only in 3D, which is not zero"));
        }
        let (mut motion, centre) = (fit::rotation(axis, angle), vector("centre", &self.centre, Vector::ZERO)?);
        motion.shift = centre - motion.turn(centre) + vector("translation", &self.translation, Vector::ZERO)?;
        Ok((self.angle.is_some() || self.translation.is_some()).then_some(motion))
    }

    /// The mesh's boundary facets must face out.
    fn pair(&self, mesh: &Mesh) -> Result<PeriodicPair> {
        let Ok(tags) = <[i32; 2]>::try_from(mesh.find_facet_tags(&self.tags, OPTION)?) else {
            return Err(Error::option(OPTION, "needs two `tags`, each of one side, as in { tags: [1, 2] }"));
        };
        let is_shared = tags[0] == tags[1];
        let motions = match self.motion(mesh.dimension)? {
            Some(motion) => vec![motion],
            None if is_shared => {
                return Err(Error::option(
                    OPTION,
                    "has one tag for both sides, and so needs a `translation` or `angle`",
                ));
            }
            None => fit::motions(mesh, tags),
        };
        let pair = |motion| PeriodicPair::new(tags, motion, &[0, 1, 2][..mesh.dimension], is_shared);
        let mut tried = motions.iter().map(pair).map(|pair| (mesh.compare_sides(&pair), pair));
        if let Some((_, pair)) = tried.clone().find(|(found, _)| found.is_whole()) {
            return Ok(pair);
        }
        // The likeliest motion shows best where the sides differ.
        Err(mismatch(mesh, tags, tried.next().and_then(|(found, _)| found.fault)))
    }
}

fn mismatch(mesh: &Mesh, [first, second]: [i32; 2], place: Option<Vector<3>>) -> Error {
    let blocks = mesh.elements(mesh.dimension - 1);
    let count = |tag: i32| blocks.iter().flat_map(|block| block.tags).filter(|own| **own == tag).count();
    let place = place.map(|place| place.0[..mesh.dimension].to_vec());
    let fault = match &place {
        Some(place) => format!("the facet at {} has no twin", describe_place(place)),
        None => "no facet has a twin".into(),
    };
    let message = format!(
        "The periodic sides {first} and {second} do not match: {fault}. They have {} and {} facets. Mesh them alike, so \
         that a translation or rotation lays each facet of one on a facet of the other; or free them with `periodic: []` \
         (--periodic off).",
        count(first),
        count(second)
    );
    let error = Error::new(ErrorCode::InvalidMesh, message).in_option(OPTION);
    place.into_iter().fold(error, |error, place| error.at_point(&place))
}

impl Mesh {
    /// The mesh with these sides paired, besides those that it pairs already. Sides that do not match are refused.
    ///
    /// ```
    /// use meshwright::mesh::{GridOptions, rectangle};
    /// use meshwright::periodic::PeriodicSides;
    ///
    /// let channel = rectangle(&GridOptions::default())?.with_periodic(&[PeriodicSides::new(1, 2)])?;
    /// assert_eq!(channel.periodic[0].translation, [1.0, 0.0]);
    /// # Ok::<(), meshwright::Error>(())
    /// ```
    pub fn with_periodic(mut self, sides: &[PeriodicSides]) -> Result<Self> {
        arrays(&self)?;
        if self.top_dimension() < self.dimension {
            let message = "Only a mesh with cells can have `periodic` sides. Fill it with `generate` first.";
            return Err(Error::new(ErrorCode::Unsupported, message).in_option(OPTION));
        }
        let repaired = repair(&self)?.0;
        for sides in sides {
            let pair @ PeriodicPair { tags: [first, second], .. } = sides.pair(&repaired)?;
            self.periodic.retain(|own| own.partial || own.tags != [first, second] && own.tags != [second, first]);
            self.periodic.push(pair);
        }
        Ok(self)
    }

    /// The mesh with the motions of its pairs found again, where it has been scaled or moved since they were made.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub(crate) fn refitted(mut self) -> Self {
        let is_stale = |pair: &PeriodicPair| !pair.partial && self.compare_sides(pair).vertices.is_empty();
        let is_due = !self.periodic.is_empty() && arrays(&self).is_ok() && self.periodic.iter().any(is_stale);
        if let Some(Ok((repaired, _))) = is_due.then(|| repair(&self)) {
            for pair in self.periodic.iter_mut().filter(|pair| !pair.partial) {
                *pair = PeriodicSides::new(pair.tags[0], pair.tags[1]).pair(&repaired).unwrap_or(pair.clone());
            }
        }
        self
    }

    /// The part of a mesh that is remeshed may have nothing of a pair.
    fn has_sides(&self, pair: &PeriodicPair) -> bool {
        let blocks = self.elements(self.dimension - 1);
        blocks.iter().any(|block| (0..block.count()).any(|facet| pair.tags.contains(&block.tag(facet))))
    }

    /// Refuses a mesh whose paired sides do not match. All its boundary facets must be listed.
    pub(crate) fn check_periodic(&self) -> Result<()> {
        self.periodic.iter().filter(|pair| self.has_sides(pair)).try_for_each(|pair| {
            let found = self.compare_sides(pair);
            if found.is_whole() { Ok(()) } else { Err(mismatch(self, pair.tags, found.fault)) }
        })
    }

    /// For a job's result: drops the pairs whose sides no longer match, and warns of the first.
    pub(crate) fn drop_broken_pairs(&mut self, remedy: &str) -> Option<Warning> {
        let (mut pairs, mut warning) = (std::mem::take(&mut self.periodic), None);
        pairs.retain(|pair| {
            let (found, [first, second]) = (self.compare_sides(pair), pair.tags);
            let is_kept = found.is_whole() || !self.has_sides(pair);
            if !is_kept && warning.is_none() {
                let message =
                    format!("The periodic sides {first} and {second} no longer match, and are not paired. {remedy}");
                let lost = Warning::new("PERIODIC_LOST", message);
                warning = Some(found.fault.iter().fold(lost, |lost, at| lost.at_point(&at.0[..self.dimension])));
            }
            is_kept
        });
        self.periodic = pairs;
        warning
    }
}
