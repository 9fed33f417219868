//! The XML elements that matter, known by their local names, so that any prefix and both kinds of OOXML will do.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element {
    Relationship,
    Style,
    Name,
    Document,
    Paragraph,
    ParagraphProperties,
    ParagraphStyle,
    BasedOn,
    Run,
    RunProperties,
    RunStyle,
    Struck,
    Hidden,
    /// Superscript or subscript.
    VerticalAlignment,
    /// How far the text lies above the line.
    Position,
    Text,
    DeletedText,
    Tab,
    Break,
    NonBreakingHyphen,
    Symbol,
    FieldMark,
    Table,
    Row,
    RowProperties,
    GridBefore,
    Cell,
    CellProperties,
    GridSpan,
    HorizontalMerge,
    VerticalMerge,
    TrackedMerge,
    /// Around content, or as a mark in the properties of a paragraph, row or cell.
    Deleted,
    /// One of the forms of the same content.
    Choice,
    AlternateContent,
    /// A file of another format, which Word takes in when it opens the document.
    ImportedFile,
    Equation,
    /// The number of a footnote or an endnote.
    NoteMark,
    /// A picture, a shape or an embedded object.
    Drawing,
    TextBox,
    /// Nothing inside is the document's running text.
    LeftOut,
    /// Such as a hyperlink, an insertion or a content control, whose content counts.
    Other,
}

impl Element {
    pub(super) fn named(local_name: &[u8]) -> Self {
        match local_name {
            b"Relationship" => Self::Relationship,
            b"style" => Self::Style,
            b"name" => Self::Name,
            b"document" => Self::Document,
            b"p" => Self::Paragraph,
            b"pPr" => Self::ParagraphProperties,
            b"pStyle" => Self::ParagraphStyle,
            b"basedOn" => Self::BasedOn,
            b"r" => Self::Run,
            b"rPr" => Self::RunProperties,
            b"rStyle" => Self::RunStyle,
            b"strike" | b"dstrike" => Self::Struck,
            b"vanish" | b"hidden" => Self::Hidden,
            b"vertAlign" => Self::VerticalAlignment,
            b"position" => Self::Position,
            b"t" => Self::Text,
            b"delText" => Self::DeletedText,
            b"tab" | b"ptab" => Self::Tab,
            b"br" | b"cr" => Self::Break,
            b"noBreakHyphen" => Self::NonBreakingHyphen,
            b"sym" => Self::Symbol,
            b"fldChar" => Self::FieldMark,
            b"tbl" => Self::Table,
            b"tr" => Self::Row,
            b"trPr" => Self::RowProperties,
            b"gridBefore" => Self::GridBefore,
            b"tc" => Self::Cell,
            b"tcPr" => Self::CellProperties,
            b"gridSpan" => Self::GridSpan,
            b"hMerge" => Self::HorizontalMerge,
            b"vMerge" => Self::VerticalMerge,
            b"cellMerge" => Self::TrackedMerge,
            b"del" | b"moveFrom" | b"cellDel" => Self::Deleted,
            b"Choice" => Self::Choice,
            b"AlternateContent" => Self::AlternateContent,
            b"altChunk" => Self::ImportedFile,
            b"oMath" | b"oMathPara" => Self::Equation,
            b"footnoteReference" | b"endnoteReference" => Self::NoteMark,
            b"drawing" | b"pict" | b"object" => Self::Drawing,
            b"txbxContent" => Self::TextBox,
            b"rt" | b"sdtPr" | b"sdtEndPr" => Self::LeftOut,
            _ => Self::Other,
        }
    }
}
