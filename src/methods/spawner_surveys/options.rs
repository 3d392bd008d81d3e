//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Expansion for "curve" {
        Trapezoid = ("trapezoid", "Trapezoids"),
        Gaussian = ("gaussian", "Gaussian"),
        Peak = ("peak", "Peak count × a factor"),
    }
}

one_of! {
    pub(super) enum Ends for "ends" {
        HalfLife = ("half-life", "Add count × half a stream life at each end"),
        ZeroBefore = ("zero-before", "A zero one stream life before, and nothing after"),
    }
}
