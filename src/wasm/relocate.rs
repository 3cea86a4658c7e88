//! The bindings of `relocate` and `createRelocator`.

use super::source::blame_field;
use super::{Call, Record};
use crate::relocate::{Relocated, Relocator, ValuesOn, relocate_async};
use crate::{Error, Result};

pub(super) async fn relocate(call: Call) -> Result<Record> {
    let input = &call.input;
    let (options, mesh) = (input.options()?, input.paired_mesh()?);
    let field = call.source(&input.record("field"), &mesh)?;
    let every = input.get::<Option<usize>>("every")?.unwrap_or(1);
    let mut index = 0;
    let show = async |now: &Relocated| {
        call.step(|| Record::step(index, &now.mesh, &now.stats)).await;
        index += 1;
    };
    let every = call.has_callback("onStep").then_some(every);
    let result = relocate_async(&mesh, &field, &options, &mut call.observer(), every, show).await;
    result.map(|result| Record::result(&result.mesh, &result.stats, &result.warnings)).map_err(blame_field)
}

/// A session. A request with a field makes a step, and one without asks for the mesh.
pub(super) async fn relocator(call: Call) -> Result<Record> {
    let mut relocator = Relocator::new(&call.input.paired_mesh()?, &call.input.options()?)?;
    let mut now: f64 = call.input.get("time")?;
    let mut reply = Ok(Record::new().with("warnings", relocator.warnings()));
    loop {
        let request = call.next_request(reply).await;
        reply = if request.has("field") {
            step(&call, &request, &mut relocator, &mut now).await.map_err(blame_field)
        } else {
            let result = relocator.result();
            Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
        };
    }
}

async fn step(call: &Call, request: &Record, relocator: &mut Relocator, now: &mut f64) -> Result<Record> {
    let time = request.get::<Option<f64>>("time")?.unwrap_or(*now);
    if time < *now {
        return Err(Error::option("time", format!("is {time:?}, but the relocator has already reached {now:?}")));
    }
    let on = request.get::<Option<ValuesOn>>("valuesOn")?.unwrap_or_default();
    let field = call.source(&request.record("field"), relocator.reference())?.at_time(time);
    let stats = relocator.step_async(&field, on, &mut call.observer()).await?;
    let duration = time - std::mem::replace(now, time);
    let reply = Record::new().with("time", &time).with_list("positions", relocator.positions()).with("stats", &stats);
    Ok(if duration > 0.0 { reply.with_list("velocities", &relocator.velocities(duration)) } else { reply })
}
