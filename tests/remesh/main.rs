//! The remesher through its public interface, judged by measures that share no code with it.

mod audit;
mod boundaries;
mod controls;
mod corners;
mod evidence;
mod first_meshes;
mod hard_input;
mod hybrid;
mod layers;
mod measures;
mod random_domains;
mod real_surfaces;
mod refinement;
mod shapes;
mod unit_meshes;
