//! A mesh in motion: its vertices' roles, its adjacency, and the quality of its cells.

use super::layers::Layers;
use super::quality::{Gauge, Survey};
use crate::check::{Hybrid, Prepared, prepare_pieces};
use crate::geometry::{FIXED, FREE, Geometry, GeometryOptions};
use crate::linalg::{Tensor, Vector};
use crate::mesh::Tag;
use crate::mesh::topology::{Bounds, Incidence, simplex, z_order};
use crate::parallel::*;
use crate::{Mesh, Result, Warning};

/// What decides where a vertex goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Elasticity and smoothing do: along this feature, or anywhere if that is [`FREE`].
    Loose(u32),
    /// It stays.
    Held,
    /// This body does.
    Driven(u32),
}

impl Role {
    pub fn slides(self) -> bool {
        matches!(self, Self::Loose(feature) if feature != FREE)
    }
}

pub(super) struct Stage<const D: usize> {
    /// Of a hybrid mesh, the pieces.
    pub mesh: Mesh,
    pub hybrid: Option<Hybrid>,
    /// The mesh's positions once more.
    pub points: Vec<Vector<D>>,
    pub roles: Vec<Role>,
    pub balls: Incidence,
    /// The simplices at the corners of a hybrid mesh's elements, round each vertex.
    corner_balls: Incidence,
    pub facets_at: Incidence,
    pub edges_at: Incidence,
    pub geometry: Geometry,
    /// The facet tags of the sliding walls.
    pub slide: Vec<i32>,
    pub gauge: Gauge<D>,
    pub survey: Survey,
    /// The vertices along a space-filling curve, so that a run of them is a compact part of the mesh.
    pub order: Vec<u32>,
    /// The place of each vertex in `order`.
    pub ranks: Vec<u32>,
    /// For each cell, its quality when no swap last helped it, or zero.
    pub settled_cells: Vec<f32>,
    /// The sorted vertices of the last few bad cells that swaps removed.
    pub abandoned: Vec<[u32; 4]>,
    /// For each vertex, the worst quality round it when smoothing last had little to gain, or zero.
    pub settled_vertices: Vec<f32>,
}

/// The points of a cell; an unused slot is zero.
#[inline(always)]
pub(super) fn corners<const D: usize>(points: &[Vector<D>], cell: &[u32]) -> [Vector<D>; 4] {
    std::array::from_fn(|slot| if slot <= D { points[cell[slot] as usize] } else { Vector::ZERO })
}

/// Only the shapes of the sliding walls matter, and those of bodies do not even last.
pub(super) fn sliding_shapes(geometry: &GeometryOptions, slide: &[i32]) -> GeometryOptions {
    let mut geometry = geometry.clone();
    geometry.shapes.retain(|shape| slide.contains(&shape.tag));
    geometry
}

impl<const D: usize> Stage<D> {
    /// No vertex is driven yet. With no `metric`, quality is measured as it is.
    pub fn new(
        mesh: &Mesh,
        mut metric: Vec<Tensor<D>>,
        slide: &[Tag],
        geometry: &GeometryOptions,
    ) -> Result<(Self, Vec<Warning>)> {
        let (Prepared { mesh, balls, warnings, .. }, hybrid) = prepare_pieces::<D>(mesh)?;
        let mut mesh = mesh.into_owned();
        mesh.required.cells.sort_unstable();
        mesh.required.facets.sort_unstable();
        let slide = mesh.find_facet_tags(slide, "slide")?;
        let geometry = Geometry::new(&mesh, &balls, &sliding_shapes(geometry, &slide), None)?;
        let count = mesh.vertex_count();
        let facets_at = Incidence::new(count, &mesh.facets, D);
        let role = |(vertex, &feature): (u32, &u32)| {
            let facets = facets_at.of(vertex);
            let slides = |facet: &u32| slide.contains(&mesh.facet_tags[*facet as usize]);
            let is_loose = feature == FREE || (feature != FIXED && !facets.is_empty() && facets.iter().all(slides));
            if is_loose && !balls.of(vertex).is_empty() { Role::Loose(feature) } else { Role::Held }
        };
        let roles = (0..).zip(&geometry.vertex_features).map(role).collect();
        let points: Vec<_> = mesh.positions.chunks_exact(D).map(Vector::from_slice).collect();
        if let Some(hybrid) = hybrid.as_ref().filter(|_| !metric.is_empty()) {
            metric.resize(count, Tensor::ZERO);
            hybrid.centre(&mut metric);
        }
        let mut gauge = Gauge::new(metric);
        gauge.layers = hybrid.as_ref().map(|hybrid| Layers::of_elements(hybrid, &points));
        let mut stage = Self {
            survey: gauge.survey_at_rest(&mesh.cells, &points),
            corner_balls: Incidence::new(count, hybrid.as_ref().map_or(&[], |hybrid| &hybrid.corners), D + 1),
            edges_at: Incidence::new(count, &mesh.edges, 2),
            settled_cells: vec![0.0; mesh.cell_count()],
            settled_vertices: vec![0.0; count],
            abandoned: Vec::new(),
            order: Vec::new(),
            ranks: vec![0; count],
            mesh,
            hybrid,
            points,
            roles,
            balls,
            facets_at,
            geometry,
            slide,
            gauge,
        };
        stage.sort();
        Ok((stage, warnings))
    }

    /// Looks for boundary layers to keep, and returns whether there are any.
    pub fn keep_layers(&mut self) -> bool {
        let Some(layers) = Layers::find(self) else { return false };
        self.gauge.layers = Some(layers);
        self.survey = self.gauge.survey_at_rest(&self.mesh.cells, &self.points);
        true
    }

    /// The number of simplices that elasticity sees: the cells, and then the corners of a hybrid mesh's elements, which
    /// would otherwise flatten unnoticed.
    pub fn elastic_count(&self) -> usize {
        self.mesh.cell_count() + self.hybrid.as_ref().map_or(0, |hybrid| hybrid.owners.len())
    }

    #[inline(always)]
    pub fn elastic(&self, index: usize) -> &[u32] {
        match (&self.hybrid, index.checked_sub(self.mesh.cells.len() / (D + 1))) {
            (Some(hybrid), Some(corner)) => &hybrid.corners[corner * (D + 1)..][..D + 1],
            _ => self.mesh.cell::<D>(index),
        }
    }

    /// Those of them round a vertex.
    #[inline(always)]
    pub fn elastic_ball(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let cells = (self.mesh.cells.len() / (D + 1)) as u32;
        self.balls
            .of(vertex)
            .iter()
            .copied()
            .chain(self.corner_balls.of(vertex).iter().map(move |corner| corner + cells))
    }

    /// The mesh in the caller's elements.
    pub fn into_whole(self) -> Mesh {
        match self.hybrid {
            Some(hybrid) => hybrid.join::<D>(&self.mesh),
            None => self.mesh,
        }
    }

    /// The points of the caller's vertices: all but the centres that some pieces have.
    pub fn own_points(&self) -> &[Vector<D>] {
        &self.points[..self.hybrid.as_ref().map_or(self.points.len(), |hybrid| hybrid.mesh.vertex_count())]
    }

    /// Brings `order` up to date with the positions.
    pub fn sort(&mut self) {
        let bounds = Bounds::of(self.points.iter().copied());
        let key = |(vertex, &point): (usize, &Vector<D>)| u64::from(z_order(&bounds, point)) << 32 | vertex as u64;
        let mut keys: Vec<u64> = self.points.par_iter().enumerate().with_min_len(1024).map(key).gather();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|key| key as u32).collect();
        for (rank, &vertex) in self.order.iter().enumerate() {
            self.ranks[vertex as usize] = rank as u32;
        }
    }

    pub fn having(&self, role: Role) -> Vec<u32> {
        (0..self.roles.len() as u32).filter(|&vertex| self.roles[vertex as usize] == role).collect()
    }

    pub fn facets_where(&self, is_wanted: &dyn Fn(usize) -> bool) -> Vec<[u32; D]> {
        let facets = self.mesh.facets.as_chunks::<D>().0.iter().enumerate();
        facets.filter(|facet| is_wanted(facet.0)).map(|facet| *facet.1).collect()
    }

    /// Whether all of these vertices move with one body.
    #[inline]
    pub fn is_carried(&self, vertices: &[u32]) -> bool {
        let first = self.roles[vertices[0] as usize];
        matches!(first, Role::Driven(_)) && vertices[1..].iter().all(|&vertex| self.roles[vertex as usize] == first)
    }

    /// Whether a cell lies in a body's rigid layers, and not merely with all its corners on the body's surface.
    #[inline]
    pub fn is_rigid(&self, cell: &[u32]) -> bool {
        self.is_carried(cell) && cell.iter().any(|&vertex| self.facets_at.of(vertex).is_empty())
    }

    /// Whether a cell must stay as it is connected.
    #[inline]
    pub fn is_kept(&self, cell: &[u32]) -> bool {
        self.is_rigid(cell) || self.gauge.is_in_layer(cell)
    }

    /// The nearest place to `point` that a loose vertex may take, and the projector on the directions open to it there.
    pub fn confine(&self, vertex: u32, point: Vector<D>) -> (Vector<D>, Tensor<D>) {
        let (Role::Loose(feature @ ..FIXED), Some(&facet)) =
            (self.roles[vertex as usize], self.facets_at.of(vertex).first())
        else {
            return (point, Tensor::isotropic(1.0));
        };
        let (feature, facet) = (&self.geometry.features[feature as usize], self.mesh.facet::<D>(facet as usize));
        let facet: [Vector<D>; D] = std::array::from_fn(|slot| self.points[facet[slot] as usize]);
        let outward = simplex::face_normal(&facet) * if D == 2 { -1.0 } else { 1.0 };
        let foot = feature.project_beyond(point, outward, 1e-3 * (facet[1] - facet[0]).norm());
        let along = Tensor::outer(foot.direction);
        (foot.point, if feature.dimension == 1 { along } else { Tensor::isotropic(1.0) - along })
    }

    /// Puts the sliding vertices among `places` back on their walls.
    pub fn confine_all(&self, places: &mut [Vector<D>]) {
        if !self.slide.is_empty() {
            places.par_iter_mut().with_min_len(1024).enumerate().share(|(vertex, place)| {
                if self.roles[vertex].slides() && *place != self.points[vertex] {
                    *place = self.confine(vertex as u32, *place).0;
                }
            });
        }
    }

    /// Corrects the displacements of the sliding vertices, so that they end on their walls.
    pub fn confine_shifts(&self, shifts: &mut [Vector<D>]) {
        let mut places: Vec<_> = self.points.iter().zip(&*shifts).map(|(&point, &shift)| point + shift).collect();
        self.confine_all(&mut places);
        for vertex in (0..places.len()).filter(|&vertex| self.roles[vertex].slides()) {
            shifts[vertex] = places[vertex] - self.points[vertex];
        }
    }
}
