//! From TOML to a team.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;
use std::time::Duration;

use jiff::Timestamp;
use monp_call::{GroupId, GroupSettings, Profile, Service, Settings, Target, UserId};
use monp_core::Octets;
use toml::de::DeTable;

use super::value::{Fault, Table, Value};
use super::{Network, Team, TeamError, User, lab, settings};
use crate::dialect::Dialect;
use crate::excerpt::shown;
use crate::limits;
use crate::names::{Member, Names, SERVICES};
use crate::script::{self, NETWORK_WORDS, Script};
use crate::suggestion::unknown;
use crate::vocabulary::Vocabulary;

struct Group<'v> {
    name: &'v str,
    id: GroupId<'static>,
    address: IpAddr,
    settings: Option<GroupSettings>,
}

pub(super) fn parse(
    octets: &[u8],
    lab: Option<&Team>,
    vocabulary: Vocabulary<'_>,
) -> Result<Team, TeamError> {
    let whole = |text: &str| Err(TeamError { line: None, text: text.into() });
    if octets.len() > limits::FILE_OCTETS {
        return whole("a team file has at most 16 MiB");
    }
    let located = |(at, text): Fault| TeamError {
        line: Some(1 + octets.iter().take(at).filter(|&&octet| octet == b'\n').count()),
        text: Octets::from(text).to_string(),
    };
    let text = str::from_utf8(octets).map_err(|error| {
        located((error.valid_up_to(), "this is not text; save the file as UTF-8".into()))
    })?;
    if toml_parser::Source::new(text).lex().nth(limits::TOML_TOKENS).is_some() {
        return whole(
            "a team file has at most 1,000,000 keys, values and marks, beside its script",
        );
    }
    let top = DeTable::parse(text).map_err(|error| {
        located((
            error.span().map_or(0, |span| span.start),
            format!("not TOML: {}", error.message()),
        ))
    })?;
    team(&Table::new(top.get_ref()), text, lab, vocabulary).map_err(located)
}

fn team(
    top: &Table<'_>,
    text: &str,
    lab: Option<&Team>,
    vocabulary: Vocabulary<'_>,
) -> Result<Team, Fault> {
    let [until, lines, network, common, groups, users] =
        top.only(["until", "script", "network", "settings", "groups", "users"])?;
    let mut team = Team {
        users: Vec::new(),
        names: Names::default(),
        settings: settings::read(common, &Settings::default())?,
        network: self::network(network, vocabulary.dialects)?,
        script: Script::default(),
        until: Duration::ZERO,
    };
    add_members(&mut team, &at_most(groups, limits::GROUPS)?, &at_most(users, limits::USERS)?)?;
    if let Some(lab) = lab {
        lab::move_into(&mut team, lab)
            .map_err(|why| (users.map_or(0, |users| users.value.span().start), why))?;
    }
    if let Some(lines) = lines {
        let span = lines.value.span();
        team.script = script::parse(lines.text()?, &team.names, vocabulary)
            .map_err(|(index, why)| (span.start + start_of_line(&text[span], index), why))?;
    }
    team.until = match until {
        None => default_end(&team.script),
        Some(until) if until.duration()? > limits::TIME => {
            return Err(until.must_be(&format!("at most {} days", limits::DAYS)));
        }
        Some(until) => until.duration()?,
    };
    Ok(team)
}

/// A minute after the last line, unless an expectation lasts longer.
fn default_end(script: &Script) -> Duration {
    let last_line = script.lines.last().map_or(Duration::ZERO, |line| line.at);
    let ends = script.expectations.iter().map(|expectation| expectation.end());
    ends.fold(last_line + Duration::from_secs(60), Duration::max)
}

fn at_most(table: Option<Value<'_>>, most: usize) -> Result<Vec<Value<'_>>, Fault> {
    let Some(table) = table else { return Ok(Vec::new()) };
    let Table(entries) = table.table()?;
    match entries.get(most) {
        Some(extra) => Err(extra.fault(format!("a team has at most {most} {}", table.key))),
        None => Ok(entries),
    }
}

fn network(table: Option<Value<'_>>, dialects: &[Dialect]) -> Result<Network, Fault> {
    let mut network = Network {
        delay: Duration::from_millis(1),
        loss: 0,
        start: Duration::from_secs(1_768_469_400),
        dialect: None,
    };
    let Some(table) = table else { return Ok(network) };
    let [delay, loss, start, dialect] =
        table.table()?.only(["delay", "loss", "start", "dialect"])?;
    if let Some(dialect) = dialect {
        let name = dialect.text()?;
        let found = dialects.iter().find(|dialect| dialect.name() == name);
        let names = dialects.iter().map(Dialect::name);
        network.dialect =
            Some(*found.ok_or_else(|| dialect.fault(unknown("dialect", name, names)))?);
    }
    if let Some(delay) = delay {
        network.delay = delay.duration()?;
        if network.delay > limits::DELAY {
            return Err(delay.must_be("at most 10min"));
        }
    }
    network.loss = loss.map_or(Ok(0), Value::fraction)?;
    if let Some(start) = start {
        /// The year 2100, which leaves room before a pcap file's times end.
        const LATEST: u64 = 4_102_444_800;
        let unquoted = start.value.get_ref().as_datetime().map(ToString::to_string);
        let time = unquoted
            .as_deref()
            .or(start.text().ok())
            .and_then(|text| text.parse::<Timestamp>().ok());
        let since_1970 = time.and_then(|time| u64::try_from(time.as_microsecond()).ok());
        network.start = since_1970
            .map(Duration::from_micros)
            .filter(|time| time.as_secs() <= LATEST)
            .ok_or_else(|| {
                start.must_be("a time from 1970 to 2100, such as \"2026-01-15T09:30:00Z\"")
            })?;
    }
    Ok(network)
}

fn add_members(team: &mut Team, groups: &[Value<'_>], users: &[Value<'_>]) -> Result<(), Fault> {
    let mut version = None;
    let mut known = Vec::new();
    for &entry in groups {
        let [id, address, own] = entry.table()?.only(["id", "address", "settings"])?;
        let (id, address) = identity(entry, [id, address], true, &mut version)?;
        let settings = own.map(settings::read_for_group).transpose()?;
        known.push(Group {
            name: entry.key,
            id: GroupId::from(id).into_owned(),
            address,
            settings,
        });
    }
    let mut addresses = HashSet::new();
    let mut memberships = 0;
    for &entry in users {
        let [id, ids, given, groups, own] =
            entry.table()?.only(["id", "ids", "address", "groups", "settings"])?;
        let (id, address) = identity(entry, [id, given], false, &mut version)?;
        if !addresses.insert(address) {
            return Err(given
                .unwrap_or(entry)
                .fault(format!("another user has the address {address}")));
        } else if NETWORK_WORDS.contains(&entry.key) {
            return Err(entry
                .fault(format!("`{}` is a word of the script; choose another name", entry.key)));
        }
        let mut profile = Profile::new(&id, address);
        profile.service_ids = service_ids(ids)?;
        let own_groups = groups_of(groups, &known)?;
        profile.groups = own_groups.iter().map(|group| (group.id.clone(), group.address)).collect();
        profile.settings = settings::read(own, &team.settings)?;
        profile.check().map_err(|error| given.unwrap_or(entry).fault(error.to_string()))?;
        memberships += profile.groups.len() + profile.settings.statuses.len();
        let group_statuses =
            own_groups.iter().filter_map(|group| group.settings.as_ref()?.statuses.as_ref());
        memberships += group_statuses.map(BTreeMap::len).sum::<usize>();
        if memberships > limits::MEMBERSHIPS {
            return Err(
                entry.fault("all users together have at most 1,000,000 groups and statuses")
            );
        }
        let own_settings = |group: &&Group<'_>| Some((group.id.clone(), group.settings.clone()?));
        profile.group_settings = own_groups.iter().filter_map(own_settings).collect();
        let member = Member {
            name: entry.key.into(),
            id: Target::user(&id),
            service_ids: profile.service_ids.clone(),
            address,
        };
        team.names.add(member).map_err(|why| entry.fault(why))?;
        team.users.push(User { name: entry.key.into(), profile });
    }
    for (entry, group) in groups.iter().zip(known) {
        let member = Member {
            name: group.name.into(),
            id: group.id.into(),
            service_ids: BTreeMap::new(),
            address: group.address,
        };
        team.names.add(member).map_err(|why| entry.fault(why))?;
    }
    Ok(())
}

/// A group's or a user's ID and address. `is_ipv4` is what the addresses before it were.
fn identity<'v>(
    entry: Value<'v>,
    [id, address]: [Option<Value<'v>>; 2],
    is_group: bool,
    is_ipv4: &mut Option<bool>,
) -> Result<(Octets<'v>, IpAddr), Fault> {
    let missing = |key: &str| entry.fault(format!("`{}` needs an `{key}`", shown(entry.key)));
    let id = id.ok_or_else(|| missing("id"))?;
    let address = address.ok_or_else(|| missing("address"))?;
    let ip = address.address()?;
    let octets = id_of(id)?;
    if is_group && !ip.is_multicast() {
        Err(address.must_be("a multicast address, such as 233.252.0.1 or ff0e::db8:0:1"))
    } else if *is_ipv4.get_or_insert(ip.is_ipv4()) != ip.is_ipv4() {
        Err(address.must_be("of the same IP version as the team's other addresses"))
    } else {
        Ok((octets, ip))
    }
}

fn groups_of<'k, 'v>(
    list: Option<Value<'_>>,
    known: &'k [Group<'v>],
) -> Result<Vec<&'k Group<'v>>, Fault> {
    let Some(list) = list else { return Ok(known.iter().collect()) };
    let find = |item: Value<'_>| {
        let name = item.text()?;
        let names = known.iter().map(|group| group.name);
        let group = known.iter().find(|group| group.name == name);
        group.ok_or_else(|| item.fault(unknown("group", name, names)))
    };
    list.list()?.map(find).collect()
}

/// A user's `ids`: those that they have in single services.
fn service_ids(table: Option<Value<'_>>) -> Result<BTreeMap<Service, UserId<'static>>, Fault> {
    let mut ids = BTreeMap::new();
    let Some(table) = table else { return Ok(ids) };
    let given = table.table()?.only(SERVICES.map(Service::name))?;
    for (service, id) in SERVICES.into_iter().zip(given) {
        if let Some(id) = id {
            ids.insert(service, UserId::from(id_of(id)?).into_owned());
        }
    }
    Ok(ids)
}

fn id_of(value: Value<'_>) -> Result<Octets<'_>, Fault> {
    let octets = value.octets()?;
    match octets.len() {
        1..=1024 => Ok(octets),
        _ => Err(value.must_be("of 1 to 1,024 octets")),
    }
}

/// Where a line of a string's value starts in its TOML form, in which a line end may be written or hidden.
fn start_of_line(raw: &str, index: usize) -> usize {
    let opening = ["\"\"\"\n", "'''\n"]
        .iter()
        .find(|quotes| raw.starts_with(**quotes))
        .map_or(0, |quotes| quotes.len());
    let mut rest = &raw[opening..];
    let has_escapes = raw.starts_with('"');
    let mut lines = 0;
    while lines < index
        && let Some(at) = rest.find(|letter| letter == '\n' || (has_escapes && letter == '\\'))
    {
        let after = &rest[at + 1..];
        lines += usize::from(rest[at..].starts_with('\n') || after.starts_with('n'));
        rest = match after.strip_prefix('\\') {
            _ if rest[at..].starts_with('\n') => after,
            Some(after) => after,
            None => after.trim_start(),
        };
    }
    raw.len() - rest.len()
}
