//! A method's declaration. The page, the command line and the reference docs are all built from it.

use super::options::{OptionSpec, Options};
use crate::order::Order;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use table::TableSpec;

pub(crate) struct Method {
    pub name: &'static str,
    pub title: &'static str,
    pub question: Topic,
    /// One plain sentence: what goes in and what comes out.
    pub summary: &'static str,
    pub tables: &'static [TableSpec],
    /// Without `level`, which every method has.
    pub options: &'static [OptionSpec],
    /// The default of `level`.
    pub level: f64,
    /// The page opens with the first.
    pub examples: &'static [Example],
    /// `published_x` checks the estimate named `x`, or the one that this list pairs with `x`.
    pub published: &'static [(&'static str, &'static str)],
    /// A slow method waits for the Run button. The others recompute as the user types.
    pub slow: bool,
    /// The sentences of its methods paragraph, in the form that `write_up` reads.
    pub write_up: &'static str,
}

impl Method {
    pub fn all_options(&self) -> Vec<OptionSpec> {
        self.options.iter().copied().chain([OptionSpec::level(self.level)]).collect()
    }

    /// The given options that can bear on a fit, as text to compare.
    pub fn fitting(&self, given: &Map<String, Value>) -> String {
        let specs = self.all_options();
        let bears = |name: &str| !name.starts_with("published.") && !specs.iter().any(|spec| spec.only_redraws(name));
        let mut pairs: Vec<String> =
            given.iter().filter(|(name, _)| bears(name)).map(|(name, value)| format!("{name:?} {value}")).collect();
        pairs.order();
        pairs.join(" ")
    }

    pub fn resolve(&self, given: &Map<String, Value>) -> crate::error::Result<Options> {
        Options::resolve(self.name, &self.all_options(), self.tables, given)
    }
}

impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { name, title, question, summary, tables, examples, slow, .. } = self;
        serde_json::json!({
            "name": name, "title": title, "question": question, "summary": summary, "slow": slow,
            "tables": tables, "options": self.all_options(), "examples": examples,
        })
        .serialize(serializer)
    }
}

/// The user's question, under which the page lists a method.
#[derive(Clone, Copy, Serialize)]
pub(crate) enum Topic {
    #[serde(rename = "How many fish?")]
    HowMany,
    #[serde(rename = "What ages?")]
    WhatAges,
    #[serde(rename = "Which stocks?")]
    WhichStocks,
    #[serde(rename = "What should the goal be?")]
    WhatGoal,
    #[serde(rename = "How is this season going?")]
    ThisSeason,
    #[serde(rename = "How sure can we be?")]
    HowSure,
}

type Pairs = &'static [(&'static str, &'static str)];

#[derive(Serialize)]
pub(crate) struct Example {
    pub name: &'static str,
    pub title: &'static str,
    /// Whose data it is, or that it is simulated, and any caution.
    pub note: &'static str,
    #[serde(serialize_with = "as_map")]
    pub tables: Pairs,
    #[serde(serialize_with = "as_map")]
    pub options: Pairs,
}

fn as_map<S: Serializer>(pairs: &Pairs, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}
