//! `Display` for our own enums and sets. The derives leave it out, since a user's type may have its own.

/// Shows each value of these enums by its name in the table.
#[doc(hidden)]
#[macro_export]
macro_rules! __display_values {
    ($($name:ident),* $(,)?) => {$(
        /// Its name in JSON, in snake case.
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                const NAMES: &[(u8, &str)] = match <$name as $crate::IeValue<'static>>::KIND {
                    $crate::table::Kind::Enumeration(names) => names,
                    _ => panic!("this is no enumeration of one octet"),
                };
                let named = NAMES.iter().find(|(number, _)| *number == *self as u8);
                f.pad(named.ok_or(::core::fmt::Error)?.1)
            }
        }
    )*};
}

/// Shows each message of a set by the name of its table.
#[doc(hidden)]
#[macro_export]
macro_rules! __display_messages {
    ($set:ident) => {
        /// The message's name in the standard, in capitals.
        impl ::core::fmt::Display for $set<'_> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad($crate::MessageSet::table(self).name)
            }
        }
    };
}
