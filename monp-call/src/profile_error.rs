use alloc::string::String;

/// A value of a [`Profile`](crate::Profile) or its settings that is out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{key}` must be {allowed}")]
#[non_exhaustive]
pub struct ProfileError {
    /// The field.
    pub key: &'static str,
    /// Its range in words.
    pub allowed: String,
}

impl ProfileError {
    pub(crate) fn unless(is_valid: bool, key: &'static str, allowed: &str) -> Result<(), Self> {
        if is_valid { Ok(()) } else { Err(Self { key, allowed: allowed.into() }) }
    }
}
