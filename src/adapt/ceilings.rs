//! The sizes that `adapt` must not pass whatever its fields ask for: at sharp corners, and under a formula.

use super::indexed::Indexed;
use super::options::AdaptOptions;
use crate::expr::Formula;
use crate::geometry::describe_place;
use crate::linalg::Tensor;
use crate::mesh::topology::Bounds;
use crate::metric::demands::Demands;
use crate::remesh::RemeshOptions;
use crate::remesh::graded::Graded;
use crate::remesh::local::sharp::sharp_hinges;
use crate::{Error, Mesh, Result, Warning};

/// From a sharp corner, sizes grow by this share of the distance, or under a tight budget by up to the second.
const SLOPES: [f64; 2] = [0.25, 1.0];
/// The most of a budget that sharp corners may take.
const SHARP_SHARE: f64 = 1.0 / 3.0;
/// The factor by which their slope, and then their sizes, are raised until they fit.
const EASING: f64 = 1.25;

#[derive(Default)]
pub(crate) struct Ceilings {
    sharp: Option<Graded>,
    formula: Option<Formula>,
    pub(super) warning: Option<Warning>,
}

impl Ceilings {
    /// Those that need no cells.
    pub(super) fn of_formula(options: &AdaptOptions) -> Result<Self> {
        let formula = options.size_limit.as_deref().map(Formula::parse).transpose();
        Ok(Self { formula: formula.map_err(|error| error.in_option("sizeLimit"))?, ..Self::default() })
    }

    pub(super) fn new<const D: usize>(input: &Indexed<D>, options: &AdaptOptions) -> Result<Self> {
        let (mut ceilings, mesh) = (Self::of_formula(options)?, &input.mesh);
        let hinges = if options.local.sharp_corners { sharp_hinges::<D>(mesh, &input.balls) } else { Vec::new() };
        let (diagonal, mut slope, mut factor) = (Bounds::<D>::of_mesh(mesh).diagonal(), SLOPES[0], 1.0);
        let affordable = options.goal.vertices.map_or(f64::INFINITY, |budget| SHARP_SHARE * budget as f64);
        while !hinges.is_empty() {
            let sources = hinges.iter().map(|hinge| hinge.source(mesh, factor).at_least(options.goal.min_size));
            let graded = Graded::new(sources, libm::exp(slope), diagonal);
            let mut demands = Demands { is_isotropic: options.goal.isotropic, ..Demands::default() };
            graded.add_ceilings(mesh, &mut demands);
            let mut metric = vec![Tensor::isotropic(diagonal.powi(-2)); mesh.vertex_count()];
            demands.refine(&mut metric);
            let excess = input.expected_vertices(&metric) / affordable;
            if excess <= 1.0 || graded.is_empty() {
                ceilings.sharp = Some(graded);
                break;
            }
            let step = excess.sqrt().max(EASING);
            (slope, factor) =
                if slope < SLOPES[1] { ((slope * step).min(SLOPES[1]), 1.0) } else { (slope, factor * step) };
        }
        ceilings.warning = (factor > 1.0).then(|| {
            let message = format!(
                "The budget cannot keep the sharp corners and ridges as fine as they are in the input, so their sizes may \
                 be {factor:.1} times as large. If a solver needs them, as at a trailing edge, raise `vertices`."
            );
            Warning::new("CORNERS_COARSENED", message)
        });
        Ok(ceilings)
    }

    /// What the formula asks of a mesh's vertices.
    pub(super) fn add_formula<const D: usize>(&self, mesh: &Mesh, demands: &mut Demands<D>) -> Result<()> {
        let sizes = self.formula.iter().flat_map(|formula| formula.evaluate_all(&mesh.positions, D, 0.0));
        for (size, vertex) in sizes.zip(0..) {
            if size < 1e-24 || size.is_nan() {
                let place = describe_place(&mesh.point::<D>(vertex).0);
                return Err(Error::option(
                    "sizeLimit",
                    format!("is {size:?} at {place}, but must be positive all over the domain"),
                ));
            }
            demands.ceilings.push((vertex, Tensor::isotropic(size.powi(-2))));
        }
        Ok(())
    }

    /// All that these and the local controls ask of a mesh's vertices.
    pub(super) fn demands<const D: usize>(
        &self,
        on: &Indexed<D>,
        options: &RemeshOptions,
        is_isotropic: bool,
    ) -> Result<Demands<D>> {
        let (mesh, mut demands) = (&on.mesh, options.demands(&on.mesh, is_isotropic)?);
        self.add_formula(mesh, &mut demands)?;
        // The remesher adds these too, but the budget has to count them.
        let diagonal = Bounds::<D>::of_mesh(mesh).diagonal();
        Graded::new(options.tag_sources(mesh)?.into_iter(), options.growth(), diagonal)
            .add_ceilings(mesh, &mut demands);
        if let Some(sharp) = &self.sharp {
            sharp.add_ceilings(mesh, &mut demands);
            sharp_hinges::<D>(mesh, &on.balls).iter().for_each(|hinge| hinge.add_mirrors(&mut demands));
        }
        Ok(demands)
    }
}
