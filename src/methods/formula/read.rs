//! Reading the inputs, their correlations and the formulas.

use super::correlation::{Loadings, Pair, clusters};
use super::parse::{self, Fault, Program, Step};
use crate::error::{Error, Result, quoted};
use crate::method::Measured;
use crate::report::Format;
use crate::stats::Estimate;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, Table};

const MOST_INPUTS: usize = 500;
const MOST_FORMULAS: usize = 200;
const MOST_STEPS: usize = 10_000;

pub(super) struct Input<'a> {
    pub row: Row<'a>,
    pub name: &'a str,
    pub value: f64,
    pub se: f64,
    rounding: f64,
    pub lognormal: bool,
}

pub(super) struct Formula<'a> {
    pub row: Row<'a>,
    pub name: &'a str,
    pub text: &'a str,
    pub program: Program,
}

/// Names are numbered with the inputs first, then the formulas.
pub(super) struct Sheet<'a> {
    pub inputs: Vec<Input<'a>>,
    pub pairs: Vec<Pair>,
    pub formulas: Vec<Formula<'a>>,
    /// The formulas, each after those that it uses.
    pub order: Vec<usize>,
}

impl<'a> Sheet<'a> {
    pub fn read(inputs: &'a Table, formulas: &'a Table, correlations: Option<&Table>) -> Result<Self> {
        let mut names = Vec::new();
        for (table, most) in [(inputs, MOST_INPUTS), (formulas, MOST_FORMULAS)] {
            if table.rows().len() > most {
                return Err(table.error(format!("It has more than {most} rows."), "Split the sheet into parts."));
            }
            for row in table.rows() {
                names.push(new_name(row, &names)?);
            }
        }
        let inputs = inputs.rows().zip(&names).map(|(row, name)| input(row, name)).collect::<Result<Vec<_>>>()?;
        let pairs = correlations.map_or(Ok(Vec::new()), |table| pairs(table, &inputs))?;
        let mut sheet = Self { inputs, pairs, formulas: Vec::new(), order: Vec::new() };
        for (row, own) in formulas.rows().zip(sheet.inputs.len()..) {
            let text = row.need("formula", Row::text)?;
            let program = parse::compile(text, &names, own).map_err(|fault| located(row, text, fault))?;
            sheet.formulas.push(Formula { row, name: names[own], text, program });
        }
        if sheet.steps() > MOST_STEPS {
            let problem =
                format!("The formulas take more than {} steps in all.", Format::Count.text(MOST_STEPS as f64));
            return Err(formulas.error(problem, "Split the sheet into parts."));
        }
        for formula in 0..sheet.formulas.len() {
            sheet.place_in_order(formula, &mut Vec::new())?;
        }
        Ok(sheet)
    }

    pub fn steps(&self) -> usize {
        self.formulas.iter().map(|formula| formula.program.steps.len()).sum()
    }

    /// An estimate for each name.
    pub fn estimates(&self) -> Result<Vec<Estimate>> {
        let mut known = self.input_estimates()?;
        known.resize(self.inputs.len() + self.formulas.len(), Estimate::default());
        for &index in &self.order {
            let Formula { row, text, program, .. } = &self.formulas[index];
            known[self.inputs.len() + index] = program.estimate(&known).map_err(|fault| located(*row, text, fault))?;
        }
        Ok(known)
    }

    /// Correlated inputs share one label, because any split of their joint variance would be arbitrary.
    fn input_estimates(&self) -> Result<Vec<Estimate>> {
        let loadings = Loadings::new(self.inputs.len(), &self.pairs).map_err(|input| {
            let problem = format!("The correlations of {} cannot all hold together.", quoted(self.inputs[input].name));
            Error::new(problem, "Check their signs and sizes. A pair that is not listed counts as uncorrelated.")
                .in_table("correlations")
        })?;
        let clusters = clusters(self.inputs.len(), &self.pairs);
        let error = |cluster: &usize| {
            let members = self.inputs.iter().zip(&clusters).filter(|(_, own)| *own == cluster);
            Estimate::input(&sentence_list(members.map(|(input, _)| input.name)), 0.0, 1.0)
        };
        let errors: Vec<Estimate> = clusters.iter().map(error).collect();
        let estimate = |(input, loadings): (&Input, &Vec<(usize, f64)>)| {
            let parts = loadings.iter().filter(|_| input.se > 0.0);
            Estimate::printed(input.name, input.value, 0.0, input.rounding)
                + parts.map(|&(error, loading)| errors[error].apply(0.0, loading * input.se)).sum::<Estimate>()
        };
        Ok(self.inputs.iter().zip(&loadings.0).map(estimate).collect())
    }

    /// `waiting` holds the formulas whose evaluation led here.
    fn place_in_order(&mut self, index: usize, waiting: &mut Vec<usize>) -> Result<()> {
        if self.order.contains(&index) {
            return Ok(());
        }
        waiting.push(index);
        for (step, at) in self.formulas[index].program.steps.clone() {
            let Step::Name(name) = step else { continue };
            let Some(used) = name.checked_sub(self.inputs.len()) else { continue };
            if let Some(start) = waiting.iter().position(|formula| *formula == used) {
                let circle = sentence_list(waiting[start..].iter().map(|formula| self.formulas[*formula].name));
                let problem = format!("the formula depends on itself, through {circle}");
                let Formula { row, text, .. } = self.formulas[index];
                return Err(located(row, text, Fault::new(at, problem, "Rewrite one of them from the inputs.")));
            }
            self.place_in_order(used, waiting)?;
        }
        waiting.pop();
        self.order.push(index);
        Ok(())
    }
}

fn located(row: Row, text: &str, Fault { at, problem, remedy }: Fault) -> Error {
    const CONTEXT: usize = 25;
    let start = at.saturating_sub(CONTEXT);
    let before: String = text.chars().take(at).skip(start).collect();
    let after: String = text.chars().skip(at).take(CONTEXT).collect();
    row.error("formula", format!("At character {} (\"{before}▸{after}\"), {problem}.", at + 1), remedy)
}

fn new_name<'a>(row: Row<'a>, taken: &[&str]) -> Result<&'a str> {
    let name = row.need("name", Row::text)?;
    if !parse::is_name(name) {
        let remedy = "Start with a letter, and use only letters, digits, dots and underscores.";
        return Err(row.error("name", format!("{} cannot be a name in a formula.", quoted(name)), remedy));
    }
    if taken.contains(&name) {
        return Err(row
            .error("name", format!("The name {} is already taken.", quoted(name)), "Choose another.")
            .offering(row.table().separating()));
    }
    Ok(name)
}

fn input<'a>(row: Row<'a>, name: &'a str) -> Result<Input<'a>> {
    let printed = row.need("value", |row, column| row.estimate(column, name))?;
    let value = printed.value();
    let from_cv = row.number("cv").map(|cv| cv * value.abs());
    let given: Vec<f64> = [row.se("value"), row.number("se"), from_cv].into_iter().flatten().collect();
    if given.len() > 1 {
        return Err(row.error("cv", "The row gives its uncertainty twice.", "Keep either the SE or the CV."));
    }
    let se = given.first().copied().unwrap_or(0.0);
    let lognormal = match row.text("distribution").map(str::to_lowercase).as_deref() {
        None | Some("normal") => false,
        Some("lognormal" | "log-normal") if value > 0.0 => true,
        Some(_) => {
            let remedy = "Use normal, or lognormal for a value above zero.";
            return Err(row.error("distribution", "This distribution cannot be used.", remedy));
        }
    };
    // A whole number with no standard error was counted, not rounded.
    let rounding = if se == 0.0 && value.fract() == 0.0 { 0.0 } else { printed.rounding() };
    Ok(Input { row, name, value, se, rounding, lognormal })
}

fn pairs(table: &Table, inputs: &[Input]) -> Result<Vec<Pair>> {
    let mut lines = BTreeMap::new();
    let mut pairs = Vec::new();
    for row in table.rows() {
        let place = |column: &str| {
            let name = row.need(column, Row::text)?;
            inputs.iter().position(|input| input.name == name && input.se > 0.0).ok_or_else(|| {
                row.error(
                    column,
                    format!("There is no uncertain input called {}.", quoted(name)),
                    "Name an input that has an SE or CV.",
                )
            })
        };
        let (first, second, correlation) = (place("first")?, place("second")?, row.need("correlation", Row::number)?);
        if correlation.abs() > 1.0 {
            return Err(row.error("correlation", "This is not a correlation.", "Give a number from -1 to 1."));
        }
        if first == second {
            return Err(row.error("second", "The row names one input twice.", "Name two different inputs."));
        }
        if let Some(earlier) = lines.insert((first.min(second), first.max(second)), row.line()) {
            return Err(row.error("second", format!("This pair is already in row {earlier}."), "Give each pair once."));
        }
        if correlation != 0.0 {
            pairs.push((first, second, correlation));
        }
    }
    Ok(pairs)
}
