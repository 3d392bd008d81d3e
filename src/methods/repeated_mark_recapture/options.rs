//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Model for "model" {
        Schnabel = ("schnabel", "Schnabel"),
        SchumacherEschmeyer = ("schumacher-eschmeyer", "Schumacher–Eschmeyer"),
        JollySeber = ("jolly-seber", "Jolly–Seber"),
    }
}

one_of! {
    pub(super) enum Ends for "ends" {
        Allowed = ("allowed", "Are allowed for in the upper limit"),
        Ignored = ("ignored", "Are ignored"),
    }
}
