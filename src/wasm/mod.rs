//! JavaScript bindings. A job is an `async fn` from a [`Call`] to a [`Record`], listed in [`start`].

mod call;
mod job;
mod level_set;
mod memory;
mod mesh;
mod options;
#[cfg(feature = "wasm-threads")]
pub(crate) mod pool;
mod record;
mod source;

mod adapt;
mod files;
mod flow;
mod generate;
mod metric;
mod motion;
mod optimize;
mod probe;
mod relocate;
mod remesh;

use crate::{Error, ErrorCode};
use call::Call;
use job::Work;
use record::Record;

fn start(name: &str, call: Call) -> Work {
    if cfg!(feature = "wasm-probe") {
        return Box::pin(probe::probe(call));
    }
    match name {
        "check" => Box::pin(files::check(call)),
        "readFields" => Box::pin(files::read_fields(call)),
        "readMesh" => Box::pin(files::read_mesh(call)),
        "repair" => Box::pin(files::repair(call)),
        "split" => Box::pin(files::split(call)),
        "writeMesh" => Box::pin(files::write_mesh(call)),
        "adapt" => Box::pin(adapt::adapt(call)),
        "transfer" => Box::pin(adapt::transfer(call)),
        "evaluate" | "recoverDerivatives" | "interpolationError" => Box::pin(metric::field(name.to_owned(), call)),
        "generate" => Box::pin(generate::generate(call)),
        "outline" => Box::pin(generate::outline(call)),
        "metric" => Box::pin(metric::metric(call)),
        "optimize" => Box::pin(optimize::optimize(call)),
        "move" => Box::pin(motion::move_bodies(call)),
        "simulate" => Box::pin(flow::simulate(call)),
        "solveSteady" => Box::pin(flow::solve_steady(call)),
        "adaptSteady" => Box::pin(flow::adapt_steady(call)),
        "adaptTransient" => Box::pin(flow::adapt_transient(call)),
        "relocate" => Box::pin(relocate::relocate(call)),
        "relocator" => Box::pin(relocate::relocator(call)),
        "remesh" => Box::pin(remesh::remesh(call)),
        _ => Box::pin(std::future::ready(Err(Error::new(ErrorCode::Internal, format!("No job is named {name}."))))),
    }
}
