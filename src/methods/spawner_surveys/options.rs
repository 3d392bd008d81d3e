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

one_of! {
    pub(super) enum CountError for "count_error" {
        Moderated = ("moderated", "Their scatter, weighed with a usual CV"),
        Scatter = ("scatter", "Their scatter alone, as quasi-Poisson"),
    }
}

one_of! {
    pub(super) enum BlankEfficiency for "blank_efficiency" {
        Auto = ("auto", "Told from the table"),
        Usual = ("usual", "Is the observer efficiency above"),
        Series = ("series", "Is that of the stream and year's other surveys"),
    }
}
