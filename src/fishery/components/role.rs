//! Where a column of fish stands in the run.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Before,
    Count,
    After,
}

/// Each with its option and its meaning.
pub(super) const ROLES: [(Role, &str, &str); 3] = [
    (Role::Before, "before", "harvest before the count"),
    (Role::Count, "count", "the count"),
    (Role::After, "after", "removals after it"),
];

impl Role {
    /// As an item of the option `roles`.
    pub fn placing(self, name: &str) -> String {
        format!("{name}={}", ROLES[self as usize].1)
    }
}
