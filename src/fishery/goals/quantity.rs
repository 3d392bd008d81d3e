//! The parameters and reference points that both methods report.

use super::curve::{Conventions, Parameters};
use crate::report::{Axis, Format};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Quantity {
    SMsy,
    SMax,
    SEq,
    SGen,
    UMsy,
    Msy,
    LnAlpha,
    Alpha,
    Beta,
    Sigma,
    Phi,
}

use Quantity::*;

impl Quantity {
    pub const ALL: [Self; 11] = [SMsy, SMax, SEq, SGen, UMsy, Msy, LnAlpha, Alpha, Beta, Sigma, Phi];

    /// Those whose chains are checked, plotted and exported first.
    pub const WATCHED: [Self; 5] = [SMsy, LnAlpha, Beta, Sigma, Phi];

    /// The name for programs, the symbol, and the meaning.
    fn words(self) -> [&'static str; 3] {
        match self {
            SMsy => ["s_msy", "S_MSY", "Spawners for maximum sustained yield"],
            SMax => ["s_max", "S_MAX", "Spawners for the largest return"],
            SEq => ["s_eq", "S_EQ", "Spawners with no fishing"],
            SGen => ["s_gen", "S_GEN", "Spawners that rebuild to S_MSY in one generation"],
            UMsy => ["u_msy", "U_MSY", "Harvest rate at maximum sustained yield"],
            Msy => ["msy", "MSY", "Maximum sustained yield"],
            LnAlpha => ["ln_alpha", "ln α", "Log productivity"],
            Alpha => ["alpha", "α", "Return per spawner at low abundance"],
            Beta => ["beta", "β", "Density dependence"],
            Sigma => ["sigma", "σ", "Process error"],
            Phi => ["phi", "φ", "Autocorrelation"],
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn symbol(self) -> &'static str {
        self.words()[1]
    }

    pub fn label(self) -> String {
        format!("{}, {}", self.words()[2], self.symbol())
    }

    /// Whether it is a number of fish, and so proportional to 1/β.
    pub fn is_fish(self) -> bool {
        matches!(self, SMsy | SMax | SEq | SGen | Msy)
    }

    /// Whether it is the same under every convention.
    pub fn is_parameter(self) -> bool {
        matches!(self, LnAlpha | Alpha | Beta | Sigma | Phi)
    }

    pub fn format(self) -> Format {
        match self {
            UMsy => Format::Percent(1),
            Alpha => Format::Significant(3),
            Beta => Format::Significant(4),
            LnAlpha | Sigma | Phi => Format::Fixed(3),
            _ => Format::Count,
        }
    }

    pub fn axis(self) -> Axis {
        match self {
            Beta => Axis::new("β (per spawner)", Format::Significant(2)),
            _ if self.is_fish() => Axis::new(format!("{} (fish)", self.symbol()), Format::Count),
            _ => Axis::new(self.symbol(), Format::Fixed(2)),
        }
    }

    pub fn of(self, parameters: &Parameters, conventions: Conventions) -> f64 {
        let curve = conventions.curve(parameters);
        match self {
            SMsy => curve.s_msy(),
            SMax => curve.s_max(),
            SEq => curve.s_eq(),
            SGen => curve.s_gen(),
            UMsy => curve.u_msy(),
            Msy => curve.msy(),
            LnAlpha => parameters.ln_alpha,
            Alpha => parameters.ln_alpha.exp(),
            Beta => parameters.beta,
            Sigma => parameters.sigma,
            Phi => parameters.phi,
        }
    }
}
