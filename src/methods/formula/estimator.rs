//! Running a compiled formula, on estimates or on plain numbers.

use super::parse::{Fault, Function, Operator, Program, Step};
use crate::report::Format::Significant;
use crate::stats::Estimate;

impl Function {
    fn of(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Ln => x.ln(),
            Self::Exp => x.exp(),
            Self::Sqrt => x.sqrt(),
        }
    }

    fn of_estimate(self, x: &Estimate) -> Result<Estimate, String> {
        match self {
            Self::Negate => Ok(-x),
            Self::Ln if x.value() <= 0.0 => Err(format!("this takes the logarithm of {}", shown(x))),
            Self::Ln => Ok(x.ln()),
            Self::Exp => Ok(x.exp()),
            Self::Sqrt => power(x, &Estimate::exact(0.5)),
        }
    }
}

impl Operator {
    fn of(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Power => x.powf(y),
        }
    }

    fn of_estimates(self, x: &Estimate, y: &Estimate) -> Result<Estimate, String> {
        match self {
            Self::Add => Ok(x + y),
            Self::Subtract => Ok(x - y),
            Self::Multiply => Ok(x * y),
            Self::Divide if y.value() == 0.0 => Err("this divides by zero".into()),
            Self::Divide => Ok(x / y),
            Self::Power => power(x, y),
        }
    }
}

fn shown(x: &Estimate) -> String {
    Significant(4).text(x.value())
}

fn power(base: &Estimate, exponent: &Estimate) -> Result<Estimate, String> {
    let (x, y) = (base.value(), exponent.value());
    let value = x.powf(y);
    if x > 0.0 {
        return Ok(base.powf(y) + exponent.apply(0.0, value * x.ln()));
    }
    if x < 0.0 && (y.fract() != 0.0 || exponent.variance() > 0.0) {
        return Err(format!("this takes a root or an uncertain power of {}", shown(base)));
    }
    if x == 0.0 && y < 0.0 {
        return Err("this divides by zero".into());
    }
    if x == 0.0 && y < 1.0 {
        let steep = y > 0.0 && base.variance() > 0.0;
        return if steep { Err("a root of an uncertain zero has no SE".into()) } else { Ok(Estimate::exact(value)) };
    }
    Ok(base.powf(y))
}

fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("the parser pushes each operand")
}

impl Program {
    /// `known` has an estimate for each name that the formula uses.
    pub fn estimate(&self, known: &[Estimate]) -> Result<Estimate, Fault> {
        let mut stack = Vec::new();
        for &(step, at) in &self.steps {
            let result = match step {
                Step::Number(value) => Ok(Estimate::exact(value)),
                Step::Name(index) => Ok(known[index].clone()),
                Step::Function(function) => function.of_estimate(&pop(&mut stack)),
                Step::Operator(operator) => {
                    let right = pop(&mut stack);
                    operator.of_estimates(&pop(&mut stack), &right)
                }
            };
            let checked = result.and_then(|result| match result.value() + result.first_order_variance() {
                size if size.is_finite() => Ok(result),
                _ => Err("the result is too large to compute".into()),
            });
            stack.push(checked.map_err(|problem| Fault::new(at, problem, "Check the formula and its inputs."))?);
        }
        Ok(pop(&mut stack))
    }

    pub fn value(&self, known: &[f64], stack: &mut Vec<f64>) -> f64 {
        for &(step, _) in &self.steps {
            let result = match step {
                Step::Number(value) => value,
                Step::Name(index) => known[index],
                Step::Function(function) => function.of(pop(stack)),
                Step::Operator(operator) => {
                    let right = pop(stack);
                    operator.of(pop(stack), right)
                }
            };
            stack.push(result);
        }
        pop(stack)
    }
}
