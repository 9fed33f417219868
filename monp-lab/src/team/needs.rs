//! What a test needs, and what a lab's radio has.

use std::collections::BTreeSet;
use std::time::Duration;

use monp_call::Service;

use super::Team;
use super::value::{Fault, Value};
use crate::latest;
use crate::script::{Action, Script};
use crate::words::{SERVICES, keywords, unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Service(Service),
    FloorControl,
    Operator,
}

/// What a file says of a user's real radio.
#[derive(Clone, Debug, Default)]
pub(crate) struct Equipment {
    /// None if the file does not say, and then it has them all.
    pub(crate) services: Option<Vec<Service>>,
    /// The test gives the user floor control.
    pub(crate) needs_floor_control: bool,
    /// There is a lab, and it does not.
    pub(crate) lacks_floor_control: bool,
    /// The lab gives it `hide_reason`, and the test does not.
    pub(crate) hides_reason: bool,
    /// The longest that its operator takes to carry out a command.
    pub(crate) operator_delay: Duration,
}

impl Need {
    fn name(self) -> &'static str {
        match self {
            Self::Service(service) => service.name(),
            Self::FloorControl => "floor_control",
            Self::Operator => "operator",
        }
    }
}

pub(super) fn read(list: Option<Value<'_>>) -> Result<BTreeSet<Need>, Fault> {
    let Some(list) = list else { return Ok(BTreeSet::new()) };
    let all =
        || SERVICES.map(Need::Service).into_iter().chain([Need::FloorControl, Need::Operator]);
    let find = |item: Value<'_>| {
        let name = item.text()?;
        let need = all().find(|need| need.name() == name);
        need.ok_or_else(|| item.fault(unknown("need", name, all().map(Need::name))))
    };
    list.list()?.map(find).collect()
}

pub(super) fn read_services(list: Value<'_>) -> Result<Vec<Service>, Fault> {
    let service = |item: Value<'_>| keywords::service(item.text()?).map_err(|why| item.fault(why));
    list.list()?.map(service).collect()
}

/// The services that a script's commands, messages and expectations show.
pub(super) fn shown_by(script: &Script) -> impl Iterator<Item = Need> {
    let of_lines = script.lines.iter().filter_map(|line| match &line.action {
        Action::Order { order, .. } => Some(Need::Service(order.service)),
        Action::Send { message, .. } => message.service.map(Need::Service),
        _ => None,
    });
    let awaited = script.expectations.iter().filter(|line| *line.count.start() > 0);
    of_lines.chain(awaited.filter_map(|line| only_home_of(line.type_name)))
}

/// Some types of message are in several services.
fn only_home_of(type_name: &str) -> Option<Need> {
    let mut homes = latest::tables_by_service()
        .filter(|(_, tables)| tables.iter().any(|table| table.type_name == type_name));
    match (homes.next()?, homes.next()) {
        ((latest::FLOOR, _), None) => Some(Need::FloorControl),
        ((service, _), None) => keywords::service(service).ok().map(Need::Service),
        _ => None,
    }
}

impl Team {
    /// Such a test would be run against a radio that has no floor control.
    pub(crate) fn hides_its_need_of_floors(&self, radio: usize) -> bool {
        self.users[radio].equipment.needs_floor_control && !self.needs.contains(&Need::FloorControl)
    }

    /// Why a test of the user named `radio` must be skipped, if it needs something that the lab lacks.
    ///
    /// `has_operator` says whether a program works the radio, and not a person.
    pub fn reason_to_skip(&self, radio: &str, has_operator: bool) -> Option<String> {
        let equipment = &self.users[self.roster.user(radio).ok()?].equipment;
        self.needs.iter().copied().find_map(|need| match need {
            Need::Service(service) => {
                let is_lacking = !equipment.services.as_ref()?.contains(&service);
                is_lacking
                    .then(|| format!("needs {service}, which is not among the radio's `services`"))
            }
            Need::FloorControl => equipment.lacks_floor_control.then(|| {
                "needs floor control, and the lab's radio does not have `floor_control`".into()
            }),
            Need::Operator => {
                (!has_operator).then(|| "needs an operator, because a person is too slow".into())
            }
        })
    }
}
