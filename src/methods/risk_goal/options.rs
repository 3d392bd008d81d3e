//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Distribution for "distribution" {
        Student = ("t", "Student's t"),
        Normal = ("normal", "A normal, as in the agency's workbooks"),
    }
}
