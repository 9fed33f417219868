//! Reads a `drop` line.

use super::Terms;
use super::arguments::Arguments;
use super::message::tables_named;
use crate::team::Roster;

const USAGE: &str = "TYPE [--from USER] [--to USER] [--count N|all]";

/// What a `drop` line calls RTP.
pub(crate) const RTP_MEDIA: &str = "rtp_media";

/// Users are given by their place in the file. None is any user.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DropRule {
    pub(crate) type_name: &'static str,
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(crate) count: u64,
}

impl DropRule {
    /// `words` are those after `drop`.
    pub(super) fn parse(
        words: &[String],
        roster: &Roster,
        terms: &Terms<'_>,
    ) -> Result<Self, String> {
        let given = Arguments::parse("drop", USAGE, words)?;
        let user = |option| given.value(option).map(|name| roster.user(name)).transpose();
        Ok(Self {
            type_name: match given.plain[0] {
                RTP_MEDIA => RTP_MEDIA,
                name => tables_named(name)?[0].type_name,
            },
            from: user("--from")?,
            to: user("--to")?,
            count: given.value("--count").map_or(Ok(1), |text| count(text, terms))?,
        })
    }
}

fn count(text: &str, terms: &Terms<'_>) -> Result<u64, &'static str> {
    match terms.count(text) {
        Some(count @ 1..) => Ok(count),
        _ if text == "all" => Ok(u64::MAX),
        _ => Err("`--count` is a number from 1, or `all`"),
    }
}
