//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum VariancesFrom for "variances" {
        Automatic = ("automatic", "Weights, with any SEs that are given"),
        Weights = ("weights", "Fixed weights alone"),
        Estimated = ("estimated", "Estimated for each source"),
    }
}
