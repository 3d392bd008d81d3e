//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Planning for "plan" {
        Proportions = ("proportions", "Age or stock composition"),
        MarkRecapture = ("mark-recapture", "Mark–recapture"),
        Spending = ("spending", "Where to spend"),
    }
}
