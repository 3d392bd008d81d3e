//! A formula's text, compiled to steps for a stack.

use crate::error::quoted;
use crate::text::sentence_list;
use std::ops::Range;

const LONGEST: usize = 1_000;
const DEEPEST: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Function {
    Negate,
    Ln,
    Exp,
    Sqrt,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Step {
    Number(f64),
    /// The input or formula at this place in the list of names.
    Name(usize),
    Function(Function),
    Operator(Operator),
}

#[derive(Default)]
pub(super) struct Program {
    /// In postfix order, each with the character that it came from.
    pub steps: Vec<(Step, usize)>,
    /// Where each name is written out, in characters.
    pub mentions: Vec<(usize, Range<usize>)>,
}

/// A problem at one character of a formula, counted from 0.
pub(super) struct Fault {
    pub at: usize,
    pub problem: String,
    pub remedy: String,
}

impl Fault {
    pub fn new(at: usize, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { at, problem: problem.into(), remedy: remedy.into() }
    }
}

type Parsed = Result<(), Fault>;

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    starts_name(character) || character.is_ascii_digit() || character == '.'
}

/// `own` is this formula's place among `names`, which a wildcard passes over.
pub(super) fn compile(text: &str, names: &[&str], own: usize) -> Result<Program, Fault> {
    let text: Vec<char> = text.chars().take(LONGEST + 1).collect();
    if text.len() > LONGEST {
        return Err(Fault::new(LONGEST, "the formula is longer than 1,000 characters", "Split it into named parts."));
    }
    let mut parser = Parser { text, at: 0, depth: 0, names, own, program: Program::default() };
    parser.take("=");
    parser.terms()?;
    match parser.peek() {
        None => Ok(parser.program),
        Some(')') => Err(parser.fault("this bracket closes nothing", "Remove it, or add the one that opens it.")),
        Some(_) => Err(parser.wants_operator()),
    }
}

struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    depth: usize,
    names: &'a [&'a str],
    own: usize,
    program: Program,
}

impl Parser<'_> {
    fn terms(&mut self) -> Parsed {
        self.factors()?;
        while let Some((sign, at)) = self.take("+-−–") {
            self.factors()?;
            self.push(Step::Operator(if sign == '+' { Operator::Add } else { Operator::Subtract }), at);
        }
        Ok(())
    }

    fn factors(&mut self) -> Parsed {
        self.signed()?;
        while let Some((sign, at)) = self.take("*×·/÷") {
            self.signed()?;
            self.push(Step::Operator(if "/÷".contains(sign) { Operator::Divide } else { Operator::Multiply }), at);
        }
        Ok(())
    }

    /// Every kind of nesting passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed {
        if self.depth > DEEPEST {
            return Err(self.fault(format!("the formula is nested over {DEEPEST} deep"), "Split it into named parts."));
        }
        self.depth += 1;
        match self.take("+-−–") {
            Some(('+', _)) => self.signed()?,
            Some((_, at)) => {
                self.signed()?;
                self.push(Step::Function(Function::Negate), at);
            }
            None => self.power()?,
        }
        self.depth -= 1;
        Ok(())
    }

    fn power(&mut self) -> Parsed {
        self.operand()?;
        if self.peek() == Some('*') && self.text.get(self.at + 1) == Some(&'*') {
            self.at += 1;
            self.text[self.at] = '^';
        }
        if let Some((_, at)) = self.take("^") {
            self.signed()?;
            self.push(Step::Operator(Operator::Power), at);
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed {
        if let Some((_, opened)) = self.take("(") {
            self.terms()?;
            return self.close(opened);
        }
        match self.peek() {
            Some(first) if first.is_ascii_digit() || first == '.' => self.number(),
            Some(first) if starts_name(first) => self.name(),
            Some(_) => Err(self.fault("a number or a name should come here", "Add one, or remove the stray sign.")),
            None => Err(self.fault("the formula ends too soon", "Finish it with a number or a name.")),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.at;
        let digits = |character: char| character.is_ascii_digit();
        let mut text = self.run(|character| digits(character) || character == '.');
        if let ['e' | 'E', sign, ..] = self.text[self.at..]
            && (digits(sign) || "+-".contains(sign))
        {
            self.at += 2;
            text = format!("{text}e{sign}{}", self.run(digits));
        }
        // Inside sum(), 1,000 would otherwise pass as two terms.
        if matches!(self.text[self.at..], [',', next, ..] if digits(next)) {
            let remedy = "Write numbers like 1234.5, and put a space after a comma between terms.";
            return Err(self.fault("a comma between digits is ambiguous", remedy));
        }
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        let value = value.ok_or_else(|| Fault::new(start, "this is not a number", "Write it like 1234.5 or 1e-4."))?;
        self.push(Step::Number(value), start);
        Ok(())
    }

    fn name(&mut self) -> Parsed {
        let start = self.at;
        let name = self.run(continues_name);
        let place = start..self.at;
        if let Some((_, opened)) = self.take("(") {
            self.call(&name, start)?;
            return self.close(opened);
        }
        let Some(index) = self.names.iter().position(|known| *known == name) else {
            let remedy = match self.names.iter().find(|known| known.eq_ignore_ascii_case(&name)) {
                Some(near) => format!("Capitals matter: the nearest name is {}.", quoted(near)),
                None => format!("Add it to the inputs, or use one of {}.", sentence_list(self.names)),
            };
            return Err(Fault::new(start, format!("there is no input or formula called {}", quoted(&name)), remedy));
        };
        self.program.mentions.push((index, place));
        self.push(Step::Name(index), start);
        Ok(())
    }

    fn call(&mut self, name: &str, at: usize) -> Parsed {
        let function = match name.to_lowercase().as_str() {
            "ln" => Function::Ln,
            "exp" => Function::Exp,
            "sqrt" => Function::Sqrt,
            "sum" => return self.sum(at),
            _ => {
                let problem = format!("there is no function called {}", quoted(name));
                return Err(Fault::new(
                    at,
                    problem,
                    "Use ln, exp, sqrt or sum. To multiply, write * before the bracket.",
                ));
            }
        };
        self.terms()?;
        self.push(Step::Function(function), at);
        Ok(())
    }

    fn sum(&mut self, at: usize) -> Parsed {
        self.push(Step::Number(0.0), at);
        loop {
            if !self.wildcard()? {
                self.terms()?;
                self.push(Step::Operator(Operator::Add), at);
            }
            if self.take(",;").is_none() {
                return Ok(());
            }
        }
    }

    /// Adds every name that starts with `harvest_`, if the next term is `harvest_*`.
    fn wildcard(&mut self) -> Result<bool, Fault> {
        self.peek();
        let start = self.at;
        let stem = self.run(continues_name);
        if !(is_name(&stem) && self.take("*").is_some() && matches!(self.peek(), Some(',' | ';' | ')'))) {
            self.at = start;
            return Ok(false);
        }
        let before = self.program.steps.len();
        for (index, name) in self.names.iter().enumerate() {
            if index != self.own && name.starts_with(&stem) {
                self.push(Step::Name(index), start);
                self.push(Step::Operator(Operator::Add), start);
            }
        }
        if self.program.steps.len() == before {
            return Err(Fault::new(start, format!("no name starts with {}", quoted(&stem)), "Check its spelling."));
        }
        Ok(true)
    }

    fn close(&mut self, opened: usize) -> Parsed {
        match (self.take(")"), self.peek()) {
            (Some(_), _) => Ok(()),
            (None, Some(_)) => Err(self.wants_operator()),
            (None, None) => {
                let remedy = "Close it. In a CSV file, a formula that holds commas must be in double quotes.";
                Err(Fault::new(opened, "this bracket is never closed", remedy))
            }
        }
    }

    fn wants_operator(&self) -> Fault {
        self.fault("an operator should come here", "Use +, -, *, / or ^. Only sum() takes several terms.")
    }

    fn fault(&self, problem: impl Into<String>, remedy: &str) -> Fault {
        Fault::new(self.at, problem, remedy)
    }

    fn push(&mut self, step: Step, at: usize) {
        self.program.steps.push((step, at));
    }

    fn peek(&mut self) -> Option<char> {
        self.run(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    /// The next character and its place, if it is one of `signs`.
    fn take(&mut self, signs: &str) -> Option<(char, usize)> {
        let sign = self.peek().filter(|next| signs.contains(*next))?;
        self.at += 1;
        Some((sign, self.at - 1))
    }

    fn run(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let run: String = self.text[self.at..].iter().take_while(|character| wanted(**character)).collect();
        self.at += run.chars().count();
        run
    }
}
