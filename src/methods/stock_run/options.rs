//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Repeated for "repeated" {
        Shared = ("shared", "Shared"),
        Independent = ("independent", "Independent"),
    }
}
