use monp_derive::IeValue;

use crate::table::Kind;

/// Declares an IE type that is a string of octets. The caller imports the `IeValue` derive.
#[doc(hidden)]
#[macro_export]
macro_rules! __octet_strings {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
        $(#[$attribute])*
        pub struct $name<'a>(pub $crate::__private::Octets<'a>);

        impl<'a, T: Into<$crate::__private::Octets<'a>>> From<T> for $name<'a> {
            fn from(octets: T) -> Self {
                Self(octets.into())
            }
        }

        impl<'a> core::ops::Deref for $name<'a> {
            type Target = $crate::__private::Octets<'a>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl AsRef<[u8]> for $name<'_> {
            fn as_ref(&self) -> &[u8] {
                &self.0
            }
        }

        /// Lets a map with owned keys be searched by an ID that still borrows its input.
        impl core::borrow::Borrow<[u8]> for $name<'_> {
            fn borrow(&self) -> &[u8] {
                &self.0
            }
        }

        impl PartialEq<str> for $name<'_> {
            fn eq(&self, text: &str) -> bool {
                self.0 == *text
            }
        }

        impl PartialEq<&str> for $name<'_> {
            fn eq(&self, text: &&str) -> bool {
                self.0 == *text
            }
        }

        impl core::fmt::Display for $name<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(&self.0, f)
            }
        }
    )*};
}

__octet_strings! {
    /// A group's identity, usually a SIP URI (15.2.5).
    GroupId;

    /// A user's identity, usually a SIP URI (15.2.10).
    UserId;

    /// A session description (15.2.6).
    #[ie(kind = Kind::Sdp)]
    Sdp;

    /// The organization that a user belongs to (15.2.13).
    OrganizationName;

    /// Where a user is (15.2.12). No standard says how that becomes octets, so they stay opaque;
    /// the `location` feature adds `LocationInfo`, our reading of them.
    #[ie(kind = Kind::Location)]
    UserLocation;
}
