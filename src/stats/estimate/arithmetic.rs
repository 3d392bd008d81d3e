//! + − × ÷ for estimates, by value or by reference, and with plain numbers.

use super::{Estimate, InputId};
use crate::order::Order;
use std::borrow::Borrow;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// Mixed derivatives multiply in number with each factor. Past this many a product keeps its first-order variance,
/// which errs on the wide side.
const MOST_INTERACTIONS: usize = 20_000;

impl Estimate {
    fn linear(&self, value: f64, own_slope: f64, other: &Self, other_slope: f64) -> Self {
        let mut result = self.apply(value, own_slope);
        result.add_errors(other, other_slope);
        result
    }

    fn plus(&self, other: &Self) -> Self {
        self.linear(self.value + other.value, 1.0, other, 1.0)
    }

    fn minus(&self, other: &Self) -> Self {
        self.linear(self.value - other.value, 1.0, other, -1.0)
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = self.linear(self.value * other.value, other.value, other, self.value);
        let (own, theirs) = (self.error_terms(), other.error_terms());
        let shares_error = |(id, own): (&InputId, &super::Sensitivity)| {
            own.input.variance > 0.0 && other.sensitivities.contains_key(id)
        };
        if self.sensitivities.iter().any(shares_error) {
            product.drop_cancelled(self, other.value);
        } else if own.len().saturating_mul(theirs.len()) > MOST_INTERACTIONS {
            product.interactions.clear();
        } else {
            for (own_ids, own_slope) in &own {
                for (their_ids, their_slope) in &theirs {
                    let mut ids = [*own_ids, *their_ids].concat();
                    ids.order();
                    product.interactions.insert(ids, own_slope * their_slope);
                }
            }
        }
        product
    }

    /// A ratio takes the delta method's variance, as Goodman's result does not cover it.
    fn over(&self, other: &Self) -> Self {
        let value = self.value / other.value;
        let mut ratio = self.linear(value, 1.0 / other.value, other, -value / other.value);
        ratio.drop_cancelled(self, 1.0 / other.value);
        ratio
    }

    fn error_terms(&self) -> Vec<(&[InputId], f64)> {
        let uncertain = self.sensitivities.iter().filter(|(_, own)| own.input.variance > 0.0);
        let single = uncertain.map(|(id, own)| (std::slice::from_ref(id), own.slope));
        single.chain(self.interactions.iter().map(|(ids, slope)| (ids.as_slice(), *slope))).collect()
    }

    /// An input that cancels, as y does in xy / y, must leave nothing behind.
    fn drop_cancelled(&mut self, operand: &Self, factor: f64) {
        let after = &self.sensitivities;
        let cancelled = |id: &InputId| {
            operand
                .sensitivities
                .get(id)
                .is_some_and(|before| after[id].slope.abs() < 1e-10 * (before.slope * factor).abs())
        };
        let gone: Vec<InputId> = after.keys().copied().filter(cancelled).collect();
        self.interactions.retain(|ids, _| !ids.iter().any(|id| gone.binary_search(id).is_ok()));
        self.sensitivities.retain(|id, _| gone.binary_search(id).is_err());
    }
}

macro_rules! operator {
    ($trait:ident, $name:ident, $rule:ident) => {
        operator!($trait, $name, $rule, Estimate);
        operator!($trait, $name, $rule, &Estimate);
    };
    ($trait:ident, $name:ident, $rule:ident, $operand:ty) => {
        impl<T: Borrow<Estimate>> $trait<T> for $operand {
            type Output = Estimate;
            fn $name(self, other: T) -> Estimate {
                self.$rule(other.borrow())
            }
        }
        impl $trait<f64> for $operand {
            type Output = Estimate;
            fn $name(self, other: f64) -> Estimate {
                self.$rule(&Estimate::exact(other))
            }
        }
        impl $trait<$operand> for f64 {
            type Output = Estimate;
            fn $name(self, other: $operand) -> Estimate {
                Estimate::exact(self).$rule(other.borrow())
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);

impl Neg for &Estimate {
    type Output = Estimate;
    fn neg(self) -> Estimate {
        self.apply(-self.value, -1.0)
    }
}

impl<T: Borrow<Estimate>> AddAssign<T> for Estimate {
    fn add_assign(&mut self, other: T) {
        self.value += other.borrow().value;
        self.add_errors(other.borrow(), 1.0);
    }
}

impl<T: Borrow<Estimate>> Sum<T> for Estimate {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        let mut total = Self::exact(0.0);
        parts.for_each(|part| total += part);
        total
    }
}
