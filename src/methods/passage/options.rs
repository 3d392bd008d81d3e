//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Differences for "variance" {
        Successive = ("successive", "Successive differences"),
        FiveTerm = ("five-term", "Five-term differences"),
    }
}

one_of! {
    pub(super) enum BlankHours for "blanks" {
        Auto = ("auto", "Told from the counts"),
        Missed = ("missed", "Were missed"),
        Zero = ("zero", "Had no fish"),
    }
}
