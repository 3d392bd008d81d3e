//! Deciding which of the method's columns each of the user's is.

use super::findings::Findings;
use super::frame::{Field, HEADINGS};
use super::header::is_value;
use super::number::{is_missing, is_number};
use super::{ColumnSpec, Kind, Settings, TableSpec, date, names};
use crate::error::{Error, Result, quoted};
use crate::report::sentence_list;

#[derive(Clone, PartialEq)]
pub(super) struct Use {
    pub name: String,
    pub kind: Kind,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Declared,
    Other,
    Published,
    /// The SE, CV or variance of another field, which a form may have left out.
    Spread(Option<usize>),
}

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
    chosen: Vec<Option<&'a str>>,
    headers: Vec<String>,
    uses: Vec<Option<Use>>,
}

/// What each field is used as, if anything.
pub(super) fn assign(
    spec: &TableSpec,
    fields: &[Field],
    settings: &Settings,
    findings: &mut Findings,
) -> Result<Vec<Option<Use>>> {
    let chosen = chosen_names(fields, settings, findings)?;
    let header = |(field, chosen): (&Field, &Option<&str>)| {
        let is_generic = |name: &&str| {
            spec.others.is_some_and(|others| others.name == *name) && names::declared(spec, name).is_none()
        };
        chosen.filter(|name| !is_generic(name)).map_or_else(|| field.header(), String::from)
    };
    let headers = fields.iter().zip(&chosen).map(header).collect();
    let mut assigner = Assigner { spec, fields, chosen, headers, uses: vec![None; fields.len()] };
    assigner.by_header(findings);
    assigner.by_content(findings);
    assigner.by_order(findings);
    assigner.open_ended();
    assigner.spreads(findings);
    assigner.check(findings);
    assigner.offer_headings(findings);
    Ok(assigner.uses)
}

fn chosen_names<'a>(fields: &[Field], settings: &'a Settings, findings: &Findings) -> Result<Vec<Option<&'a str>>> {
    let mut chosen = vec![None; fields.len()];
    for (column, name) in &settings.columns {
        let number = column.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let numbered =
            |field: &Field| number.is_some_and(|at| field.position == Some(at) || field.columns.contains(&at));
        let matching =
            |test: &dyn Fn(&Field) -> bool| (0..fields.len()).filter(|at| test(&fields[*at])).collect::<Vec<_>>();
        let found = [
            matching(&numbered),
            matching(&|field| field.header() == *column),
            matching(&|field| names::squash(&field.header()) == names::squash(column)),
        ];
        let Some(found) = found.into_iter().find(|found| !found.is_empty()) else {
            let headers = sentence_list(fields.iter().map(|field| quoted(&field.header())));
            let error = Error::new("The table has no such column.", format!("Give its number, or one of {headers}."));
            return Err(error.for_option(&findings.option(&format!("column.{column}"))));
        };
        found.into_iter().for_each(|at| chosen[at] = Some(name.as_str()));
    }
    Ok(chosen)
}

impl Assigner<'_> {
    fn free(&self) -> Vec<usize> {
        (0..self.fields.len()).filter(|at| self.uses[*at].is_none() && self.chosen[*at] != Some("ignore")).collect()
    }

    fn lacks(&self, column: &ColumnSpec) -> bool {
        !self.uses.iter().flatten().any(|used| used.name == column.name)
    }

    fn give(&mut self, at: usize, column: &ColumnSpec) {
        self.uses[at] = Some(Use { name: column.name.into(), kind: column.kind, role: Role::Declared });
    }

    fn is_heading(&self, at: usize) -> bool {
        self.fields[at].position.is_none() && HEADINGS.contains(&self.fields[at].header().as_str())
    }

    fn cells(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.fields[at].entries.iter().map(|entry| entry.text).filter(|text| !is_missing(text)).take(200)
    }

    /// The suffix and stem of a column of SEs, CVs or variances. "Harvest (SE)" over "12 (3)" is not one.
    fn spread(&self, at: usize) -> Option<(&'static str, String)> {
        let inline = self.cells(at).any(|text| text.contains(['(', '±']) && !text.starts_with(['(', '±']));
        let last = self.fields[at].parts.last().filter(|_| self.chosen[at].is_none());
        let bare = last.and_then(|last| names::uncertainty(last)).filter(|(_, stem)| stem.is_empty());
        bare.or_else(|| names::uncertainty(&self.headers[at])).filter(|_| !inline)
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

    fn by_header(&mut self, findings: &mut Findings) {
        let claims: Vec<_> = self.free().into_iter().filter_map(|at| Some((at, self.claim(at)?))).collect();
        let mut renamed = Vec::new();
        for column in self.spec.columns {
            let mut rivals: Vec<(usize, usize)> = claims
                .iter()
                .filter(|(_, (own, _))| own.name == column.name)
                .map(|(at, (_, rank))| (*rank, *at))
                .collect();
            rivals.sort_unstable();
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
                findings.problem(
                    None,
                    self.fields[other].columns.first().copied(),
                    Error::new(problem, self.how_to_ignore(other, findings)),
                );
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

    fn how_to_ignore(&self, at: usize, findings: &Findings) -> String {
        let option = findings.option(&format!(
            "column.{}",
            self.fields[at].position.map_or(self.fields[at].header(), |at| (at + 1).to_string())
        ));
        format!("Rename one, or leave one out, as with {option}=ignore.")
    }

    /// Years and dates show what they are, and so does a column of labels with an empty corner above it.
    fn by_content(&mut self, findings: &mut Findings) {
        for column in self.spec.columns {
            let holds = |at: &usize| {
                let (mut cells, unnamed) = (self.cells(*at), self.fields[*at].parts.is_empty());
                let open = self.chosen[*at].is_none() && (unnamed || column.required) && cells.clone().next().is_some();
                open && match column.kind {
                    Kind::Year => (*at == 0 || column.required) && cells.all(|text| names::as_year(text).is_some()),
                    Kind::Date => cells.all(|text| date::is_date(text) && !is_number(text)),
                    Kind::Text => unnamed && *at == 0 && !cells.any(is_value),
                    _ => false,
                }
            };
            if let ([at], true) = (&self.free().into_iter().filter(holds).collect::<Vec<_>>()[..], self.lacks(column)) {
                findings.note(format!(
                    "{} is read as {}, from what it holds.",
                    quoted(&self.headers[*at]),
                    column.name
                ));
                self.give(*at, column);
            }
        }
    }

    /// With no header, columns are taken in the method's order, but only when their number leaves no choice.
    fn by_order(&mut self, findings: &mut Findings) {
        let free: Vec<usize> =
            self.free().into_iter().filter(|at| self.chosen[*at].is_none() && !self.is_heading(*at)).collect();
        if free.is_empty() || self.fields.iter().any(|field| field.position.is_some() && !field.parts.is_empty()) {
            return;
        }
        let lacking = || self.spec.columns.iter().filter(|column| self.lacks(column));
        let required: Vec<&ColumnSpec> = lacking().filter(|column| column.required).collect();
        let in_form: Vec<&ColumnSpec> =
            self.spec.form.iter().filter_map(|name| lacking().find(|column| column.name == *name)).collect();
        let all = if self.spec.others.is_none() { lacking().collect() } else { Vec::new() };
        let Some(order) = [required, in_form, all].into_iter().find(|order| order.len() == free.len()) else {
            return findings.note("The table has no header, so its columns are known by their numbers.");
        };
        let guesses = sentence_list(
            free.iter()
                .zip(&order)
                .map(|(at, column)| format!("{} as {}", self.headers[*at].to_lowercase(), column.name)),
        );
        findings.warnings.push(format!(
            "Table \"{}\" has no header, so it is read with {guesses}. Check that this is right.",
            self.spec.name
        ));
        free.into_iter().zip(order).for_each(|(at, column)| self.give(at, column));
    }

    fn open_ended(&mut self) {
        let headless = self.fields.iter().all(|field| field.position.is_none() || field.parts.is_empty());
        for at in self.free().into_iter().filter(|at| self.spread(*at).is_none()).collect::<Vec<_>>() {
            let header = &self.headers[at];
            if is_published(header) {
                let name = names::snake_case(header.split('(').next().unwrap_or_default());
                self.uses[at] = Some(Use { name, kind: Kind::Number, role: Role::Published });
            } else if let Some(others) = self.spec.others {
                let wordy = others.kind.is_numeric()
                    && 2 * self.cells(at).filter(|text| is_number(text)).count() < self.cells(at).count();
                let unnamed = self.fields[at].parts.is_empty() && !headless;
                let sums_up = !header.contains(' ') && names::is_summary(header, true);
                let is_declared = self.spec.columns.iter().any(|column| column.name == names::snake_case(header));
                if self.chosen[at].is_some() || !(wordy || unnamed || sums_up || is_declared || self.is_heading(at)) {
                    self.uses[at] = Some(Use { name: header.clone(), kind: others.kind, role: Role::Other });
                }
            }
        }
    }

    fn spreads(&mut self, findings: &mut Findings) {
        let mut placed = Vec::new();
        let squashed: Vec<String> =
            self.headers.iter().map(|header| names::squash(header.split('(').next().unwrap_or_default())).collect();
        for at in self.free() {
            let Some((suffix, stem)) = self.spread(at) else { continue };
            let declared = names::declared(self.spec, &stem).map(|(column, _)| column.name);
            let is_called = |other: &usize| {
                self.uses[*other]
                    .as_ref()
                    .is_some_and(|used| Some(used.name.as_str()) == declared || names::squash(&used.name) == stem)
            };
            let owner = match stem.as_str() {
                "" => self.owner_by_place(at),
                _ if self.chosen[at].is_some() => (0..self.fields.len()).find(is_called),
                _ => squashed
                    .iter()
                    .position(|header| *header == stem)
                    .or_else(|| (0..self.fields.len()).find(is_called)),
            };
            let name = match owner {
                Some(owner) => {
                    self.uses[owner].as_ref().filter(|used| used.kind.is_numeric()).map(|used| used.name.clone())
                }
                None => declared.map(String::from).or_else(|| {
                    stem.strip_prefix("published").map(|_| {
                        let name = names::snake_case(&self.headers[at]);
                        name.rsplit_once('_').map_or(name.clone(), |(name, _)| name.into())
                    })
                }),
            };
            let Some(name) = name else { continue };
            if stem.is_empty() {
                placed.push(format!(
                    "column {} as the {} of {name}",
                    self.fields[at].position.unwrap_or(0) + 1,
                    if suffix == "variance" { suffix.into() } else { suffix.to_uppercase() }
                ));
            }
            self.uses[at] =
                Some(Use { name: format!("{name}_{suffix}"), kind: Kind::Amount, role: Role::Spread(owner) });
        }
        if !placed.is_empty() {
            findings.note(format!("Columns read by their place: {}.", sentence_list(placed)));
        }
    }

    /// A column headed only "SE" belongs to the nearest on its left that is not a sample size or a label.
    fn owner_by_place(&self, at: usize) -> Option<usize> {
        let is_passed = |other: &usize| {
            let exact =
                |used: &Use| used.role == Role::Declared && (used.kind == Kind::Count || !used.kind.is_numeric());
            self.uses[*other].as_ref().is_some_and(exact)
                && self.spec.columns.iter().filter(|column| column.uncertain).count() == 1
                || self.spread(*other).is_some()
                    && self.uses[*other].as_ref().is_none_or(|used| used.role != Role::Declared)
        };
        (0..at).rev().find(|other| !is_passed(other))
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
                (Some(used), _) if self.uses[..at].iter().flatten().any(|earlier| earlier.name == used.name) => {
                    let error = Error::new(
                        format!("Two columns are read as {}.", quoted(&used.name)),
                        self.how_to_ignore(at, findings),
                    );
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
