use alloc::string::String;

use crate::service::Service;

/// The clause in a service's own standard, of a row that is named as in TS 24.379.
pub fn clause_in(service: Service, clause: &str) -> String {
    let renumbered: &[(&str, &str)] = match service {
        Service::Mcptt => &[],
        Service::Mcvideo => &[
            ("10.2.3.4.8.8", "9.3.3.4.8.7"),
            ("10.2.3.4.8.9", "9.3.3.4.8.8"),
            ("10.3.2.4.12", "9.4.2.4.10"),
            ("10.3.2.4.13", "9.4.2.4.8"),
            ("10.2.", "9.3."),
            ("10.3.", "9.4."),
            ("11.2.", "10.3."),
            ("12.2.", "11.3."),
        ],
        Service::Mcdata => &[("12.2.", "16.3.")],
    };
    let mut twins =
        renumbered.iter().filter_map(|(from, to)| Some([to, clause.strip_prefix(from)?].concat()));
    twins.next().unwrap_or_else(|| clause.into())
}
