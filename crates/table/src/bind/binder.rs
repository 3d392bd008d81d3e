//! A binding in the making, and the steps of it that need no judgement.

use crate::findings::Findings;
use crate::lexicon::Nature;
use crate::names;
use crate::settings::{Settings, items};
use crate::shape::frame::{Field, HEADINGS};
use crate::spec::{ColumnSpec, TableSpec};
use crate::usage::{Claim, Kind, SIGNS, Usage, Use};
use cells::number::is_number;
use formats::marked::is_marked;
use messages::choice::Choice;
use messages::error::{Error, quoted};

pub(super) struct Binder<'a> {
    pub spec: &'a TableSpec,
    pub fields: &'a [Field<'a>],
    /// The name that a setting gives each field.
    pub chosen: &'a [Option<&'a str>],
    /// That name, or else the field's header.
    pub headers: Vec<String>,
    /// What a setting calls each field.
    pub keys: &'a [String],
    pub settings: &'a Settings,
    pub uses: Vec<Option<Use>>,
}

impl<'a> Binder<'a> {
    pub fn new(
        spec: &'a TableSpec,
        fields: &'a [Field],
        chosen: &'a [Option<&'a str>],
        keys: &'a [String],
        settings: &'a Settings,
    ) -> Self {
        let header = |(field, chosen): (&Field, &Option<&str>)| {
            chosen.filter(|name| !is_generic(spec, name)).map_or_else(|| field.header(), String::from)
        };
        let headers = fields.iter().zip(chosen).map(header).collect();
        Self { spec, fields, chosen, headers, keys, settings, uses: vec![None; fields.len()] }
    }

    pub fn free(&self) -> Vec<usize> {
        let is_spoken_for =
            |at: &usize| self.chosen[*at].is_some_and(|name| name == "ignore" || name.starts_with(SIGNS));
        (0..self.fields.len()).filter(|at| self.uses[*at].is_none() && !is_spoken_for(at)).collect()
    }

    /// The free fields about which nothing is known yet.
    pub fn unknown(&self) -> Vec<usize> {
        let is_unknown = |at: &usize| {
            let header = &self.headers[*at];
            self.chosen[*at].is_none() && !self.is_heading(*at) && self.spread(*at).is_none() && !is_published(header)
        };
        self.free().into_iter().filter(is_unknown).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.uses.iter().flatten().any(|used| used.name == name)
    }

    /// Whether a header that is not its very name may be taken for this column.
    pub fn may_have(&self, column: &ColumnSpec) -> bool {
        column.beside.is_empty() || column.beside.iter().any(|name| self.has(name))
    }

    /// Whether the table lacks this column, and cannot do without it.
    pub fn needs(&self, column: &ColumnSpec) -> bool {
        let is_given = |name: &&str| {
            let is_added = |chosen: &&str| chosen.strip_prefix('+') == Some(name);
            self.has(name) || self.settings.gives(name) || self.chosen.iter().flatten().any(is_added)
        };
        let is_wide = || {
            let is_expected = |at: &usize| self.spec.others.is_some_and(|others| others.expects(&self.headers[*at]));
            column.beside.is_empty() && self.free().iter().any(is_expected)
        };
        !(column.unless.iter().chain([&column.name]).any(is_given))
            && (column.required || (column.is_main && self.may_have(column) && !is_wide()))
    }

    pub fn give(&mut self, at: usize, column: &ColumnSpec, claim: Claim) {
        self.uses[at] = Some(Use { name: column.name.into(), kind: column.kind, usage: Usage::Declared, claim });
    }

    pub fn is_heading(&self, at: usize) -> bool {
        self.fields[at].position.is_none() && HEADINGS.contains(&self.fields[at].header().as_str())
    }

    pub fn cells(&self, at: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.fields[at].sample()
    }

    /// The suffix and stem of a column of SEs, CVs or variances. "Harvest (SE)" over "12 (3)" is not one, and nor is
    /// "SE Fork" with no "Fork" beside it.
    pub fn spread(&self, at: usize) -> Option<(&'static str, String)> {
        let last = self.fields[at].parts.last().filter(|_| self.chosen[at].is_none());
        let bare = last.and_then(|last| names::uncertainty(last)).filter(|(_, stem)| stem.is_empty());
        let (suffix, stem) = bare.or_else(|| names::uncertainty(&self.headers[at]))?;
        let is_inline = self.cells(at).any(|text| text.contains(['(', '±']) && !text.starts_with(['(', '±']));
        let is_name = self.spec.is_name(&self.headers[at])
            && !stem.is_empty()
            && !self.headers.iter().any(|header| names::squash(header) == stem);
        let is_open_ended = self.chosen[at].is_some_and(|name| is_generic(self.spec, name));
        (!is_inline && !is_name && !is_open_ended).then_some((suffix, stem))
    }

    pub fn covariates(&mut self) {
        let lists =
            self.settings.options.iter().filter(|(option, _)| self.spec.takes_covariates && option == "covariates");
        for name in lists.flat_map(|(_, list)| items(list)) {
            let free: Vec<_> = self.free().into_iter().map(|at| (at, self.headers[at].as_str())).collect();
            if let Some(at) = names::pick(name, &free) {
                self.uses[at] =
                    Some(Use { name: name.into(), kind: Kind::Number, usage: Usage::Covariate, claim: Claim::Chosen });
            }
        }
    }

    /// The choices between two columns that have one name.
    pub fn either(&self, one: usize, other: usize, name: &str, kind: Kind, findings: &Findings) -> Vec<Choice> {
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
    pub fn parts(&mut self) {
        for at in 0..self.fields.len() {
            let Some((sign, name)) =
                self.chosen[at].filter(|name| name.starts_with(SIGNS)).map(|name| name.split_at(1))
            else {
                continue;
            };
            let declared = self.spec.columns.iter().find(|column| column.name == name && column.kind.is_additive());
            match (self.uses.iter().flatten().find(|used| used.name == name), declared) {
                (Some(used), _) if used.kind.is_additive() => {
                    self.uses[at] = Some(Use {
                        name: format!("{sign}{name}"),
                        kind: used.kind,
                        usage: Usage::Part,
                        claim: Claim::Chosen,
                    });
                }
                (None, Some(column)) if sign == "+" => self.give(at, column, Claim::Chosen),
                _ => {}
            }
        }
    }

    pub fn how_to_ignore(&self, at: usize, findings: &Findings) -> String {
        let option = findings.option(&format!(
            "column.{}",
            self.fields[at].position.map_or(self.fields[at].header(), |at| (at + 1).to_string())
        ));
        format!("Rename one, or leave one out, as with {option}=ignore.")
    }

    pub fn open_ended(&mut self) {
        let headless = self.fields.iter().all(|field| field.position.is_none() || field.parts.is_empty());
        for at in self.free().into_iter().filter(|at| self.spread(*at).is_none()).collect::<Vec<_>>() {
            let header = &self.headers[at];
            if is_published(header) {
                let name = names::snake_case(header.split('(').next().unwrap_or_default());
                self.uses[at] = Some(Use { name, kind: Kind::Number, usage: Usage::Published, claim: Claim::Name });
            } else if let Some(others) = self.spec.others {
                let wordy = others.kind.is_numeric()
                    && 2 * self.cells(at).filter(|text| is_number(text) || is_marked(text)).count()
                        < self.cells(at).count();
                let unnamed = self.fields[at].parts.is_empty() && !headless;
                // "total_harvest" may be the only harvest, which the reviews can tell.
                let sums_up = !header.contains(' ')
                    && names::is_summary(header, true)
                    && self.spec.lexicon.read(header).nature() != Some(Nature::Amount);
                let is_declared = self.spec.columns.iter().any(|column| column.name == names::snake_case(header));
                if self.chosen[at].is_some() || !(wordy || unnamed || sums_up || is_declared || self.is_heading(at)) {
                    self.uses[at] = Some(Use {
                        name: unsigned(header),
                        kind: others.kind,
                        usage: Usage::Other,
                        claim: Claim::Open,
                    });
                }
            }
        }
    }

    pub fn check(&self, findings: &mut Findings) {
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

    pub fn offer_headings(&self, findings: &mut Findings) {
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

/// Whether a setting says only that a column is one of the open-ended ones.
fn is_generic(spec: &TableSpec, name: &str) -> bool {
    spec.others.is_some_and(|others| others.name == name) && names::declared(spec, name).is_none()
}

/// A name that starts with a sign would be taken for a part of another column.
fn unsigned(header: &str) -> String {
    match header.strip_prefix('-') {
        Some(rest) => format!("less {}", rest.trim_start()),
        None => header.trim_start_matches(['+', ' ']).into(),
    }
}

pub(super) fn is_published(header: &str) -> bool {
    names::snake_case(header).starts_with("published_")
}
