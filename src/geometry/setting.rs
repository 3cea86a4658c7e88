//! The facets from which a geometry is rebuilt, and what the caller has said about them.

use super::bodies::{Bodies, Tolerance};
use super::exact::{Exact, OPTION, meeting_point};
use super::precision::Precision;
use super::{GeometryOptions, Interface, Point, TagTolerance};
use crate::mesh::topology::{Incidence, facet_corners, facet_normal};
use crate::{Error, Mesh, Result};

/// A ridge angle under this many degrees asks for every edge that has it, even a crinkle.
const LITERAL_ANGLE: f64 = 25.0;
/// A ridge is listed in the result unless it is this many degrees sharper than the usual ridge angle.
const MARGIN: f64 = 15.0;
/// A vertex is further from its exact shape than this share of its edges only by mistake.
const FARTHEST: f64 = 0.25;

pub(super) struct Setting<'a> {
    pub mesh: &'a Mesh,
    pub points: Vec<Point>,
    /// Whether each facet is on the outer boundary.
    pub outer: Vec<bool>,
    /// Whether each facet is to stay flat, because another wall leaves it no room to bend.
    pub held: Vec<bool>,
    /// Whether the facets are the shape itself, as in a surface file, and not samples of a smooth one.
    pub is_faceted: bool,
    pub precision: Precision,
    pub bodies: Bodies,
    ridge_angle: f64,
    shapes: Vec<(i32, Exact)>,
    /// The tags of facets that formulas have cut. Those are of all shapes, so their angles tell nothing of ridges.
    interfaces: Vec<i32>,
    sharp_cosine: f64,
    faint_cosine: f64,
}

/// Corners of triangles are numbered `3 * facet + 0, 1 or 2`. A side has the number of the corner at which it starts.
pub(crate) fn following(corner: usize) -> usize {
    if corner % 3 == 2 { corner - 2 } else { corner + 1 }
}

impl<'a> Setting<'a> {
    pub fn new(
        mesh: &'a Mesh,
        outer: Vec<bool>,
        is_faceted: bool,
        options: &GeometryOptions,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let angle = options.ridge_angle;
        if !(0.0..=180.0).contains(&angle) {
            return Err(Error::option("geometry.ridgeAngle", format!("must be from 0 to 180 degrees, not {angle}")));
        }
        let points = Vec::from_iter((0..mesh.vertex_count() as u32).map(|vertex| mesh.point_in_space(vertex)));
        let (precision, bounds) = Precision::of(&mesh.facets, &|vertex| points[vertex as usize]);
        let mut shapes: Vec<(i32, Exact)> = Vec::new();
        for tagged in &options.shapes {
            let tag = tagged.tag;
            if !mesh.facet_tags.contains(&tag) {
                return Err(Error::option(OPTION, format!("names the tag {tag}, which no facet of the mesh has")));
            }
            if shapes.iter().any(|earlier| earlier.0 == tag) {
                return Err(Error::option(OPTION, format!("gives the tag {tag} more than one shape")));
            }
            shapes.push((tag, Exact::new(&tagged.shape, mesh.dimension, bounds.diagonal())?));
        }
        for Interface { tag, level } in &options.interfaces {
            shapes.extend(level.iter().map(|(formula, value, time)| {
                (*tag, Exact::implicit(formula.clone().into(), [*value, *time], mesh.dimension, bounds.diagonal()))
            }));
        }
        let mut by_tag = Vec::new();
        for TagTolerance { tag, tolerance } in &options.tolerance_on {
            let name = "geometry.toleranceOn";
            if *tolerance <= 0.0 || tolerance.is_nan() {
                return Err(Error::option(name, format!("must have positive lengths, not {tolerance}")));
            }
            by_tag.extend(
                mesh.find_facet_tags(std::slice::from_ref(tag), name)?.into_iter().map(|tag| (tag, *tolerance)),
            );
        }
        Ok(Self {
            precision,
            bodies: Bodies::new(mesh, &outer, (!is_faceted).then_some(&bounds), tolerance, &by_tag),
            held: vec![false; outer.len()],
            ridge_angle: angle,
            interfaces: options.interfaces.iter().filter(|at| at.level.is_some()).map(|at| at.tag).collect(),
            sharp_cosine: libm::cos(angle.to_radians()) + 1e-9,
            faint_cosine: libm::cos((angle.max(45.0) + MARGIN).min(180.0).to_radians()),
            mesh,
            points,
            outer,
            is_faceted,
            shapes,
        })
    }

    /// The place of an entry of the mesh's facets.
    pub fn corner(&self, corner: usize) -> Point {
        self.points[self.mesh.facets[corner] as usize]
    }

    pub fn vertices(&self, facet: usize) -> &'a [u32] {
        &self.mesh.facets[facet * self.mesh.dimension..][..self.mesh.dimension]
    }

    pub fn corners(&self, facet: usize) -> [Point; 3] {
        facet_corners(self.vertices(facet), |vertex| self.points[vertex as usize])
    }

    /// A facet's normal, as long as the facet is large.
    pub fn area(&self, facet: usize) -> Point {
        facet_normal(&self.corners(facet)[..self.mesh.dimension])
    }

    /// A side of a triangle, from its start to its end.
    pub fn side(&self, side: usize) -> Point {
        self.corner(following(side)) - self.corner(side)
    }

    /// Whether a turn with this cosine makes a ridge or corner.
    pub fn is_sharp(&self, cosine: f64) -> bool {
        cosine <= self.sharp_cosine
    }

    /// Whether the caller wants every sharp edge kept, whatever else it may be.
    pub fn is_literal(&self) -> bool {
        self.ridge_angle < LITERAL_ANGLE
    }

    /// Whether a ridge or corner with this cosine might pass for smooth in another mesh of the domain.
    pub fn is_faint(&self, cosine: f64) -> bool {
        cosine > self.faint_cosine
    }

    pub fn shape(&self, facet: usize) -> Option<&Exact> {
        self.shapes.iter().find(|shape| shape.0 == self.mesh.facet_tags[facet]).map(|shape| &shape.1)
    }

    pub fn is_smooth(&self, facet: usize) -> bool {
        self.shape(facet).is_some_and(Exact::is_smooth) || self.interfaces.contains(&self.mesh.facet_tags[facet])
    }

    /// How far the rebuilt shape may be from a facet.
    pub fn envelope(&self, facet: usize) -> f64 {
        let is_bound = self.is_faceted && self.shape(facet).is_none();
        if is_bound { self.bodies.tolerance(facet).min(self.bodies.default_tolerance(facet)) } else { f64::INFINITY }
    }

    /// The size under which detail at a facet may be removed.
    pub fn detail(&self, facet: usize) -> f64 {
        Some(self.envelope(facet)).filter(|envelope| envelope.is_finite() && self.ridge_angle > 0.0).unwrap_or(0.0)
    }

    /// Whether two facets may belong to one feature.
    pub fn are_alike(&self, first: usize, second: usize) -> bool {
        self.mesh.facet_tags[first] == self.mesh.facet_tags[second] && self.outer[first] == self.outer[second]
    }

    /// Puts vertices on their exact shapes, and returns those that moved. `plane` is that of a facet in a flat patch.
    pub fn snap(&mut self, required: &[bool], plane: &dyn Fn(usize) -> Option<Exact>) -> Result<Vec<(u32, Point)>> {
        let (mesh, mut snapped) = (self.mesh, Vec::new());
        if self.shapes.is_empty() {
            return Ok(snapped);
        }
        let facets_at = Incidence::new(self.points.len(), &mesh.facets, mesh.dimension);
        for (vertex, &point) in self.points.iter().enumerate().filter(|(vertex, _)| !required[*vertex]) {
            let facets = facets_at.of(vertex as u32).iter().map(|&facet| facet as usize);
            let Some(shaped) = facets.clone().find(|&facet| self.shape(facet).is_some()) else { continue };
            let exact = facets.clone().filter_map(|facet| self.shape(facet).cloned());
            let target = meeting_point(&exact.chain(facets.clone().filter_map(plane)).collect::<Vec<_>>(), point);
            let others = facets.flat_map(|facet| self.corners(facet));
            let reach = others.map(|other| (other - point).norm()).fold(0.0, f64::max);
            let distance = (target - point).norm();
            if distance > FARTHEST * reach || distance.is_nan() {
                let tag = mesh.facet_tags[shaped];
                let problem = format!("does not fit the tag {tag}: vertex {vertex} is {distance:.3e} from its shape");
                return Err(Error::option(OPTION, problem).at_vertex(vertex));
            }
            if distance > self.precision.arithmetic {
                snapped.push((vertex as u32, target));
            }
        }
        snapped.iter().for_each(|&(vertex, target)| self.points[vertex as usize] = target);
        Ok(snapped)
    }
}
