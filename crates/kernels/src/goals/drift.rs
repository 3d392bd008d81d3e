//! How productivity may change from brood to brood, and one draw of how it did.

use super::curve::Parameters;

#[derive(Debug, Clone, Default)]
pub struct Drift {
    pub walks: bool,
    /// By covariate and then brood, with mean 0 and SD 1. They may go on past the last brood that is fitted.
    pub covariates: Vec<Vec<f64>>,
}

impl Drift {
    pub fn is_changing(&self) -> bool {
        self.walks || !self.covariates.is_empty()
    }

    /// For the broods at these places.
    pub fn keeping(&self, kept: &[usize]) -> Self {
        let covariates = self.covariates.iter().map(|values| kept.iter().map(|at| values[*at]).collect()).collect();
        Self { walks: self.walks, covariates }
    }

    /// What the covariates add to a brood's ln α.
    pub fn shift(&self, effects: &[f64], brood: usize) -> f64 {
        self.covariates.iter().zip(effects).map(|(values, effect)| values[brood] * effect).sum()
    }
}

#[derive(Clone)]
pub struct Course {
    /// Its ln α is the mean over the broods.
    pub parameters: Parameters,
    /// The SD of the walk's step.
    pub step: f64,
    /// Of one SD of each covariate.
    pub effects: Vec<f64>,
    /// Each brood's ln α, without the covariates.
    pub levels: Vec<f64>,
}

impl Course {
    const HEAD: usize = 5;

    /// Of productivity that does not change.
    pub fn steady(parameters: Parameters) -> Self {
        Self { parameters, step: 0.0, effects: Vec::new(), levels: Vec::new() }
    }

    /// The numbers that `flatten` gives.
    pub fn size(drift: &Drift, broods: usize) -> usize {
        if drift.is_changing() { Self::HEAD + drift.covariates.len() + broods } else { 0 }
    }

    pub fn flatten(self, out: &mut Vec<f64>) {
        let Parameters { ln_alpha, beta, sigma, phi } = self.parameters;
        out.extend([ln_alpha, beta, sigma, phi, self.step].into_iter().chain(self.effects).chain(self.levels));
    }

    /// From a column of draws for each of those numbers.
    pub fn gather(columns: &[Vec<f64>], drift: &Drift) -> Vec<Self> {
        let course = |draw: usize| {
            let numbers: Vec<f64> = columns.iter().map(|column| column[draw]).collect();
            let (effects, levels) = numbers[Self::HEAD..].split_at(drift.covariates.len());
            let parameters = Parameters { ln_alpha: numbers[0], beta: numbers[1], sigma: numbers[2], phi: numbers[3] };
            Self { parameters, step: numbers[4], effects: effects.into(), levels: levels.into() }
        };
        (0..columns.first().map_or(0, Vec::len)).map(course).collect()
    }
}
