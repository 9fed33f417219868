//! Reads MONP datagrams out of pcap and pcapng captures, and writes pcap.

mod fragments;
mod frames;
mod link;
mod packet;
mod scan;
mod write;

pub(crate) use frames::is_capture;
pub(crate) use scan::{for_each_datagram, payload_offset};
pub(crate) use write::CaptureFile;
