use monp_mcptt::{DecodeError, EncodeError, Octets};

use crate::client::Now;

/// Turns datagrams into the standard's and back, at the edge of a client. The machines know nothing of it.
///
/// It serves an implementation that departs from the standard, and a vendor who adds an IE to the
/// messages of a call. Each method leaves a datagram as it is, unless you write your own. Give one to
/// a `net::Radio`, or call it around [`Client::receive`](crate::Client::receive) and each
/// [`Transmit`](crate::Transmit) in a loop of your own.
///
/// ```
/// use monp_call::{Conversion, EncodeError, Now, Octets};
///
/// /// Adds a battery level to each GROUP EMERGENCY ALERT.
/// struct Battery(u8);
///
/// impl Conversion for Battery {
///     fn outgoing<'d>(&mut self, _: Now, standard: &'d [u8]) -> Result<Octets<'d>, EncodeError> {
///         match standard {
///             [0x11, ..] => Ok([standard, &[0x30, 1, self.0]].concat().into()),
///             _ => Ok(standard.into()),
///         }
///     }
/// }
/// ```
pub trait Conversion: Send {
    /// The standard's form of a datagram from the wire.
    ///
    /// # Errors
    /// If it is no message of the dialect. The client is then not given it.
    fn incoming<'d>(&mut self, _now: Now, wire: &'d [u8]) -> Result<Octets<'d>, DecodeError> {
        Ok(wire.into())
    }

    /// What goes on the wire for a datagram of the standard.
    ///
    /// # Errors
    /// If the dialect cannot say it. The datagram is then reported as not sent.
    fn outgoing<'d>(&mut self, _now: Now, standard: &'d [u8]) -> Result<Octets<'d>, EncodeError> {
        Ok(standard.into())
    }
}
