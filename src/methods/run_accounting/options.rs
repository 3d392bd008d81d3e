//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum BlankHarvest for "blank_harvest" {
        Leading = ("leading", "Zero before the fishery's first record, else unknown"),
        Missing = ("missing", "Always unknown"),
        Zero = ("zero", "Always zero"),
    }
}

one_of! {
    pub(super) enum ReleasesAre for "releases_are" {
        After = ("after", "After the count"),
        Before = ("before", "Before the count"),
    }
}
