//! Rewrites the names of an included source, so that they mean in the host what they did at home.

mod hygiene;
mod reroot;

pub(crate) use self::hygiene::keep_variables_apart;
pub(crate) use self::reroot::Rerooter;
