//! Deciding which of the method's columns each of the user's is.

mod spreads;
mod unnamed;

use crate::findings::Findings;
use crate::names;
use crate::settings::{Settings, items};
use crate::shape::frame::{Field, HEADINGS};
use crate::spec::{ColumnSpec, TableSpec};
use crate::usage::{Kind, SIGNS, Usage, Use};
use cells::number::is_number;
use kernels::order::Order;
use messages::choice::Choice;
use messages::error::{Error, quoted};
use messages::text::sentence_list;

/// How good a claim a header has to a name. Lower is better.
const CHOSEN: usize = 0;
const NAMED: usize = 1;
const SYNONYM: usize = 2;
const LOOSE: usize = 1_000;
const PARTIAL: usize = 2_000;

struct Assigner<'a> {
    spec: &'a TableSpec,
    fields: &'a [Field<'a>],
    /// The name that the user chose for each field.
    chosen: &'a [Option<&'a str>],
    headers: Vec<String>,
    /// What a setting calls each field.
    keys: &'a [String],
    uses: Vec<Option<Use>>,
}

/// What each field is used as, if anything. `chosen` comes from `chosen_names`.
pub(crate) fn assign(
    spec: &TableSpec,
    fields: &[Field],
    chosen: &[Option<&str>],
    keys: &[String],
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<Option<Use>> {
    let header = |(field, chosen): (&Field, &Option<&str>)| {
        let is_generic = |name: &&str| {
            spec.others.is_some_and(|others| others.name == *name) && names::declared(spec, name).is_none()
        };
        chosen.filter(|name| !is_generic(name)).map_or_else(|| field.header(), String::from)
    };
    let headers = fields.iter().zip(chosen).map(header).collect();
    let mut assigner = Assigner { spec, fields, chosen, headers, keys, uses: vec![None; fields.len()] };
    assigner.covariates(settings);
    assigner.by_header(findings);
    assigner.by_content(findings);
    assigner.by_order(findings);
    assigner.open_ended();
    assigner.parts();
    assigner.spreads(findings);
    assigner.check(findings);
    assigner.offer_headings(findings);
    assigner.uses
}

impl Assigner<'_> {
    fn free(&self) -> Vec<usize> {
        let is_spoken_for =
            |at: &usize| self.chosen[*at].is_some_and(|name| name == "ignore" || name.starts_with(SIGNS));
        (0..self.fields.len()).filter(|at| self.uses[*at].is_none() && !is_spoken_for(at)).collect()
    }

    fn lacks(&self, column: &ColumnSpec) -> bool {
        !self.uses.iter().flatten().any(|used| used.name == column.name)
    }

    fn give(&mut self, at: usize, column: &ColumnSpec) {
        self.uses[at] = Some(Use { name: column.name.into(), kind: column.kind, usage: Usage::Declared });
    }

    fn is_heading(&self, at: usize) -> bool {
        self.fields[at].position.is_none() && HEADINGS.contains(&self.fields[at].header().as_str())
    }

    fn cells(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.fields[at].sample()
    }

    fn claim(&self, at: usize) -> Option<(&'static ColumnSpec, usize)> {
        let (spec, header, parts) = (self.spec, &self.headers[at], &self.fields[at].parts);
        if let Some((column, rank)) = names::declared(spec, header) {
            return Some((column, if self.chosen[at].is_some() { CHOSEN } else { NAMED + rank }));
        }
        if self.chosen[at].is_some() || self.spread(at).is_some() || is_published(header) {
            return None;
        }
        let fits = |column: &&ColumnSpec| names::scale(header) != 0.01 || column.kind.takes_percentages();
        let named = |text: &str| {
            names::declared(spec, text)
                .map(|(column, _)| column)
                .or_else(|| names::loosely_declared(spec, text))
                .filter(fits)
        };
        let lower = (1..parts.len()).find_map(|from| named(&parts[from..].join(" ")));
        let upper =
            || (1..parts.len()).rev().find_map(|to| named(&parts[..to].join(" "))).filter(|_| spec.others.is_none());
        let partial = || lower.map(|column| (column, PARTIAL)).or_else(|| Some((upper()?, PARTIAL + 1)));
        names::loosely_declared(spec, header).map(|column| (column, LOOSE)).or_else(partial)
    }

    fn covariates(&mut self, settings: &Settings) {
        let lists = settings.options.iter().filter(|(option, _)| self.spec.takes_covariates && option == "covariates");
        for name in lists.flat_map(|(_, list)| items(list)) {
            if let Some(at) = names::pick(
                name,
                &self.free().into_iter().map(|at| (at, self.headers[at].as_str())).collect::<Vec<_>>(),
            ) {
                self.uses[at] = Some(Use { name: name.into(), kind: Kind::Number, usage: Usage::Covariate });
            }
        }
    }

    fn by_header(&mut self, findings: &mut Findings) {
        let mut claims: Vec<_> = self.free().into_iter().filter_map(|at| Some((at, self.claim(at)?))).collect();
        // A name is not a count, whatever its header.
        let holds_names = |at: usize| {
            self.cells(at).next().is_some() && self.fields[at].mostly(is_name) && !self.cells(at).any(is_number)
        };
        claims.retain(|(at, (column, rank))| *rank < SYNONYM || !column.kind.is_numeric() || !holds_names(*at));
        let mut renamed = Vec::new();
        for column in self.spec.columns {
            let mut rivals: Vec<(usize, usize)> = claims
                .iter()
                .filter(|(_, (own, _))| own.name == column.name)
                .map(|(at, (_, rank))| (*rank, *at))
                .collect();
            rivals.order();
            self.thin_out(&mut rivals);
            let Some(&(rank, at)) = rivals.first() else { continue };
            // Of two synonyms, the earlier will do for a label, but a number is not chosen for the user.
            let ties = |(other, _): &&(usize, usize)| {
                *other == rank || (rank >= SYNONYM && *other < LOOSE && column.kind.is_numeric())
            };
            if let Some(&(_, other)) = rivals.get(1).filter(ties) {
                if rank >= LOOSE && !column.required && self.spec.others.is_some() {
                    continue;
                }
                let [one, two] = [at, other].map(|at| quoted(&self.fields[at].header()));
                let problem = format!("Both {one} and {two} could be the column {}.", column.name);
                let error = Error::new(problem, self.how_to_ignore(other, findings));
                let error = error.offering(self.either(at, other, column.name, column.kind, findings));
                findings.problem(None, self.fields[other].columns.first().copied(), error);
            }
            self.give(at, column);
            if rank >= SYNONYM {
                renamed.push(format!("{} as {}", quoted(&self.headers[at]), column.name));
            }
        }
        if !renamed.is_empty() {
            findings.note(format!("Columns read by another name: {}.", sentence_list(renamed)));
        }
    }

    /// Of two synonyms, a copy of the first is no rival, and nor is a code that never changes beside numbers that do.
    fn thin_out(&self, rivals: &mut Vec<(usize, usize)>) {
        let texts = |at: usize| self.fields[at].entries.iter().map(|entry| entry.text);
        let is_code = |at: usize| texts(at).len() > 4 && texts(at).all(|text| Some(text) == texts(at).next());
        if rivals.iter().any(|(_, at)| !is_code(*at)) {
            rivals.retain(|(rank, at)| *rank < SYNONYM || !is_code(*at));
        }
        if let Some(&(_, first)) = rivals.first() {
            rivals.retain(|(rank, at)| *at == first || *rank < SYNONYM || !texts(*at).eq(texts(first)));
        }
    }

    /// The choices between two columns that have one name.
    fn either(&self, one: usize, other: usize, name: &str, kind: Kind, findings: &Findings) -> Vec<Choice> {
        let option = |at: usize| findings.option(&format!("column.{}", self.keys[at]));
        let only = |used: usize, unused: usize| {
            let label = format!(
                "Use {} (column {})",
                quoted(&self.fields[used].header()),
                self.fields[used].position.unwrap_or(used) + 1
            );
            Choice::setting(label, &option(unused), "ignore")
        };
        let both = Choice::setting("Add them together", &option(other), format!("+{name}"));
        [only(one, other), only(other, one)].into_iter().chain(kind.is_additive().then_some(both)).collect()
    }

    /// A column chosen as `+name` is added to that column, or becomes it where there is none.
    fn parts(&mut self) {
        for at in 0..self.fields.len() {
            let Some((sign, name)) =
                self.chosen[at].filter(|name| name.starts_with(SIGNS)).map(|name| name.split_at(1))
            else {
                continue;
            };
            let declared = self.spec.columns.iter().find(|column| column.name == name && column.kind.is_additive());
            match (self.uses.iter().flatten().find(|used| used.name == name), declared) {
                (Some(used), _) if used.kind == Kind::Net || (sign == "+" && used.kind.is_additive()) => {
                    self.uses[at] = Some(Use { name: format!("{sign}{name}"), kind: used.kind, usage: Usage::Part });
                }
                (None, Some(column)) if sign == "+" => self.give(at, column),
                _ => {}
            }
        }
    }

    fn how_to_ignore(&self, at: usize, findings: &Findings) -> String {
        let option = findings.option(&format!(
            "column.{}",
            self.fields[at].position.map_or(self.fields[at].header(), |at| (at + 1).to_string())
        ));
        format!("Rename one, or leave one out, as with {option}=ignore.")
    }

    fn open_ended(&mut self) {
        let headless = self.fields.iter().all(|field| field.position.is_none() || field.parts.is_empty());
        for at in self.free().into_iter().filter(|at| self.spread(*at).is_none()).collect::<Vec<_>>() {
            let header = &self.headers[at];
            if is_published(header) {
                let name = names::snake_case(header.split('(').next().unwrap_or_default());
                self.uses[at] = Some(Use { name, kind: Kind::Number, usage: Usage::Published });
            } else if let Some(others) = self.spec.others {
                let wordy = others.kind.is_numeric()
                    && 2 * self.cells(at).filter(|text| is_number(text) || formats::marked::is_marked(text)).count()
                        < self.cells(at).count();
                let unnamed = self.fields[at].parts.is_empty() && !headless;
                let sums_up = !header.contains(' ') && names::is_summary(header, true);
                let is_declared = self.spec.columns.iter().any(|column| column.name == names::snake_case(header));
                if self.chosen[at].is_some() || !(wordy || unnamed || sums_up || is_declared || self.is_heading(at)) {
                    self.uses[at] = Some(Use { name: header.clone(), kind: others.kind, usage: Usage::Other });
                }
            }
        }
    }

    fn check(&self, findings: &mut Findings) {
        for (at, field) in self.fields.iter().enumerate() {
            let column = field.columns.first().copied();
            match (&self.uses[at], self.chosen[at]) {
                (None, Some(name)) if name != "ignore" && findings.error.is_none() => {
                    let known: Vec<&str> = self.spec.columns.iter().map(|column| column.name).collect();
                    let remedy = format!("Use ignore, or one of: {}.", known.join(", "));
                    let error = Error::new(format!("The method has no column called {}.", quoted(name)), remedy);
                    findings.problem(None, column, error.in_column(&field.header()));
                }
                (Some(used), _) if !used.name.starts_with(SIGNS) => {
                    let is_twin =
                        |earlier: &Option<Use>| earlier.as_ref().is_some_and(|earlier| earlier.name == used.name);
                    let Some(twin) = self.uses[..at].iter().position(is_twin) else { continue };
                    let error = Error::new(
                        format!("Two columns are read as {}.", quoted(&used.name)),
                        self.how_to_ignore(at, findings),
                    );
                    let kind = if matches!(used.usage, Usage::Spread(_)) { Kind::Number } else { used.kind };
                    let error = error.offering(self.either(twin, at, &used.name, kind, findings));
                    findings.problem(None, column, error.in_column(&field.header()));
                }
                _ => {}
            }
        }
    }

    fn offer_headings(&self, findings: &mut Findings) {
        let labels = self.spec.columns.iter().filter(|column| matches!(column.kind, Kind::Text | Kind::Year));
        let choices: Vec<(&str, &str)> =
            [("ignore", "Not used")].into_iter().chain(labels.map(|column| (column.name, column.name))).collect();
        for at in (0..self.fields.len()).filter(|at| self.is_heading(*at)) {
            let (header, chosen) =
                (self.fields[at].header(), self.uses[at].as_ref().map_or("ignore", |used| &used.name));
            findings.offer(&format!("column.{header}"), &format!("{header} headings give the"), &choices, Some(chosen));
        }
    }
}

fn is_published(header: &str) -> bool {
    names::snake_case(header).starts_with("published_")
}

/// Words, and not a slip in a number or a spreadsheet's error.
fn is_name(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
}
