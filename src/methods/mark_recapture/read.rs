//! Reading the experiments and the choice of estimator.

use crate::error::Result;
use crate::fishery::stocks;
use crate::fishery::tagging::estimator::Estimator;
use crate::fishery::tagging::experiments::{self, Experiment};
use crate::method::Inputs;

pub(super) fn estimator(inputs: &Inputs) -> Estimator {
    match inputs.options.text("estimator") {
        "bailey" => Estimator::Bailey,
        "petersen" => Estimator::Petersen,
        _ => Estimator::Chapman,
    }
}

pub(super) fn experiments(inputs: &Inputs) -> Result<Vec<Experiment>> {
    let of_stock = |table| stocks::rows(table, inputs.options.optional_text("stock"));
    let mixtures = inputs.optional("proportions").map(of_stock).transpose()?.unwrap_or_default();
    experiments::read(inputs.table("experiments")?, inputs.optional("radio_tags"), &mixtures)
}
