//! The `[groups]` and `[users]` tables.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;
use std::time::Duration;

use monp_call::{GroupId, GroupSettings, Profile, Service, Settings, Target, UserId};
use monp_core::Octets;

use super::needs::{self, Equipment};
use super::roster::Member;
use super::value::{Fault, Value};
use super::{Team, User, limits, settings};
use crate::script::NETWORK_WORDS;
use crate::words::{SERVICES, shown, unknown};

struct Group<'v> {
    entry: Value<'v>,
    id: GroupId<'static>,
    address: IpAddr,
    settings: Option<GroupSettings>,
}

/// Holds each entry against those before it.
#[derive(Default)]
struct Reader {
    /// Whether the first address was of IPv4.
    is_ipv4: Option<bool>,
    user_addresses: HashSet<IpAddr>,
    memberships: usize,
}

pub(super) fn add(
    team: &mut Team,
    groups: Option<Value<'_>>,
    users: Option<Value<'_>>,
) -> Result<(), Fault> {
    let group_entries = entries(groups, limits::GROUPS)?;
    let user_entries = entries(users, limits::USERS)?;
    let mut reader = Reader::default();
    let mut groups = Vec::new();
    for entry in group_entries {
        groups.push(reader.group(entry)?);
    }
    for entry in user_entries {
        let (profile, equipment) = reader.user(entry, &groups, &team.settings)?;
        let member = Member {
            name: entry.key.into(),
            id: Target::User(profile.id.clone()),
            service_ids: profile.service_ids.clone(),
            address: profile.address,
        };
        team.roster.add(member).map_err(|why| entry.fault(why))?;
        team.users.push(User { name: entry.key.into(), profile, equipment });
    }
    for Group { entry, id, address, .. } in groups {
        let member =
            Member { name: entry.key.into(), id: id.into(), service_ids: BTreeMap::new(), address };
        team.roster.add(member).map_err(|why| entry.fault(why))?;
    }
    Ok(())
}

impl Reader {
    fn group<'v>(&mut self, entry: Value<'v>) -> Result<Group<'v>, Fault> {
        let [id, address, own_settings] = entry.table()?.only(["id", "address", "settings"])?;
        let id = required(entry, "id", id)?;
        let address = required(entry, "address", address)?;
        let ip = address.address()?;
        let id = GroupId::from(read_id(id)?).into_owned();
        if !ip.is_multicast() {
            return Err(
                address.must_be("a multicast address, such as 233.252.0.1 or ff0e::db8:0:1")
            );
        }
        self.check_version(address, ip)?;
        let settings = own_settings.map(settings::read_for_group).transpose()?;
        Ok(Group { entry, id, address: ip, settings })
    }

    fn user(
        &mut self,
        entry: Value<'_>,
        all_groups: &[Group<'_>],
        common_settings: &Settings,
    ) -> Result<(Profile, Equipment), Fault> {
        let [id, ids, address, groups, own_settings, services, operator_delay] = entry
            .table()?
            .only(["id", "ids", "address", "groups", "settings", "services", "operator_delay"])?;
        let id = required(entry, "id", id)?;
        let address = required(entry, "address", address)?;
        let ip = address.address()?;
        let id = read_id(id)?;
        self.check_version(address, ip)?;
        if !self.user_addresses.insert(ip) {
            return Err(address.fault(format!("another user has the address {ip}")));
        }
        if NETWORK_WORDS.contains(&entry.key) {
            let why = format!("`{}` is a word of the script; choose another name", entry.key);
            return Err(entry.fault(why));
        }

        let mut profile = Profile::new(&id, ip);
        profile.service_ids = service_ids(ids)?;
        let groups = groups_of(groups, all_groups)?;
        profile.groups = groups.iter().map(|group| (group.id.clone(), group.address)).collect();
        profile.settings = settings::read(own_settings, common_settings)?;
        profile.check().map_err(|error| address.fault(error.to_string()))?;

        self.memberships += groups.len() + profile.settings.statuses.len();
        self.memberships += groups.iter().map(|group| group.status_count()).sum::<usize>();
        if self.memberships > limits::MEMBERSHIPS {
            return Err(
                entry.fault("all users together have at most 1,000,000 groups and statuses")
            );
        }
        for group in groups {
            if let Some(settings) = &group.settings {
                profile.group_settings.insert(group.id.clone(), settings.clone());
            }
        }
        let equipment = Equipment {
            services: services.map(needs::read_services).transpose()?,
            needs_floor_control: profile.settings.floor_control,
            operator_delay: operator_delay.map(read_delay).transpose()?.unwrap_or_default(),
            ..Equipment::default()
        };
        Ok((profile, equipment))
    }

    fn check_version(&mut self, address: Value<'_>, ip: IpAddr) -> Result<(), Fault> {
        if *self.is_ipv4.get_or_insert(ip.is_ipv4()) != ip.is_ipv4() {
            return Err(address.must_be("of the same IP version as the team's other addresses"));
        }
        Ok(())
    }
}

impl Group<'_> {
    fn status_count(&self) -> usize {
        let statuses = self.settings.as_ref().and_then(|settings| settings.statuses.as_ref());
        statuses.map_or(0, BTreeMap::len)
    }
}

fn entries(table: Option<Value<'_>>, most: usize) -> Result<Vec<Value<'_>>, Fault> {
    let Some(table) = table else { return Ok(Vec::new()) };
    let entries = table.table()?.entries;
    match entries.get(most) {
        Some(extra) => Err(extra.fault(format!("a team has at most {most} {}", table.key))),
        None => Ok(entries),
    }
}

fn required<'v>(entry: Value<'_>, key: &str, value: Option<Value<'v>>) -> Result<Value<'v>, Fault> {
    value.ok_or_else(|| entry.fault(format!("`{}` needs an `{key}`", shown(entry.key))))
}

/// A user who lists no groups is in all of them.
fn groups_of<'g, 'v>(
    list: Option<Value<'_>>,
    all: &'g [Group<'v>],
) -> Result<Vec<&'g Group<'v>>, Fault> {
    let Some(list) = list else { return Ok(all.iter().collect()) };
    let find = |item: Value<'_>| {
        let name = item.text()?;
        let names = all.iter().map(|group| group.entry.key);
        let group = all.iter().find(|group| group.entry.key == name);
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
            ids.insert(service, UserId::from(read_id(id)?).into_owned());
        }
    }
    Ok(ids)
}

fn read_delay(value: Value<'_>) -> Result<Duration, Fault> {
    match value.duration()? {
        delay if delay > limits::DELAY => Err(value.must_be("at most 10min")),
        delay => Ok(delay),
    }
}

fn read_id(value: Value<'_>) -> Result<Octets<'_>, Fault> {
    let octets = value.octets()?;
    match octets.len() {
        1..=1024 => Ok(octets),
        _ => Err(value.must_be("of 1 to 1,024 octets")),
    }
}
