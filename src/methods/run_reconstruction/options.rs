//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum VariancesFrom for "variances" {
        Automatic = ("automatic", "Estimated if any count or total has an SE"),
        Weights = ("weights", "Fixed weights"),
        Estimated = ("estimated", "Estimated for each source"),
    }
}
