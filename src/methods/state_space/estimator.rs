//! Sampling the model, and putting each state's draws in order.

use crate::error::Result;
use crate::fishery::goals::chains::Chains;
use crate::fishery::goals::draws::{Marginal, Mixing};
use crate::fishery::goals::drift::Course;
use crate::fishery::goals::productivity::Courses;
use crate::method::Inputs;
pub(super) use kernels::state_space::density::AgeStructured;
use kernels::state_space::states::States;
use kernels::state_space::stock::{Assumptions, Stock};

pub(super) struct Fit {
    pub chains: Chains,
    pub courses: Courses,
    pub states: States<Marginal>,
    /// By calendar year, then age.
    pub runs_at_age: Vec<Marginal>,
    /// For each maturity schedule, of each age's share and then of the concentration.
    pub maturity_mixing: Vec<Mixing>,
}

pub(super) fn fit(inputs: &Inputs, stock: &Stock, assumptions: &Assumptions) -> Result<Fit> {
    let (chains, mut draws) = Chains::run(inputs, &|| Box::new(AgeStructured::new(stock, assumptions)))?;
    let courses = draws.split_off(draws.len() - Course::size(&assumptions.drift, stock.linked_broods()));
    let courses = Courses { best: None, draws: Course::gather(&courses, &assumptions.drift) };
    let (in_turn, ages) = (States::gather(draws.iter(), stock, assumptions), stock.ages.len());
    let times_run = |(at, shares): (usize, &&Vec<f64>)| {
        Marginal::new(shares.iter().zip(in_turn.runs[at / ages]).map(|(share, run)| share * run).collect())
    };
    let runs_at_age = in_turn.shares_of_run.iter().enumerate().map(times_run).collect();
    let schedules = in_turn.maturities.chunks(ages).zip(&in_turn.concentrations).filter(|_| ages > 1);
    let maturity = schedules.flat_map(|(shares, concentration)| shares.iter().chain([concentration]));
    let maturity_mixing = maturity.map(|draws| Mixing::of(draws, chains.count)).collect();
    let states = States::gather(draws.into_iter().map(Marginal::new), stock, assumptions);
    Ok(Fit { chains, courses, states, runs_at_age, maturity_mixing })
}
