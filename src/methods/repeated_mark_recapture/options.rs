//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Model for "model" {
        Schnabel = ("schnabel", "Schnabel"),
        SchumacherEschmeyer = ("schumacher-eschmeyer", "Schumacher–Eschmeyer"),
        JollySeber = ("jolly-seber", "Jolly–Seber"),
    }
}
