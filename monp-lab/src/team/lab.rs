//! Puts a lab's own IDs, addresses and settings into a test, by name.

use std::collections::{BTreeMap, HashSet};

use monp_call::{GroupId, GroupSettings, Setting, Settings};

use super::Team;
use super::roster::Roster;
use crate::call_internals::merge_group_settings;

/// It comes before the script is read, because the script's commands have IDs in them.
pub(super) fn move_into(test: &mut Team, lab: &Team) -> Result<(), String> {
    let own_roster = test.roster.clone();
    let mut replacements = Vec::new();
    for (index, member) in own_roster.members.iter().enumerate() {
        let Some(namesake) = lab.roster.named(&member.name) else { continue };
        let namesake = &lab.roster.members[namesake];
        if namesake.is_user() != member.is_user() {
            return Err(format!(
                "`{}` is a group in one file, and a user in the other",
                member.name
            ));
        }
        replacements.push((index, namesake.clone()));
    }
    test.roster.replace(replacements.into_iter())?;
    check_addresses(&test.roster)?;

    let labs_groups: BTreeMap<_, _> =
        lab.users.iter().flat_map(|user| &user.profile.group_settings).collect();
    for (user, member) in test.users.iter_mut().zip(&test.roster.members) {
        let profile = &mut user.profile;
        profile.id = member.id.id().to_vec().into();
        profile.service_ids = member.service_ids.clone();
        profile.address = member.address;
        let labs_user = lab.roster.named(&user.name).and_then(|index| lab.users.get(index));
        let labs_settings = labs_user.map_or(&lab.settings, |user| &user.profile.settings);
        user.equipment.hides_reason = labs_settings.hide_reason && !profile.settings.hide_reason;
        overlay(&mut profile.settings, labs_settings);
        user.equipment.lacks_floor_control = !labs_settings.floor_control;
        if let Some(labs_user) = labs_user {
            user.equipment.services.clone_from(&labs_user.equipment.services);
            user.equipment.operator_delay = labs_user.equipment.operator_delay;
        }

        let mut own_settings = std::mem::take(&mut profile.group_settings);
        for (id, address) in &mut profile.groups {
            let own_setting = own_settings.remove(id);
            let Some(index) = own_roster.find(&id.clone().into()) else { continue };
            let group = &test.roster.members[index];
            *id = GroupId::from(group.id.id().to_vec());
            *address = group.address;
            if let Some(settings) = merged(own_setting, labs_groups.get(id).copied()) {
                profile.group_settings.insert(id.clone(), settings);
            }
        }
    }
    overlay(&mut test.settings, &lab.settings);
    test.network.dialect = lab.network.dialect.or(test.network.dialect);
    Ok(())
}

fn check_addresses(roster: &Roster) -> Result<(), String> {
    let mut taken = HashSet::new();
    for member in &roster.members {
        let is_of_another_version = member.address.is_ipv4() != roster.members[0].address.is_ipv4();
        if is_of_another_version || (member.is_user() && !taken.insert(member.address)) {
            return Err(format!(
                "the address of `{}` does not go with the others; give the lab's file every name of the test",
                member.name
            ));
        }
    }
    Ok(())
}

fn merged(own: Option<GroupSettings>, labs: Option<&GroupSettings>) -> Option<GroupSettings> {
    match (own, labs) {
        (Some(own), Some(labs)) => Some(merge_group_settings(labs.clone(), own)),
        (own, labs) => own.or_else(|| labs.cloned()),
    }
}

/// Takes each setting that the lab has changed from its default.
fn overlay(settings: &mut Settings, labs: &Settings) {
    let mut labs = labs.clone();
    let mut default = Settings::default();
    for name in Settings::NAMES {
        use Setting::{Duration, Flag, Number};
        match (settings.by_name(name), labs.by_name(name), default.by_name(name)) {
            (Some(Duration(own)), Some(Duration(labs)), Some(Duration(default))) => {
                take(own, labs, default)
            }
            (Some(Number(own)), Some(Number(labs)), Some(Number(default))) => {
                take(own, labs, default)
            }
            (Some(Flag(own)), Some(Flag(labs)), Some(Flag(default))) => take(own, labs, default),
            _ => {}
        }
    }
    take(&mut settings.organization, &labs.organization, &default.organization);
    take(&mut settings.codec, &labs.codec, &default.codec);
    take(&mut settings.refuse_offers, &labs.refuse_offers, &default.refuse_offers);
    take(&mut settings.statuses, &labs.statuses, &default.statuses);
    take(&mut settings.jitter, &labs.jitter, &default.jitter);
    take(&mut settings.call_id, &labs.call_id, &default.call_id);
    take(&mut settings.ssrc, &labs.ssrc, &default.ssrc);
}

fn take<T: Clone + PartialEq>(own: &mut T, labs: &T, default: &T) {
    if labs != default {
        own.clone_from(labs);
    }
}
