//! Ages: their notations, the columns that they head, and the variances of their shares.

mod age;
mod borrowing;
pub(crate) mod class;
mod columns;
pub(crate) mod compositions;
mod fish;
mod label;
mod notation;
mod shares;
pub(crate) mod stratified;

pub(crate) use age::Age;
pub(crate) use columns::{age_columns, is_age_column, review_jacks, review_rest, review_sets, review_unnamed};
pub(crate) use fish::{Fish, Sex};
pub(crate) use label::{Label, is_age, names_an_age};
pub(crate) use notation::{AGES, AgeCells, FRESHWATER, Notation, SETTINGS, WHOLE_AGES, hinted, need_total};
pub(crate) use shares::{LARGE_SAMPLE, effective_sample_size, share_variance};
