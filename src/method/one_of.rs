//! Options that take one of a few values. Each is an enum, so a value that no code handles does not compile.

use crate::choice::Choice;

type Text = &'static str;

/// Declared with `one_of!`. The first value is the default.
pub(crate) trait OneOf: Copy + PartialEq + 'static {
    const OPTION: Text;
    const ALL: &'static [Self];
    /// What is typed for each, and what the page shows.
    const VALUES: &'static [(Text, Text)];

    fn from_value(value: &str) -> Option<Self> {
        Self::VALUES.iter().position(|(own, _)| *own == value).map(|at| Self::ALL[at])
    }

    fn value(self) -> Text {
        self.words().0
    }

    fn words(self) -> (Text, Text) {
        Self::VALUES[Self::ALL.iter().position(|one| *one == self).expect("a declared value")]
    }

    /// The button that sets it.
    fn choice(self, label: impl Into<String>) -> Choice {
        Choice::setting(label, Self::OPTION, self.value())
    }
}

/// `enum` declares the type too, and `impl` is for one that an estimator already has.
macro_rules! one_of {
    ($public:vis enum $name:ident for $option:literal { $($variant:ident = $words:expr,)+ }) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        $public enum $name { $($variant,)+ }

        one_of! { impl $name for $option { $($variant = $words,)+ } }
    };
    (impl $name:ident for $option:literal { $($variant:ident = $words:expr,)+ }) => {
        impl $crate::method::one_of::OneOf for $name {
            const OPTION: &'static str = $option;
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const VALUES: &'static [(&'static str, &'static str)] = &[$($words),+];
        }
    };
}
pub(crate) use one_of;
