//! The rules, by the procedure that they follow. Each takes frames, and gives findings.

mod addresses;
pub(crate) mod floors;
pub(crate) mod form;
mod groups;
mod pace;
mod private_calls;
mod repeats;
mod requests;
mod sdp;
mod short_data;

pub(crate) use addresses::Addresses;
pub(crate) use floors::Floors;
pub(crate) use groups::Groups;
pub(crate) use private_calls::PrivateCalls;
pub(crate) use repeats::Repeats;
pub(crate) use requests::Requests;
pub(crate) use sdp::Sdps;
pub(crate) use short_data::ShortData;
