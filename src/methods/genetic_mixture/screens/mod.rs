//! Screens of the baseline: whether it meets the model's assumptions, and how distinct its populations are.

mod copies;
pub(super) mod fst;
pub(super) mod hardy_weinberg;
pub(super) mod linkage;

pub(super) use copies::ALPHA;
