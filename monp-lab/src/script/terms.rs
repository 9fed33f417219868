//! Times and counts in the standard's terms, such as `cfp1*tfp1-20ms`.

use std::cell::Cell;
use std::time::Duration;

use monp_call::{Setting, Settings};

use crate::team::Team;
use crate::words::{parse_duration, shown, unknown};

/// The user whose timers and counters a script means, unless it names another.
const RADIO: &str = "radio";

/// The timers whose settings have other names.
const ALIASES: [(&str, &str); 4] = [
    ("tfg2", "refresh_interval"),
    ("tfg6", "max_duration"),
    ("tfg13", "emergency_timeout"),
    ("tfg14", "imminent_peril_timeout"),
];

pub(crate) struct Terms<'t> {
    team: &'t Team,
    has_used_the_radios: Cell<bool>,
}

enum Factor {
    Time(Duration),
    Number(f64),
}

impl Team {
    /// The settings that a name without a user stands for.
    pub(crate) fn settings_in_terms(&self) -> Settings {
        self.roster
            .user(RADIO)
            .map_or_else(|_| self.settings.clone(), |user| self.settings_of(user))
    }

    /// Those that hold in the user's first group.
    pub(crate) fn settings_of(&self, user: usize) -> Settings {
        let profile = &self.users[user].profile;
        let own = profile.groups.first().and_then(|(id, _)| profile.group_settings.get(id));
        own.map_or_else(|| profile.settings.clone(), |own| own.over(&profile.settings))
    }
}

impl<'t> Terms<'t> {
    pub(crate) fn of(team: &'t Team) -> Self {
        Self { team, has_used_the_radios: Cell::new(false) }
    }

    pub(crate) fn has_used_the_radios(&self) -> bool {
        self.has_used_the_radios.get()
    }

    /// Whether the lab makes every rejection of this user's say `failed`.
    pub(crate) fn hides_reason(&self, user: usize) -> bool {
        self.team.users[user].equipment.hides_reason
    }

    /// A sum of products. One that is below zero is zero, so that no legal timer makes a test unreadable.
    pub(crate) fn time(&self, text: &str) -> Result<Duration, String> {
        let not_a_duration = match parse_duration(text) {
            Ok(duration) => return Ok(duration),
            Err(why) => why,
        };
        let mut microseconds = 0.0;
        for summand in text.split('+') {
            for (index, product) in summand.split('-').enumerate() {
                let value = self.product(product)?.ok_or_else(|| not_a_duration.clone())?;
                microseconds += if index == 0 { value } else { -value };
            }
        }
        // The cast saturates at both ends.
        Ok(Duration::from_micros(microseconds.round() as u64))
    }

    /// A whole number or a counter, or a sum of those.
    pub(crate) fn count(&self, text: &str) -> Option<u64> {
        let summand = |word: &str| match (word.parse(), self.setting(word)) {
            (Ok(number), _) => Some(number),
            (_, Some(Factor::Number(counter))) => Some(counter as u64),
            _ => None,
        };
        text.split('+').try_fold(0_u64, |sum, word| sum.checked_add(summand(word)?))
    }

    /// In microseconds. It is none unless exactly one factor is a time.
    fn product(&self, text: &str) -> Result<Option<f64>, String> {
        let mut product = 1.0;
        let mut times = 0;
        for word in text.split('*').map(str::trim) {
            match self.factor(word) {
                Some(Factor::Number(number)) => product *= number,
                Some(Factor::Time(time)) => {
                    product *= time.as_micros() as f64;
                    times += 1;
                }
                None if is_like_a_setting(word) => {
                    let names = Settings::NAMES.iter().copied().chain(ALIASES.map(|(own, _)| own));
                    let why = unknown("timer or counter", word, names);
                    return Err(format!("`{}` is not a duration: {why}", shown(text)));
                }
                None => return Ok(None),
            }
        }
        Ok((times == 1 && product.is_finite()).then_some(product))
    }

    fn factor(&self, word: &str) -> Option<Factor> {
        if word.bytes().all(|octet| octet.is_ascii_digit() || octet == b'.') {
            return word.parse().ok().map(Factor::Number);
        }
        parse_duration(word).ok().map(Factor::Time).or_else(|| self.setting(word))
    }

    /// Such as `tfp1`, or `alice.tfp1`.
    fn setting(&self, word: &str) -> Option<Factor> {
        let (user, name) =
            word.rsplit_once('.').map_or((None, word), |(user, name)| (Some(user), name));
        let name = name.to_ascii_lowercase();
        let name =
            ALIASES.iter().find(|(own, _)| *own == name).map_or(&*name, |(_, setting)| setting);
        if !Settings::NAMES.contains(&name) {
            return None;
        }
        let mut settings = match user {
            Some(user) => self.team.settings_of(self.team.roster.user(user).ok()?),
            None => {
                self.has_used_the_radios.set(true);
                self.team.settings_in_terms()
            }
        };
        match settings.by_name(name)? {
            Setting::Duration(timer) => Some(Factor::Time(*timer)),
            Setting::Number(counter) => Some(Factor::Number(f64::from(*counter))),
            _ => None,
        }
    }
}

/// A line that lacks its time starts with a user, and gets no list of timers.
fn is_like_a_setting(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.ends_with(|last: char| last.is_ascii_digit())
}
