use crate::table::Kind;

/// Declares IE types that are strings of octets, like [`GroupId`](crate::ie::GroupId).
///
/// Each converts from text and octets, compares with text, and prints safely.
///
/// ```
/// monp_core::octet_strings! {
///     /// A radio's model.
///     Model;
/// }
/// assert_eq!(Model::from("X1"), "X1");
/// ```
#[macro_export]
macro_rules! octet_strings {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, $crate::IeValue)]
        #[ie(crate = $crate)]
        $(#[$attribute])*
        pub struct $name<'a>(pub $crate::Octets<'a>);

        $crate::__private::if_serde! {
            impl $crate::__private::serde::Serialize for $name<'_> {
                fn serialize<S: $crate::__private::serde::Serializer>(&self, to: S) -> core::result::Result<S::Ok, S::Error> {
                    $crate::__private::serde::Serialize::serialize(&self.0, to)
                }
            }

            impl<'de> $crate::__private::serde::Deserialize<'de> for $name<'_> {
                fn deserialize<D: $crate::__private::serde::Deserializer<'de>>(from: D) -> core::result::Result<Self, D::Error> {
                    $crate::__private::serde::Deserialize::deserialize(from).map(Self)
                }
            }
        }

        impl<'a, T: Into<$crate::Octets<'a>>> From<T> for $name<'a> {
            fn from(octets: T) -> Self {
                Self(octets.into())
            }
        }

        impl<'a> core::ops::Deref for $name<'a> {
            type Target = $crate::Octets<'a>;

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

octet_strings! {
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
