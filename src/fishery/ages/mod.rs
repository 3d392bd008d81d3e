//! Ages: their notations, the columns that they head, and the variances of their shares.

mod age;
mod columns;
mod shares;

pub(crate) use age::Age;
pub(crate) use columns::age_columns;
pub(crate) use shares::{effective_sample_size, share_variance};
