//! What several methods share, each read and checked in one place.

pub(crate) mod ages;
pub(crate) mod broods;
pub(crate) mod components;
pub(crate) mod copied;
pub(crate) mod daily;
pub(crate) mod escapements;
pub(crate) mod forecasts;
pub(crate) mod goals;
pub(crate) mod lexicon;
pub(crate) mod one_age;
pub(crate) mod onward;
pub(crate) mod predictors;
pub(crate) mod shared_errors;
pub(crate) mod spellings;
pub(crate) mod stocks;
pub(crate) mod strata;
pub(crate) mod streams;
pub(crate) mod tagging;
pub(crate) mod vocabulary;
pub(crate) mod yearly;
