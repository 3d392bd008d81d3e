//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Differences for "variance" {
        Successive = ("successive", "Successive differences"),
        FiveTerm = ("five-term", "Five-term differences"),
    }
}

one_of! {
    pub(super) enum Divisor for "shift_divisor" {
        Pairs = ("pairs", "The pairs of neighbouring counts"),
        Counts = ("counts", "The counts less one"),
    }
}

one_of! {
    pub(super) enum Uncounted for "uncounted_hours" {
        Auto = ("auto", "Told from the counts"),
        Between = ("between", "Have fish between counts, and none in a long break"),
        Fill = ("fill", "All have fish"),
        Zero = ("zero", "Have no fish"),
    }
}

one_of! {
    pub(super) enum BlankHours for "blanks" {
        Auto = ("auto", "Told from the counts"),
        Missed = ("missed", "Were missed"),
        Zero = ("zero", "Had no fish"),
    }
}
