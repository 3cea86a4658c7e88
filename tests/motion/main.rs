//! Moving bodies, judged step by step against exact motions and invariants.

mod bodies;
mod hybrid;
mod layers;
mod limits;
mod scenes;
mod walls;
mod watch;
