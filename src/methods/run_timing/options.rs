//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum MissedDays for "missed" {
        Estimate = ("estimate", "Estimate their passage"),
        Zero = ("zero", "Had no fish"),
    }
}
