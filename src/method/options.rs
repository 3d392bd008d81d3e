//! Declaring options, and turning what the user gave into checked values.

use super::one_of::OneOf;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::report::Format;
use serde::Serialize;
use serde_json::{Map, Value};
use table::{Date, TableSpec, parse_date, parse_number};

type Text = &'static str;

#[derive(Clone, Copy, Serialize)]
pub(crate) struct OptionSpec {
    name: Text,
    title: Text,
    help: Text,
    #[serde(flatten)]
    kind: Kind,
    /// The heading that the page folds this option under. Options with none are always in view.
    group: Option<Text>,
    /// The page shows this option only while another has one of these values.
    when: Option<(Text, &'static [Text])>,
    /// It changes how draws are summarised and never the draws, so even a slow method answers at once.
    redraws: bool,
    /// A value that is known to mislead. Work that a release stored without this option was run at it.
    #[serde(skip_serializing_if = "Option::is_none")]
    former: Option<Text>,
    /// What is wrong with that value.
    #[serde(skip)]
    fault: Text,
}

#[derive(Clone, Copy, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Kind {
    Choice { choices: &'static [(Text, Text)], default: Text },
    Switch { default: bool },
    Action { default: bool },
    Number { default: Option<f64>, min: f64, max: f64, whole: bool },
    Text { default: Option<Text> },
    Date { default: Option<Text> },
    List { default: Option<Text>, columns_of: Option<Text> },
}

impl OptionSpec {
    pub const SEED: Self = Self::whole("seed", "Seed", Some(1.0), 0.0, u32::MAX as f64)
        .help("The same seed gives the same answer again.")
        .group("Simulation");

    pub const SENSITIVITY: Self = Self::action("sensitivity", "Test sensitivity")
        .help("Refits with data left out and assumptions changed, to show what the answer depends on.");

    pub const SMALL_SAMPLE: Self = Self::switch("small_sample", "Widen intervals for the parameters fitted", true)
        .help("The usual chi-square cut-off is narrow when there are few observations for each parameter.")
        .corrected("false", "These profile intervals run narrow, since their cut-off ignores the parameters fitted.");

    pub(super) const fn level(default: f64) -> Self {
        Self::number("level", "Interval level", Some(default), 0.5, 0.999).help("0.95 gives 95% intervals.").redraws()
    }

    const fn new(name: Text, title: Text, kind: Kind) -> Self {
        Self { name, title, help: "", kind, group: None, when: None, redraws: false, former: None, fault: "" }
    }

    pub const fn one_of<T: OneOf>(title: Text) -> Self {
        Self::new(T::OPTION, title, Kind::Choice { choices: T::VALUES, default: T::VALUES[0].0 })
    }

    pub const fn switch(name: Text, title: Text, default: bool) -> Self {
        Self::new(name, title, Kind::Switch { default })
    }

    /// Extra work that the page offers as a button under the results. Read it with `Options::switch`.
    pub const fn action(name: Text, title: Text) -> Self {
        Self::new(name, title, Kind::Action { default: false })
    }

    /// The default corrects `former`, which stays for checking a report that used it.
    pub const fn corrected(self, former: Text, fault: Text) -> Self {
        Self { former: Some(former), fault, ..self }
    }

    /// What is wrong with the value in use, and the setting that mends it.
    pub fn correction(&self, options: &Options) -> Option<(Text, Choice)> {
        let former = self.resolve(Some(&self.former?.into())).ok()?;
        let choice = Choice::setting("Use the corrected method", self.name, self.resolve(None).ok()?);
        (self.applies(options) && options.0[self.name] == former).then_some((self.fault, choice))
    }

    fn applies(&self, options: &Options) -> bool {
        self.when.is_none_or(|(other, values)| values.contains(&as_text(&options.0[other]).as_str()))
    }

    /// "Title: value", if it applies, is not at its default, and is not among those `told` of already.
    pub(super) fn departure(&self, options: &Options, told: &[&str]) -> Option<String> {
        let (value, is_extra) = (&options.0[self.name], matches!(self.kind, Kind::Action { .. }));
        if is_extra
            || !self.applies(options)
            || told.contains(&self.name)
            || self.resolve(None).is_ok_and(|usual| usual == *value)
        {
            return None;
        }
        let label = match self.kind {
            Kind::Choice { choices, .. } => choices.iter().find(|choice| value == choice.0).map(|choice| choice.1),
            _ => None,
        };
        let text = label.map_or_else(|| value_text(value), String::from);
        Some(format!("{}: {}", self.title, if text.is_empty() { "none" } else { &text }))
    }

    /// Both limits are allowed values, and `f64::INFINITY` means no limit.
    pub const fn number(name: Text, title: Text, default: Option<f64>, min: f64, max: f64) -> Self {
        Self::new(name, title, Kind::Number { default, min, max, whole: false })
    }

    pub const fn whole(name: Text, title: Text, default: Option<f64>, min: f64, max: f64) -> Self {
        Self::new(name, title, Kind::Number { default, min, max, whole: true })
    }

    pub const fn text(name: Text, title: Text, default: Option<Text>) -> Self {
        Self::new(name, title, Kind::Text { default })
    }

    pub const fn date(name: Text, title: Text, default: Option<Text>) -> Self {
        Self::new(name, title, Kind::Date { default })
    }

    /// Items separated by semicolons, or by commas where there is no semicolon.
    pub const fn list(name: Text, title: Text, default: Option<Text>) -> Self {
        Self::new(name, title, Kind::List { default, columns_of: None })
    }

    /// A list of a table's open-ended columns, which the page offers as tick boxes.
    pub const fn columns(name: Text, title: Text, table: Text) -> Self {
        Self::new(name, title, Kind::List { default: None, columns_of: Some(table) })
    }

    pub const fn help(self, help: Text) -> Self {
        Self { help, ..self }
    }

    pub const fn group(self, group: Text) -> Self {
        Self { group: Some(group), ..self }
    }

    pub const fn when(self, option: Text, values: &'static [Text]) -> Self {
        Self { when: Some((option, values)), ..self }
    }

    pub const fn redraws(self) -> Self {
        Self { redraws: true, ..self }
    }

    pub(super) fn only_redraws(&self, name: &str) -> bool {
        self.redraws && self.name == name
    }

    fn resolve(&self, given: Option<&Value>) -> Result<Value> {
        let text = match given {
            None | Some(Value::Null) => None,
            Some(Value::Array(items)) if matches!(self.kind, Kind::List { .. }) => {
                return Ok(items.iter().map(as_text).collect());
            }
            Some(value) => Some(as_text(value)).filter(|text| !text.is_empty()),
        };
        let text = text.as_deref();
        let refuse = |remedy: String| {
            Error::new(format!("{} is not allowed here.", quoted(text.unwrap_or_default())), remedy)
                .for_option(self.name)
        };
        Ok(match self.kind {
            Kind::Choice { choices, default } => {
                let values: Vec<Text> = choices.iter().map(|(value, _)| *value).collect();
                let chosen = values.iter().find(|value| value.eq_ignore_ascii_case(text.unwrap_or(default)));
                (*chosen.ok_or_else(|| refuse(format!("Use one of: {}.", values.join(", "))))?).into()
            }
            Kind::Switch { default } | Kind::Action { default } => match text.map(str::to_lowercase).as_deref() {
                None => default.into(),
                Some("true" | "yes" | "1") => true.into(),
                Some("false" | "no" | "0") => false.into(),
                Some(_) => return Err(refuse("Use true or false.".into())),
            },
            Kind::Number { default, min, max, whole } => {
                let allowed = |value: &f64| (min..=max).contains(value) && (!whole || value.fract() == 0.0);
                let read =
                    |text| parse_number(text).filter(allowed).ok_or_else(|| refuse(number_remedy(min, max, whole)));
                match text.map(read).transpose()?.or(default) {
                    Some(value) if whole => (value as i64).into(),
                    value => value.into(),
                }
            }
            Kind::Text { default } => text.or(default).into(),
            Kind::Date { .. } if text.is_some_and(|text| parse_date(text).is_none()) => {
                return Err(refuse("Give a date such as 23 July or 2014-07-23.".into()));
            }
            Kind::Date { default } => text.or(default).into(),
            Kind::List { default, .. } => text.or(default).map(split_list).into(),
        })
    }
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into())
}

fn split_list(text: &str) -> Vec<&str> {
    let separator = if text.contains(';') { ';' } else { ',' };
    text.split(separator).map(str::trim).filter(|item| !item.is_empty()).collect()
}

fn number_remedy(min: f64, max: f64, whole: bool) -> String {
    let noun = if whole { "a whole number" } else { "a number" };
    let show = |limit| Format::Exact.text(limit);
    match (min.is_finite(), max.is_finite()) {
        (true, true) => format!("Give {noun} from {} to {}.", show(min), show(max)),
        (true, false) => format!("Give {noun} of {} or more.", show(min)),
        (false, true) => format!("Give {noun} of {} or less.", show(max)),
        (false, false) => format!("Give {noun}."),
    }
}

/// Every declared option with its checked value, and the names of those that the user gave. Asking for an undeclared one is a bug, and panics.
#[derive(Default)]
pub(crate) struct Options(Map<String, Value>, Vec<String>);

impl Options {
    pub(super) fn resolve(
        method: &str,
        specs: &[OptionSpec],
        tables: &[TableSpec],
        given: &Map<String, Value>,
    ) -> Result<Self> {
        let mut resolved = Map::new();
        for spec in specs {
            resolved.insert(spec.name.into(), spec.resolve(given.get(spec.name))?);
        }
        for (name, value) in given {
            // `table.setting` is checked by the reader, and `published.estimate` by the report.
            let owned = |owner: &str| owner == "published" || tables.iter().any(|spec| spec.name == owner);
            if name.split_once('.').is_some_and(|(owner, _)| owned(owner)) {
                resolved.insert(name.clone(), value.clone());
            } else if !resolved.contains_key(name) {
                let known: Vec<Text> = specs.iter().map(|spec| spec.name).collect();
                let problem = format!("The method {method} has no such option.");
                return Err(Error::new(problem, format!("Use one of: {}.", known.join(", "))).for_option(name));
            }
        }
        let is_filled = |value: &Value| !value.is_null() && !as_text(value).is_empty();
        Ok(Self(resolved, given.iter().filter(|(_, value)| is_filled(value)).map(|(name, _)| name.clone()).collect()))
    }

    pub fn resolved(&self) -> &Map<String, Value> {
        &self.0
    }

    /// Whether the user set it, if only to its default.
    pub fn is_given(&self, name: &str) -> bool {
        self.1.iter().any(|given| given == name)
    }

    pub fn chosen<T: OneOf>(&self) -> T {
        self.optional_text(T::OPTION).and_then(T::from_value).expect("a declared option")
    }

    pub fn is<T: OneOf>(&self, value: T) -> bool {
        self.chosen::<T>() == value
    }

    pub fn optional_text(&self, name: &str) -> Option<&str> {
        self.0[name].as_str()
    }

    pub fn switch(&self, name: &str) -> bool {
        self.0[name] == true
    }

    /// A number with a default.
    pub fn number(&self, name: &str) -> f64 {
        self.optional_number(name).expect("an option with a default")
    }

    pub fn optional_number(&self, name: &str) -> Option<f64> {
        self.0[name].as_f64()
    }

    pub fn date(&self, name: &str) -> Option<Date> {
        self.optional_text(name).and_then(parse_date)
    }

    /// `None` when the list was not given, which is not the same as an empty list.
    pub fn list(&self, name: &str) -> Option<Vec<&str>> {
        self.0[name].as_array().map(|items| items.iter().filter_map(Value::as_str).collect())
    }
}

pub(super) fn value_text(value: &Value) -> String {
    match value {
        Value::Bool(is_on) => (if *is_on { "yes" } else { "no" }).into(),
        Value::Array(items) => items.iter().map(value_text).collect::<Vec<_>>().join("; "),
        Value::String(text) => text.clone(),
        // A year takes no separator.
        number => number.as_f64().map_or(String::new(), |number| {
            let text = Format::Exact.text(number);
            if (1800.0..2200.0).contains(&number) { text.replace(',', "") } else { text }
        }),
    }
}
