//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Headline for "estimator" {
        Darroch = ("darroch", "Darroch"),
        StratifiedChapman = ("stratified-chapman", "Stratified Chapman"),
        PooledChapman = ("pooled-chapman", "Pooled Chapman"),
    }
}
