//! Draws of the curve. What is worked out from them is kept with them, so that a redraw need not repeat it.

use super::curve::{Conventions, Parameters};
use super::quantity::Quantity;
use crate::stats::diagnostics::{Convergence, tail_draws};
use crate::stats::summary::{Sorted, variance};
use std::cell::{OnceCell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

pub(super) const WORST_R_HAT: f64 = 1.01;
pub(super) const FEWEST_EFFECTIVE_DRAWS: f64 = 400.0;

/// Posterior draws, one chain after another, or bootstrap refits.
pub(crate) struct Draws {
    parameters: Vec<Parameters>,
    columns: RefCell<Vec<(Quantity, Conventions, Rc<Column>)>>,
}

impl Deref for Draws {
    type Target = [Parameters];

    fn deref(&self) -> &[Parameters] {
        &self.parameters
    }
}

impl Draws {
    pub fn new(parameters: Vec<Parameters>) -> Rc<Self> {
        Rc::new(Self { parameters, columns: RefCell::default() })
    }

    pub fn column(&self, quantity: Quantity, conventions: Conventions) -> Rc<Column> {
        let mut columns = self.columns.borrow_mut();
        let found = columns.iter().find(|one| one.0 == quantity && (one.1 == conventions || quantity.is_parameter()));
        if let Some((.., column)) = found {
            return column.clone();
        }
        let values: Vec<f64> = self.iter().map(|draw| quantity.of(draw, conventions)).collect();
        let column = Rc::new(Column { marginal: Marginal::new(values.clone()), values, mixing: OnceCell::new() });
        columns.push((quantity, conventions, column.clone()));
        column
    }
}

/// One quantity in every draw.
pub(crate) struct Column {
    pub values: Vec<f64>,
    pub marginal: Marginal,
    mixing: OnceCell<Mixing>,
}

impl Column {
    pub fn mixing(&self, chains: usize) -> Mixing {
        *self.mixing.get_or_init(|| Mixing::of(&self.values, chains))
    }
}

/// One quantity's draws, without their order.
pub(crate) struct Marginal {
    pub sorted: Sorted,
    pub sd: f64,
}

impl Marginal {
    pub fn new(values: Vec<f64>) -> Self {
        Self { sd: variance(&values).sqrt(), sorted: Sorted::new(values) }
    }
}

/// How well the chains have explored one quantity.
#[derive(Clone, Copy)]
pub(crate) struct Mixing {
    pub convergence: Convergence,
    pub tail_draws: f64,
}

impl Mixing {
    /// Whether another seed could give noticeably other numbers.
    pub fn is_short(&self) -> bool {
        self.convergence.r_hat > WORST_R_HAT
            || self.convergence.effective_draws.min(self.tail_draws) < FEWEST_EFFECTIVE_DRAWS
    }

    pub fn of(draws: &[f64], chains: usize) -> Self {
        let chains: Vec<Vec<f64>> = draws.chunks(draws.len() / chains).map(<[f64]>::to_vec).collect();
        Self { convergence: Convergence::of(&chains), tail_draws: tail_draws(&chains) }
    }
}
