use core::fmt::{self, Display, Formatter};

// This is not `monp_net::Service`, which needs `std` and the tables of every service.
/// A mission critical service. Each has its own calls and alerts. `Display` spells it as the standard does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Service {
    /// Push to talk.
    Mcptt,
    /// Video. Needs the feature `mcvideo`.
    Mcvideo,
    /// Short data. Needs the feature `mcdata`.
    Mcdata,
}

impl Service {
    pub(crate) const ALL: [Self; 3] = [Self::Mcptt, Self::Mcvideo, Self::Mcdata];

    /// The name in JSON, in a script and of its feature, such as `mcptt`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Mcptt => "mcptt",
            Self::Mcvideo => "mcvideo",
            Self::Mcdata => "mcdata",
        }
    }

    pub(crate) const fn is_compiled(self) -> bool {
        match self {
            Self::Mcptt => true,
            Self::Mcvideo => cfg!(feature = "mcvideo"),
            Self::Mcdata => cfg!(feature = "mcdata"),
        }
    }
}

impl Display for Service {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mcptt => "MCPTT",
            Self::Mcvideo => "MCVideo",
            Self::Mcdata => "MCData",
        })
    }
}
