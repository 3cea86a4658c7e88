//! From a mesh to its [`Geometry`].

use super::allowance::{allowances, gaps, is_held};
use super::bending::Slopes;
use super::curves::{Curves, Segment};
use super::exact::Exact;
use super::reference::{Limit, Reference};
use super::setting::Setting;
use super::surfaces::Surfaces;
use super::{Bend, Curvature, FIXED, FREE, Feature, Geometry, GeometryOptions, Point, Ridges, Tolerance};
use crate::mesh::topology::{FacetTree, Incidence, facet_normal};
use crate::{Mesh, Result};
use std::sync::Arc;

/// The middle of a curved triangle is this much further from the flat one than the middles of its sides.
const DOME: f64 = 4.0 / 3.0;

/// The smooth shape through a setting's facets.
struct Rebuilt<'a> {
    setting: &'a Setting<'a>,
    curves: Curves<'a>,
    /// In 3D, the patches and the slopes of their facets' sides.
    surfaces: Option<(Surfaces, Vec<Slopes>)>,
    is_corner: Vec<bool>,
    /// How far the shape is from each facet.
    sags: Vec<f64>,
}

impl<'a> Rebuilt<'a> {
    fn new(setting: &'a Setting<'a>, mut surfaces: Option<Surfaces>) -> Self {
        let (facets, mut is_corner) = (0..setting.mesh.facet_count(), vec![false; setting.points.len()]);
        setting.mesh.corners.iter().for_each(|&vertex| is_corner[vertex as usize] = true);
        let segments = match &mut surfaces {
            Some(surfaces) => {
                surfaces.fit(setting, &mut is_corner);
                surfaces.segments(setting)
            }
            None => facets.clone().map(|facet| Segment::of_facet(setting, facet)).collect(),
        };
        let curves = Curves::new(setting, segments, &is_corner);
        let surfaces = surfaces.map(|surfaces| {
            let slopes = surfaces.slopes(setting, &curves.slopes);
            (surfaces, slopes)
        });
        let sag = |facet| match &surfaces {
            Some((surfaces, slopes)) => surfaces.sag(setting, slopes, facet),
            None => curves.sag(facet),
        };
        Self { sags: facets.map(sag).collect(), setting, curves, surfaces, is_corner }
    }

    /// That of the curved facets beside each segment. The thickness of a flat plate does not bind its rim.
    fn segment_allowances(&self, allowances: &[f64]) -> Vec<f64> {
        let of_facet = |&facet: &usize| {
            if self.sags[facet] > 0.0 { allowances[facet] } else { self.setting.bodies.tolerance(facet) }
        };
        let least = |segment: &Segment| segment.facets.iter().map(of_facet).fold(f64::INFINITY, f64::min);
        self.curves.segments.iter().map(least).collect()
    }

    /// What is `required` all over does not change, and so asks for no sizes.
    fn bends(&self, allowances: &[f64], required: &[bool]) -> Vec<Bend> {
        let (mut bends, is_free) = (Vec::new(), |vertices: &[u32]| vertices.iter().any(|&at| !required[at as usize]));
        let segments = self.segment_allowances(allowances).into_iter().enumerate();
        for (segment, allowance) in segments.filter(|entry| is_free(&self.curves.segments[entry.0].vertices)) {
            let ([start, end], [near, far]) = (self.curves.ends(segment), self.curves.curvatures(segment));
            let detail = self.curves.segments[segment].facets.first().map_or(0.0, |&facet| self.setting.detail(facet));
            bends.push(Bend { width: 2, corners: [start, end, end], curvatures: [near, far, far], allowance, detail });
        }
        if let Some((surfaces, slopes)) = &self.surfaces {
            bends.extend(
                (0..allowances.len())
                    .filter(|&facet| self.sags[facet] > 0.0 && is_free(self.setting.vertices(facet)))
                    .map(|facet| Bend {
                        width: 3,
                        corners: self.setting.corners(facet),
                        curvatures: surfaces.curvatures(self.setting, slopes, facet),
                        allowance: allowances[facet],
                        detail: self.setting.detail(facet),
                    }),
            );
        }
        bends.retain(|bend| bend.curvatures.iter().any(|curvature: &Curvature| curvature.values != [0.0; 2]));
        bends
    }

    /// The features, that of each facet, and the ridges.
    fn features(&self, allowances: &[f64]) -> (Vec<Feature>, Vec<u32>, Ridges) {
        let (mut features, of_segments) = self.curves.features(&self.segment_allowances(allowances));
        let Some((surfaces, slopes)) = &self.surfaces else { return (features, of_segments, Vec::new()) };
        let of_facets = surfaces.of_facets.iter().map(|patch| patch + features.len() as u32).collect();
        features.extend(surfaces.features(self.setting, slopes, allowances));
        (features, of_facets, self.curves.segments.iter().map(|segment| segment.vertices).zip(of_segments).collect())
    }

    fn into_geometry(self, allowances: &[f64], bends: Vec<Bend>, facets: FacetTree, given: Given) -> Geometry {
        let (setting, mesh) = (self.setting, self.setting.mesh);
        let (features, facet_features, ridges) = self.features(allowances);
        let (mut vertex_features, mut is_exact) =
            (vec![FREE; mesh.vertex_count()], vec![!setting.is_faceted; features.len()]);
        let on_facets = mesh.facets.chunks_exact(mesh.dimension).zip(facet_features.iter().copied());
        for (vertices, number) in on_facets.chain(ridges.iter().map(|ridge| (&ridge.0[..], ridge.1))) {
            let feature = &features[number as usize];
            let is_on = |point: Point| {
                (feature.project(point, Point::ZERO).point - point).norm() <= setting.precision.arithmetic
            };
            vertices.iter().for_each(|&vertex| vertex_features[vertex as usize] = number);
            is_exact[number as usize] &= feature.is_flat() && vertices.iter().all(|&at| is_on(mesh.point_in_space(at)));
        }
        let (mut listed_corners, mut is_corner) = (mesh.corners.clone(), self.is_corner);
        for &(vertex, listed) in &self.curves.corners {
            is_corner[vertex as usize] = true;
            listed_corners.extend(listed.then_some(vertex));
        }
        for vertex in (0..mesh.vertex_count()).filter(|&vertex| is_corner[vertex] || given.required[vertex]) {
            vertex_features[vertex] = FIXED;
        }

        let mut swells = Vec::from_iter(self.sags.iter().map(|sag| DOME * sag));
        for (index, segment) in self.curves.segments.iter().enumerate() {
            segment.facets.iter().for_each(|&facet| swells[facet] = swells[facet].max(self.curves.sag(index)));
        }
        let mut is_shaped = vec![false; mesh.vertex_count()];
        let shaped = (0..mesh.facet_count()).filter(|&facet| setting.shape(facet).is_some());
        shaped.flat_map(|facet| setting.vertices(facet)).for_each(|&vertex| is_shaped[vertex as usize] = true);
        let limit = |(facet, swell): (usize, f64)| {
            let is_ruled = setting.vertices(facet).iter().any(|&vertex| is_shaped[vertex as usize]);
            let tolerance = if is_ruled { f64::INFINITY } else { setting.bodies.tolerance(facet) };
            Limit { tolerance, swell: if setting.is_faceted { 0.0 } else { swell }, detail: setting.detail(facet) }
        };
        let limits = swells.into_iter().enumerate().map(limit).collect();
        let has_contacts = !setting.is_faceted && given.touches;
        let mut reference = Reference::new(mesh, facets, limits, has_contacts);
        reference.trust(mesh, &facet_features, &ridges, is_exact);
        let (features, reference, bends) = (features.into(), Arc::new(reference), bends.into());
        let snapped = given.snapped;
        Geometry { features, vertex_features, facet_features, ridges, listed_corners, snapped, bends, reference }
    }
}

/// What is known before the shape is settled.
struct Given {
    /// Whether each vertex is part of something required.
    required: Vec<bool>,
    snapped: Vec<(u32, Point)>,
    /// Whether some walls touch.
    touches: bool,
}

fn required_vertices(mesh: &Mesh) -> Vec<bool> {
    let mut marks = locked_vertices(mesh);
    mesh.required.vertices.iter().for_each(|&vertex| marks[vertex as usize] = true);
    marks
}

/// Marks the vertices of the required edges, facets and cells.
fn locked_vertices(mesh: &Mesh) -> Vec<bool> {
    let (required, mut marks) = (&mesh.required, vec![false; mesh.vertex_count()]);
    for (indices, simplices, width) in [
        (&required.edges, &mesh.edges, 2),
        (&required.facets, &mesh.facets, mesh.dimension),
        (&required.cells, &mesh.cells, mesh.dimension + 1),
    ] {
        let vertices = indices.iter().flat_map(|&index| &simplices[index as usize * width..][..width]);
        vertices.for_each(|&vertex| marks[vertex as usize] = true);
    }
    marks
}

impl Geometry {
    /// The mesh and its `balls` must come from `check::prepare`. With no `tolerance`, each body has its default.
    pub fn new(mesh: &Mesh, balls: &Incidence, options: &GeometryOptions, tolerance: Option<f64>) -> Result<Self> {
        let is_outer = |facet| balls.having(facet, &mesh.cells, mesh.dimension + 1).nth(1).is_none();
        Self::of_facets(mesh, mesh.facets.chunks_exact(mesh.dimension).map(is_outer).collect(), options, tolerance)
    }

    /// Needs no cells. `outer` tells which facets are on the outer boundary; those must face out.
    pub fn of_facets(mesh: &Mesh, outer: Vec<bool>, options: &GeometryOptions, tolerance: Option<f64>) -> Result<Self> {
        Self::build(Setting::new(mesh, outer, false, options, tolerance.into())?)
    }

    /// The geometry of an oriented surface, which stays within the tolerance of its facets. Their vertices may be off by
    /// `error`, besides the rounding that their numbers show.
    pub fn of_surface(mesh: &Mesh, options: &GeometryOptions, tolerance: Tolerance, error: f64) -> Result<Self> {
        let mut setting = Setting::new(mesh, vec![true; mesh.facet_count()], true, options, tolerance)?;
        setting.precision.coarsen(error);
        Self::build(setting)
    }

    fn build(mut setting: Setting) -> Result<Self> {
        let (mesh, required) = (setting.mesh, required_vertices(setting.mesh));
        let (facets, patches) =
            (FacetTree::of_mesh(mesh), |at: &Setting| (mesh.dimension == 3).then(|| Surfaces::new(at)));
        let surfaces = patches(&setting);
        let is_shaped = Vec::from_iter((0..mesh.facet_count()).map(|facet| setting.shape(facet).is_some()));
        // In 2D a neighbour with no shape is taken as straight, so that a vertex that it shares only slides along it.
        let plane = |facet: usize| match (&surfaces, facets.corners(facet as u32)) {
            (Some(surfaces), _) => surfaces.plane(facet).cloned(),
            (None, ends) => {
                (!is_shaped[facet]).then(|| Exact::Plane { origin: ends[0], normal: facet_normal(ends).unit() })
            }
        };
        let snapped = setting.snap(&required, &plane)?;

        let free = Rebuilt::new(&setting, surfaces);
        let is_bent = free.sags.iter().any(|sag| *sag > setting.precision.arithmetic);
        let gaps = if is_bent { gaps(&setting, &facets, &free.sags) } else { vec![f64::INFINITY; facets.count()] };
        // Only a boundary that bends has its gaps measured.
        let is_contact = |(facet, gap): (usize, &f64)| *gap <= setting.precision.at(setting.corners(facet)[0]);
        let given = Given { snapped, required, touches: !is_bent || gaps.iter().enumerate().any(is_contact) };
        let allowances = allowances(&setting, &free.sags, &gaps);
        let held = Vec::from_iter((0..gaps.len()).map(|facet| is_held(&setting, facet, free.sags[facet], gaps[facet])));
        // Held facets keep the sizes of their curvature, so that the cells round them are fair.
        let bends = free.bends(&allowances, &locked_vertices(mesh));
        if !held.contains(&true) {
            return Ok(free.into_geometry(&allowances, bends, facets, given));
        }
        drop(free);
        setting.held = held;
        Ok(Rebuilt::new(&setting, patches(&setting)).into_geometry(&allowances, bends, facets, given))
    }
}
