//! Keeps a message's count equal to its payloads.

use monp_core::RangeError;

use crate::ie::{NumberOfPayloads, ProtectedPayload};
use crate::payload::Payload;
use crate::short_data::SdsOffNetworkMessage;
use crate::transmission::{DataPayload, DeferredDataResponse};

macro_rules! counts_its_payloads {
    ($($message:ident),*) => {$(
        impl<'a> $message<'a> {
            /// Adds a payload, and sets `number_of_payloads` to match.
            ///
            /// # Errors
            /// If there are 255 already. The message is unchanged.
            pub fn add_payload(&mut self, payload: Payload<'a>) -> Result<(), RangeError> {
                self.count_one_more().map(|()| self.payloads.push(payload))
            }

            /// Adds a protected payload, and sets `number_of_payloads` to match.
            ///
            /// # Errors
            /// If there are 255 already. The message is unchanged.
            pub fn add_protected_payload(
                &mut self,
                payload: ProtectedPayload<'a>,
            ) -> Result<(), RangeError> {
                self.count_one_more().map(|()| self.protected_payloads.push(payload))
            }

            fn count_one_more(&mut self) -> Result<(), RangeError> {
                let count = u8::try_from(self.payloads.len() + self.protected_payloads.len() + 1);
                let too_many = RangeError::new("the number of payloads", "at most 255");
                self.number_of_payloads = NumberOfPayloads(count.or(Err(too_many))?);
                Ok(())
            }
        }
    )*};
}

counts_its_payloads!(DataPayload, DeferredDataResponse, SdsOffNetworkMessage);
