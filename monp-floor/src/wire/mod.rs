//! How a floor message lies on the wire (TS 24.380 8.1): an RTCP packet of padded fields.

pub(crate) mod declare;
pub(crate) mod field;
pub(crate) mod packet;
pub(crate) mod value;
