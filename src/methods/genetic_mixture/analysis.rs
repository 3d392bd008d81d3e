//! Everything that the report is written from.

use super::baseline::Baseline;
use super::combine::Season;
use super::estimator::Fitted;
use super::genotypes::Genotypes;
use super::quality::{Rules, Sample};
use super::sampler::Protocol;
use super::strata::Measure;

pub(super) struct Analysis<'a> {
    pub baseline: &'a Baseline,
    pub mixture: &'a Genotypes,
    pub rules: Rules,
    pub samples: &'a [Sample],
    pub protocol: Protocol,
    pub fitted: &'a [Fitted<'a>],
    pub measure: Option<Measure>,
    pub seasons: Vec<Season<'a>>,
    pub level: f64,
}
