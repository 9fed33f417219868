//! The traits that users lean on. Losing one would break them, so it must fail to compile here.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;

use monp_core::{Dissection, Lenient, RangeError, Violation};
use monp_mcdata::{McdataMessage, PayloadError};
use monp_mcptt::McpttMessage;
use monp_mcvideo::McvideoMessage;
use monp_net::{Datagram, DecodeError, EncodeError, Received, SendError, Socket};

const fn is_shared<T: Debug + Send + Sync + Unpin + 'static>() {}
const fn is_value<T: Clone + Debug + Eq + Hash + Send + Sync + Unpin + 'static>() {}
const fn is_error<T: Error + Send + Sync + 'static>() {}

const _: () = {
    is_value::<McpttMessage>();
    is_value::<McvideoMessage>();
    is_value::<McdataMessage>();
    is_value::<Datagram>();
    is_shared::<Dissection>();
    is_shared::<Lenient<Datagram>>();
    is_shared::<Received>();
    is_shared::<Socket>();
    is_shared::<monp_net::tokio::Socket>();
    is_error::<DecodeError>();
    is_error::<EncodeError>();
    is_error::<monp_core::location::LocationError>();
    is_error::<PayloadError>();
    is_error::<RangeError>();
    is_error::<SendError>();
    is_error::<Violation>();
};

#[test]
fn a_violation_reads_like_the_error_that_it_becomes() {
    assert_eq!(Violation::reserved(7).to_string(), "the value 7 is reserved");
    assert_eq!(Violation::invalid("too many").in_field("people").to_string(), "people: too many");
}
