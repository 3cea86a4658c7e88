//! Moving bodies through a mesh by swaps and smoothing alone, after F. Alauzet, "Efficient moving mesh technique using
//! generalized swapping".
//!
//! Linear elasticity gives each vertex a path for a time frame. The mesh follows the paths in steps, each of which
//! swaps the cells that are about to turn poor, smooths, and is proved valid before it is taken.

mod advance;
mod bodies;
mod coarse;
mod elasticity;
mod factors;
mod fidelity;
mod frame;
mod laws;
mod layers;
mod options;
mod outline;
mod plan;
mod quality;
mod reconnect;
mod report;
mod resize;
mod row_block;
mod run;
mod smooth;
mod stage;
mod swap;
mod validity;
mod walls;

pub use options::{Body, Drive, Formulas, MoveOptions, Trajectories};
pub use report::{MoveStats, Moved, Step, Stop, Swaps};

use crate::metric::Metric;
use crate::{Mesh, Observer, Progress, Result, Warning, check};
use run::MovingMesh;
use std::ops::ControlFlow;

/// Moves the bodies to the end time, or as far as the mesh can follow: see [`MoveStats::reached`].
///
/// Quality is measured in `metric`, or else in the mesh's field `metric` if it has one.
///
/// ```
/// use meshwright::mesh::{GridOptions, Tag, rectangle};
/// use meshwright::motion::{Body, MoveOptions, move_bodies};
///
/// let mut piston = Body::default();
/// piston.tags = vec![Tag::Name("xmin".into())];
/// piston.translation = Some(["0.3 * t", "0"].into());
/// let mut options = MoveOptions::default();
/// options.bodies = vec![piston];
/// options.slide = vec![Tag::Name("ymin".into()), Tag::Name("ymax".into())];
/// let moved = move_bodies(&rectangle(&GridOptions::default())?, None, &options)?;
/// assert!(moved.stats.reached && (moved.mesh.positions[0] - 0.3).abs() < 1e-12);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn move_bodies(mesh: &Mesh, metric: Option<&Metric>, options: &MoveOptions) -> Result<Moved> {
    move_bodies_observed(mesh, metric, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`move_bodies`], reporting progress to an observer that may cancel.
pub fn move_bodies_observed(
    mesh: &Mesh,
    metric: Option<&Metric>,
    options: &MoveOptions,
    observer: Observer,
) -> Result<Moved> {
    let mut mover = Mover::new(mesh, metric, options)?;
    while mover.step(f64::INFINITY)?.is_some() {
        mover.progress().report(observer)?;
    }
    Ok(mover.finish())
}

/// A motion that its caller takes step by step, as a flow solver does. Its mesh is valid at all times.
pub struct Mover(Dimension);

enum Dimension {
    Plane(Box<MovingMesh<2>>),
    Space(Box<MovingMesh<3>>),
}

macro_rules! either {
    ($dimension:expr, $run:ident => $work:expr) => {
        match $dimension {
            Dimension::Plane($run) => $work,
            Dimension::Space($run) => $work,
        }
    };
}

impl Mover {
    /// The motion at time 0. The arguments are those of [`move_bodies`].
    pub fn new(mesh: &Mesh, metric: Option<&Metric>, options: &MoveOptions) -> Result<Self> {
        options.check()?;
        check::arrays(mesh)?;
        crate::parallel::in_pool(|| {
            Ok(Self(if mesh.dimension == 2 {
                Dimension::Plane(Box::new(MovingMesh::new(mesh, metric, options)?))
            } else {
                Dimension::Space(Box::new(MovingMesh::new(mesh, metric, options)?))
            }))
        })
    }

    /// Takes one step, which ends at the time `until` or earlier. There is none once the motion has ended or stopped.
    pub fn step(&mut self, until: f64) -> Result<Option<Step>> {
        crate::parallel::in_pool(|| either!(&mut self.0, run => run.step(until)))
    }

    /// Tells how the body with this index moves from now on.
    pub fn drive(&mut self, body: usize, drive: &Drive) -> Result<()> {
        either!(&mut self.0, run => run.drive(body, drive))
    }

    /// The vertices that move with a body, its rigid layers included: at first in rising order. A resize gives them
    /// new numbers but keeps their order in this list.
    pub fn body_vertices(&self, body: usize) -> &[u32] {
        either!(&self.0, run => run.bodies.get(body).map_or(&[], |body| &body.vertices))
    }

    /// The mesh now.
    pub fn mesh(&self) -> &Mesh {
        either!(&self.0, run => run.whole())
    }

    /// The motion so far.
    pub fn stats(&self) -> &MoveStats {
        either!(&self.0, run => &run.stats)
    }

    /// What was repaired in the input, and why the motion stopped early.
    pub fn warnings(&self) -> &[Warning] {
        either!(&self.0, run => &run.warnings)
    }

    pub(crate) fn progress(&self) -> Progress {
        let (stats, end_time) = (self.stats(), either!(&self.0, run => run.options.end_time));
        Progress { phase: "moving", fraction: stats.time / end_time, vertices: stats.vertices, cells: stats.cells }
    }

    /// The result, as far as the motion has come.
    pub fn finish(self) -> Moved {
        let mut moved =
            either!(self.0, run => Moved { mesh: run.stage.into_whole(), stats: run.stats, warnings: run.warnings });
        moved.warnings.extend(moved.mesh.drop_broken_pairs("Leave them out of `slide`, and out of the bodies."));
        moved
    }
}
