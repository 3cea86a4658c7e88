//! Boundary layers on curved walls, raised from the wall's facets after the loop has made those.
//!
//! A metric describes a layer of height h on a wall of radius R only with edges shorter than √(2hR), which for thin layers
//! takes far more vertices than any field does. Layers that stand on the facets need no such edges.

mod raise;
mod stacks;

use super::chain::Chain;
use super::indexed::Indexed;
use super::outcome::BUDGET_SLACK;
use super::steering::as_metric;
use crate::geometry::{Verdict, describe_place, region_volumes};
use crate::linalg::Tensor;
use crate::mesh::Tag;
use crate::mesh::topology::{FacetTree, simplex};
use crate::metric::count::cells_per_vertex;
use crate::metric::layer::Layers;
use crate::metric::{BoundaryLayer, METRIC_FIELD, Metric, implied};
use crate::remesh::{LocalOptions, RemeshOptions, Remeshed, remesh_observed};
use crate::{Error, ErrorCode, Mesh, Observer, Result, Warning};
use raise::{Raised, raise};
use stacks::Stacks;

/// The tries to meet a budget, and the most by which they scale the count of the cells above the layers.
const MOST_TRIES: usize = 4;
const MOST_SCALING: f64 = 8.0;
/// The most first heights that a cell on the wall may have without a warning.
const TALLEST: f64 = 4.0;

/// Whether layers are raised on a mesh's walls. A flat wall has no need, and some walls end where no stack could stand.
pub(super) fn suits<const D: usize>(input: &Indexed<D>, layer: &BoundaryLayer) -> bool {
    let stacks = Stacks::new(input, layer);
    stacks.is_complete && !stacks.is_flat
}

/// The latest mesh of a chain with layers raised, and the metric for the cells above them.
pub(super) struct Inflation<const D: usize> {
    raised: Raised,
    metric: Vec<Tensor<D>>,
    /// The cells that are above the layers.
    outer_cells: usize,
    /// The vertices of the layers with their wall, and about how many the rest will have.
    pub layer_vertices: f64,
    outer_vertices: f64,
}

impl<const D: usize> Inflation<D> {
    pub fn new(chain: &Chain<D>, layer: &BoundaryLayer) -> Result<Self> {
        let (on, stacks) = (&chain.current, Stacks::new(&chain.current, layer));
        let added: f64 = stacks.all.iter().map(|stack| stack.levels as f64).sum();
        if added * cells_per_vertex(D) > chain.options.max_cells as f64 {
            return Err(chain.options.too_large(added * cells_per_vertex(D)).in_option("boundaryLayer"));
        }
        let own: Vec<Tensor<D>> = match on.mesh.field(METRIC_FIELD) {
            Some(field) => Metric::from_field(field)?.tensors(&on.mesh)?,
            None => implied(&on.mesh, &on.balls),
        };
        let (raised, outer_cells) = (raise(&stacks), on.mesh.cell_count());
        let mut metric = Vec::from_iter(raised.bases.iter().map(|&base| own[base as usize]));
        let whole = Indexed::<D>::new(raised.mesh.clone());
        Layers::new(&whole.mesh, &whole.balls, layer, f64::INFINITY).without_bending().add_to(&mut metric);
        let outer = Indexed::<D>::new(raised.mesh.part(|dimension, index, _| dimension == D && index < outer_cells));
        let outer_vertices =
            on.mesh.vertex_count() as f64 * outer.expected_vertices(&metric) / on.expected_vertices(&own);
        Ok(Self {
            raised,
            metric,
            outer_cells,
            layer_vertices: added + stacks.all.len() as f64,
            outer_vertices: outer_vertices - stacks.all.len() as f64,
        })
    }

    /// About how many vertices the finished mesh will have.
    pub fn vertices(&self) -> f64 {
        self.layer_vertices + self.outer_vertices
    }

    /// Remeshes the cells above the layers, to a budget for all if there is one, and makes that the chain's latest mesh.
    pub fn finish(
        self,
        chain: &mut Chain<D>,
        layer: &BoundaryLayer,
        budget: Option<f64>,
        observer: Observer,
    ) -> Result<()> {
        let Self { raised: Raised { mut mesh, front, .. }, metric, outer_cells, layer_vertices, outer_vertices } = self;
        let no_pass = || Error::new(ErrorCode::Internal, "Layers were raised before any pass.");
        let geometry = chain.geometry.clone().ok_or_else(no_pass)?;
        let disguise = Disguise::new(&mut mesh, outer_cells, &front);
        let options = disguise.options(&chain.options, layer);
        let wanted = budget.map(|budget| budget - layer_vertices);
        let (mut scale, mut tries) = (wanted.map_or(1.0, |wanted| wanted / outer_vertices), 0);
        let mut result = loop {
            // Past the budget anyway, the fields keep what they have.
            scale = if scale > 0.0 { scale.clamp(MOST_SCALING.recip(), MOST_SCALING) } else { 1.0 };
            let scaled = Vec::from_iter(metric.iter().map(|&tensor| tensor * libm::pow(scale, 2.0 / D as f64)));
            let result =
                remesh_observed(&mesh, &as_metric(&scaled, false), &options, observer).map_err(Error::in_own_mesh)?;
            let made = result.stats.vertices as f64;
            tries += 1;
            match budget.zip(wanted) {
                Some((budget, wanted))
                    if wanted > 0.0 && tries < MOST_TRIES && (made / budget - 1.0).abs() > 0.6 * BUDGET_SLACK =>
                {
                    scale *= libm::pow(wanted / (made - layer_vertices).max(1.0), 1.3);
                }
                _ => break result,
            }
        };
        disguise.remove(&mut result);
        let facets = FacetTree::of_mesh(&result.mesh);
        let verdict = Verdict::new(&geometry.reference, &facets, &vec![true; facets.count()]);
        result.stats.boundary = verdict.stats(&region_volumes(&result.mesh));
        // The layers fit no metric, and the boundary is judged against the input's.
        result.warnings.retain(|warning| !["REQUIRED_CONFLICT", "BOUNDARY_MOVED"].contains(&warning.code));
        result.warnings.extend(verdict.warning("Lower `tolerance`."));
        chain.accept((result, geometry));
        chain.warn(shortfall(&chain.current, layer));
        Ok(())
    }
}

/// The warning for a wall whose tallest cell is far above the first height.
fn shortfall<const D: usize>(Indexed { mesh, balls, .. }: &Indexed<D>, layer: &BoundaryLayer) -> Option<Warning> {
    let walls = mesh.find_facet_tags(&layer.tags, "tags").ok()?;
    let facets = mesh.facets.chunks_exact(D).zip(&mesh.facet_tags).filter(|facet| walls.contains(facet.1));
    let height = |facet: &[u32]| {
        let (cell, base) = (balls.having(facet, &mesh.cells, D + 1).next()?, &mesh.points::<D>(facet)[..D]);
        let volume = simplex::determinant::<D>(&mesh.points(mesh.cell::<D>(cell as usize)));
        Some((volume / simplex::face_normal(base).norm() / layer.first_height, simplex::centroid(base)))
    };
    let (ratio, centre) = facets.filter_map(|facet| height(facet.0)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let message = format!(
        "Near {} the layers found no room, and a cell on the wall is {ratio:.0} times as high as `firstHeight`. Ask for \
         smaller sizes there.",
        describe_place(&centre.0)
    );
    (ratio > TALLEST).then(|| Warning::new("LAYER_NOT_REACHED", message).at_point(&centre.0))
}

/// Tags that make the layers regions of their own, so that the remesher can keep them.
struct Disguise {
    /// Each region, with the tag of its layers.
    regions: Vec<[i32; 2]>,
    front: i32,
}

impl Disguise {
    fn new(mesh: &mut Mesh, outer_cells: usize, front: &[u32]) -> Self {
        let used = |tags: &[i32]| std::collections::BTreeSet::from_iter(tags.iter().copied());
        let (regions, facets) = (used(&mesh.cell_tags), used(&mesh.facet_tags));
        let spare = (1..).filter(|tag| !regions.contains(tag));
        let regions = Vec::from_iter(used(&mesh.cell_tags[outer_cells..]).into_iter().zip(spare).map(<[i32; 2]>::from));
        for tag in &mut mesh.cell_tags[outer_cells..] {
            *tag = regions.iter().find(|region| region[0] == *tag).map_or(*tag, |region| region[1]);
        }
        let (tag, listed) =
            ((1..).find(|tag| !facets.contains(tag)).unwrap_or(0), mesh.facets.chunks_exact(mesh.dimension));
        let listed = std::collections::BTreeSet::from_iter(listed);
        let added =
            Vec::from_iter(front.chunks_exact(mesh.dimension).filter(|face| !listed.contains(face)).flatten().copied());
        mesh.facets.extend(added);
        mesh.facet_tags.resize(mesh.facet_count(), tag);
        Self { regions, front: tag }
    }

    /// The loop's options, for the cells above the layers. The metric already has the sizes that those options ask for.
    fn options(&self, looping: &RemeshOptions, layer: &BoundaryLayer) -> RemeshOptions {
        let keep_region = self.regions.iter().map(|region| Tag::Number(region[1])).collect();
        let local =
            LocalOptions { keep: layer.tags.clone(), keep_region, sharp_corners: false, ..LocalOptions::default() };
        RemeshOptions { local, ..looping.clone() }
    }

    fn remove(&self, Remeshed { mesh, stats, .. }: &mut Remeshed) {
        *mesh =
            mesh.part(|dimension, index, _| dimension + 1 != mesh.dimension || mesh.facet_tags[index] != self.front);
        for tag in &mut mesh.cell_tags {
            *tag = self.regions.iter().find(|region| region[1] == *tag).map_or(*tag, |region| region[0]);
        }
        stats.facets = mesh.facet_count();
    }
}
