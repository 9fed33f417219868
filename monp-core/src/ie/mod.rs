//! The IEs that the services share. Clauses are those of TS 24.379.

mod call;
mod degrees;
mod display;
mod strings;
mod time;

pub use call::{CallId, CommencementMode, Reason};
pub use degrees::Degrees;
pub use strings::{GroupId, OrganizationName, Sdp, UserId, UserLocation};
pub use time::{CallStartTime, DateAndTime, LastCallTypeChangeTime, RefreshInterval};
