//! The arguments of the commands that read a standard's tables.

use std::path::PathBuf;

use monp_spec::Options;

#[derive(Debug, clap::Args)]
pub(crate) struct ImportArgs {
    /// A .docx, 3GPP's .zip of one, or - for standard input
    pub(crate) document: PathBuf,
    /// The name of the set of messages, such as FleetMessage [default: from the table of types]
    #[arg(long, value_name = "SET")]
    pub(crate) name: Option<String>,
    /// Add the serde attributes, so that the set can go into a tool of your own
    #[arg(long)]
    pub(crate) serde: bool,
    #[command(flatten)]
    pub(crate) reading: DocumentArgs,
}

#[derive(Debug, clap::Args)]
pub(crate) struct DiffArgs {
    /// A Word file, a table snapshot, - for either on standard input, or a service such as mcptt
    pub(crate) old: PathBuf,
    /// The same, for the newer tables
    pub(crate) new: PathBuf,
    /// Show and count only the changes that make a radio fail or misread
    #[arg(long)]
    pub(crate) breaking: bool,
    /// NEW is a change request; take whatever it lacks from OLD
    #[arg(long)]
    pub(crate) partial: bool,
    /// Print one JSON object per change
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) reading: DocumentArgs,
}

/// Which of a document's tables are read, and how.
#[derive(Debug, clap::Args)]
pub(crate) struct DocumentArgs {
    /// Only the message tables under this clause, such as 15.1; may be repeated
    #[arg(long = "clause", value_name = "N")]
    pub(crate) clauses: Vec<String>,
    /// Make no guess about a document; what needs one is left out, or stays octets
    #[arg(long)]
    pub(crate) no_guess: bool,
}

impl DocumentArgs {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.clauses.clone_from(&self.clauses);
        options.no_guess = self.no_guess;
        options
    }
}
