//! The other ways to read a column, each as a choice with a score for how likely it is.

use super::entry::Entry;
use crate::lexicon::Nature;
use crate::prove::sums::{Numbers, telling_digits};
use crate::settings::Settings;
use crate::spec::{ColumnSpec, TableSpec};
use crate::usage::{Claim, Kind, SIGNS, Usage};
use messages::choice::Choice;
use messages::error::quoted;

/// Fractions this large beside whole fish are estimates of fish, and not rates or temperatures.
const MANY_FISH: f64 = 50.0;

pub(super) struct Readings<'a> {
    pub spec: &'a TableSpec,
    pub settings: &'a Settings,
    /// The columns that the method read.
    pub used: &'a [&'a Entry],
    pub ledger: &'a [Entry],
}

/// Whether these could be more of the same things as `other`, or with none, amounts of any kind.
fn could_be_amounts(own: &Numbers, other: Option<&Numbers>, kind: Kind) -> bool {
    let is_fine = own.is_whole()
        || (kind != Kind::Count
            && own.usual()
                >= other
                    .map_or(1.0, |other| if other.is_whole() { MANY_FISH } else { (0.01 * other.usual()).min(1.0) }));
    // Fish that went back may be written below zero.
    is_fine && (!own.is_often_negative() || (kind == Kind::Net && own.filled().all(|value| value <= 0.0)))
}

impl Readings<'_> {
    pub fn with(&self, choice: Choice, entry: &Entry, name: &str) -> Choice {
        choice.option(&self.settings.option(&format!("column.{}", entry.key)), name)
    }

    fn reading(&self, label: String, entry: &Entry, name: &str) -> Choice {
        self.with(Choice::new(label), entry, name)
    }

    /// A setting displaces the guesses for its column, so one that adds to them must confirm them.
    fn keeping(&self, choice: Choice, name: &str) -> Choice {
        let is_guess = |entry: &&&Entry| {
            entry.claim().is_some_and(|claim| claim >= Claim::Word)
                && entry.name().is_some_and(|own| own.trim_start_matches(SIGNS) == name)
        };
        self.used
            .iter()
            .filter(is_guess)
            .fold(choice, |choice, entry| self.with(choice, entry, entry.name().unwrap_or_default()))
    }

    /// The column and its parts.
    fn dropping(&self, choice: Choice, name: &str) -> Choice {
        let own =
            self.used.iter().filter(|entry| entry.name().is_some_and(|own| own.trim_start_matches(SIGNS) == name));
        own.fold(choice, |choice, entry| self.with(choice, entry, "ignore"))
    }

    fn declared(&self, entry: &Entry) -> Option<&'static ColumnSpec> {
        self.spec.columns.iter().find(|column| Some(column.name) == entry.name())
    }

    /// Whether it is read as fish, though its header speaks of something that is never added to them.
    pub fn is_contrary(&self, entry: &Entry) -> bool {
        let meaning = self.spec.lexicon.read(&entry.header);
        self.declared(entry)
            .is_some_and(|column| column.is_counted() && meaning.has_other(Nature::Apart, column.concepts))
    }

    pub fn of_unused(&self, entry: &Entry, own: &Numbers) -> Vec<(f64, Choice)> {
        let (meaning, header) = (self.spec.lexicon.read(&entry.header), quoted(&entry.header));
        // A number that never changes is a code, unless it is round enough to be an assumed harvest.
        let is_code = own.filled().count() > 4
            && !own.is_varied()
            && (meaning.nature() == Some(Nature::Name)
                || own.usual() == 1.0
                || (own.filled().count() > 9 && telling_digits(own.usual()) > 2));
        let is_amount = meaning.nature() != Some(Nature::Share) && self.spec.scale(&entry.header) != 0.01 && !is_code;
        let affinity = |column: &ColumnSpec| match () {
            () if meaning.is_about(column.concepts) => 3.0,
            () if meaning.has(column.concepts) => 2.0,
            () => 0.0,
        };
        let mut readings = Vec::new();
        for (other, column) in self.used.iter().filter_map(|other| Some((other, self.declared(other)?))) {
            let (theirs, is_chief) = (quoted(&other.header), f64::from(column.required || column.is_main));
            let is_alike = is_amount && could_be_amounts(own, other.numbers.as_ref(), column.kind);
            if column.is_counted() && is_alike {
                let score = 1.0 + is_chief + affinity(column);
                let adding = |label: &str, sign: char| {
                    self.keeping(
                        self.reading(format!("{label} {theirs}"), entry, &format!("{sign}{}", column.name)),
                        column.name,
                    )
                };
                readings.push((score, adding(&format!("Add {header} to"), '+')));
                let taking =
                    (column.kind == Kind::Net && column.is_main).then(|| adding(&format!("Take {header} from"), '-'));
                readings.extend(taking.map(|choice| (score - 1.2, choice)));
            }
            if column.heads.is_some() && column.kind == Kind::Text && meaning.is_about(column.concepts) {
                let choice = self.reading(format!("Use {header} in place of {theirs}"), entry, column.name);
                readings.push((6.0, self.dropping(choice, column.name)));
            } else if column.kind.is_measure()
                && (is_chief > 0.0 || affinity(column) > 0.0)
                && (is_alike || !column.kind.is_additive())
            {
                let choice = self.reading(format!("Use {header} in place of {theirs}"), entry, column.name);
                let is_part = meaning.has_nature(Nature::Part);
                readings.push((
                    1.5 + affinity(column) * if is_part { 0.5 } else { 1.3 },
                    self.dropping(choice, column.name),
                ));
            }
        }
        let is_lacking = |column: &&ColumnSpec| {
            let has = |name: &str| self.ledger.iter().any(|other| other.name() == Some(name));
            let is_possible = column.beside.is_empty() || column.beside.iter().any(|name| has(name));
            !has(column.name)
                && !self.settings.gives(column.name)
                && is_possible
                && !column.name.starts_with("published_")
        };
        let largest = self.used.iter().filter(|other| other.used.as_ref().is_some_and(|used| used.kind.is_additive()));
        let largest = largest
            .filter_map(|other| other.numbers.as_ref())
            .max_by(|one, other| one.usual().total_cmp(&other.usual()));
        for column in self.spec.columns.iter().filter(is_lacking) {
            let choice =
                self.reading(format!("Read {header} as {}", column.name.replace('_', " ")), entry, column.name);
            let range = column.usual.or((column.kind == Kind::Proportion && !is_code).then_some((0.0, 1.0)));
            let lies_in = |(least, most): (f64, f64), scale: f64| {
                own.filled().all(|value| value >= 0.0 && value * scale <= most) && own.usual() * scale >= least
            };
            match range {
                Some(range) if lies_in(range, 1.0) => readings.push((1.8 + affinity(column), choice)),
                Some(range) if range.1 <= 1.0 && (column.usual.is_some() || !is_amount) && lies_in(range, 0.01) => {
                    let choice = Choice { label: format!("{}, in percent", choice.label), ..choice };
                    let scale = self.settings.option(&format!("scale.{}", entry.key));
                    readings.push((1.7 + affinity(column), choice.option(&scale, "0.01")));
                }
                None if column.is_counted() && is_amount && could_be_amounts(own, largest, column.kind) => {
                    readings.push((0.9 + f64::from(column.is_main) + affinity(column), choice));
                }
                _ => {}
            }
        }
        let is_open_ended = |other: &&&Entry| other.used.as_ref().is_some_and(|used| used.usage == Usage::Other);
        let first = self.used.iter().find(is_open_ended).filter(|_| is_amount);
        if let Some((others, first)) = self.spec.others.zip(first)
            && could_be_amounts(own, first.numbers.as_ref(), others.kind)
        {
            if self.spec.takes_any_header() {
                readings.push((
                    2.0,
                    self.reading(format!("Use {header} like {}", quoted(&first.header)), entry, others.name),
                ));
            } else {
                let name = format!("+{}", first.name().unwrap_or_default());
                let label = format!(
                    "Add {header} to {}",
                    if others.are_summed { "the rest".into() } else { quoted(&first.header) }
                );
                readings.push((if others.are_summed { 2.0 } else { 0.5 }, self.reading(label, entry, &name)));
            }
        }
        readings
    }

    pub fn of_guess(&self, entry: &Entry) -> Vec<(f64, Choice)> {
        let (header, column) = (quoted(&entry.header), self.declared(entry));
        let has_parts =
            self.used.iter().any(|other| other.name().and_then(|name| name.strip_prefix('+')) == entry.name());
        let is_needed =
            column.is_some_and(|column| column.required || (column.is_main && column.beside.is_empty())) && !has_parts;
        let mut readings =
            Vec::from_iter((!is_needed).then(|| (2.5, self.reading(format!("Leave out {header}"), entry, "ignore"))));
        if entry.claim() == Some(Claim::Open)
            && let Some(own) = &entry.numbers
        {
            let is_new = |(_, choice): &(f64, Choice)| {
                choice
                    .options
                    .values()
                    .all(|name| Some(name.as_str()) != self.spec.others.map(|others| Some(others.name)))
            };
            readings.extend(self.of_unused(entry, own).into_iter().filter(is_new));
        }
        let is_placed = |one: &Entry| one.claim() == Some(Claim::Position) && one.is_numeric;
        let later = self.used.iter().skip_while(|other| other.key != entry.key).skip(1);
        for other in later.filter(|other| is_placed(entry) && is_placed(other)) {
            let label = format!("Swap {} and {}", entry.header.to_lowercase(), other.header.to_lowercase());
            let choice = self.reading(label, entry, other.name().unwrap_or_default());
            let rest = self.used.iter().filter(|one| is_placed(one) && one.key != entry.key && one.key != other.key);
            let choice = rest.fold(choice, |choice, one| self.with(choice, one, one.name().unwrap_or_default()));
            readings.push((2.0, self.with(choice, other, entry.name().unwrap_or_default())));
        }
        readings
    }
}
