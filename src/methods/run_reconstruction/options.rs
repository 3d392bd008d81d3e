//! The options that take one of a few values.

use crate::method::one_of;
use kernels::reconstruction::model::Variances;

one_of! {
    impl Variances for "variances" {
        Weighted = ("weights", "Fixed weights"),
        Estimated = ("estimated", "Estimated for each source"),
    }
}
