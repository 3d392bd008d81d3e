//! The ways to divide fish: by age, by sex, or by both.

use super::{Age, Sex};

/// What is `None` takes in fish of every kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Class {
    pub sex: Option<Sex>,
    pub age: Option<Age>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum By {
    Age,
    Sex,
    Both,
}

impl Class {
    /// The class in this division, if enough is known.
    pub fn within(self, by: By) -> Option<Self> {
        let age = if by == By::Sex { None } else { Some(self.age?) };
        Some(Self { age, sex: if by == By::Age { None } else { Some(self.sex?) } })
    }

    /// "age 1.3", "female" or "age 1.3 female".
    pub fn text(self) -> String {
        let parts = self.age.map(|age| format!("age {age}")).into_iter().chain(self.sex.map(|sex| sex.name().into()));
        parts.collect::<Vec<_>>().join(" ")
    }
}
