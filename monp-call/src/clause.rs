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
    for (in_mcptt, in_service) in renumbered {
        if let Some(rest) = clause.strip_prefix(in_mcptt) {
            return [in_service, rest].concat();
        }
    }
    clause.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exception_comes_before_its_chapter() {
        assert_eq!(clause_in(Service::Mcvideo, "10.2.3.4.8.8"), "9.3.3.4.8.7");
        assert_eq!(clause_in(Service::Mcvideo, "10.2.3.4.8.1"), "9.3.3.4.8.1");
    }

    #[test]
    fn a_clause_without_a_twin_stays() {
        assert_eq!(clause_in(Service::Mcptt, "12.2.3.1"), "12.2.3.1");
        assert_eq!(clause_in(Service::Mcdata, "9.3.2.4"), "9.3.2.4");
    }
}
