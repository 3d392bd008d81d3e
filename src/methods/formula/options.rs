//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum IntervalFrom for "interval" {
        Automatic = ("automatic", "Normal, unless the simulation disagrees"),
        Normal = ("normal", "Normal"),
        Simulation = ("simulation", "Simulation"),
    }
}
