//! The enumerations of TS 24.282 15.2.

use monp_core::IeValue;
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

/// The reports that the sender of short data wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SdsDispositionRequestType {
    /// When it is delivered.
    Delivery = 1,
    /// When it is read.
    Read = 2,
    /// Both.
    DeliveryAndRead = 3,
}

/// The reports that the sender of a file wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FdDispositionRequestType {
    /// When the download is complete.
    FileDownloadCompletedUpdate = 1,
}

/// What became of short data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SdsDispositionNotificationType {
    /// It could not be delivered.
    Undelivered = 1,
    /// It was delivered.
    Delivered = 2,
    /// It was read.
    Read = 3,
    /// It was delivered and read.
    DeliveredAndRead = 4,
    /// The system does not allow a report.
    DispositionPreventedBySystem = 5,
}

/// What a recipient did with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FdDispositionNotificationType {
    /// Agreed to download it.
    FileDownloadRequestAccepted = 1,
    /// Declined it.
    FileDownloadRequestRejected = 2,
    /// Downloaded it.
    FileDownloadCompleted = 3,
    /// Put the download off.
    FileDownloadDeferred = 4,
}

/// What a payload's data is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum PayloadContentType {
    /// Text.
    Text = 1,
    /// Octets for an application.
    Binary = 2,
    /// Links.
    Hyperlinks = 3,
    /// Where a file can be downloaded.
    FileUrl = 4,
    /// A latitude and a longitude.
    Location = 5,
    /// A status that the group has agreed on.
    EnhancedStatus = 6,
    /// Data for interworking with land mobile radio.
    Interworking = 7,
    /// An altitude.
    LocationAltitude = 8,
    /// When a location was taken.
    LocationTimestamp = 9,
    /// Text with a stated character set. It is newer than V18.5.0, and other implementations know it.
    CodedText = 10,
}

/// Says that a file must be downloaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum MandatoryDownload {
    /// The only value.
    MandatoryDownload = 1,
}

/// Why a file is no longer there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum NotificationType {
    /// Its time ran out.
    FileExpiredUnavailableToDownload = 1,
    /// It was deleted.
    FileDeletedUnavailableToDownload = 2,
}

/// What the server asks before a release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum DataQueryType {
    /// How much data is still to be sent.
    RemainingAmountOfData = 1,
}

/// The step of a communication's release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum CommReleaseInformationType {
    /// The server is about to release it.
    IntentToRelease = 1,
    /// The user asks for more time.
    ExtensionRequest = 2,
    /// The server answers that.
    ExtensionResponse = 3,
    /// An authorized user asks for the release.
    AuthUserReleaseReq = 4,
}

/// The answer to a request for more time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ExtensionResponseType {
    /// Granted.
    Accepted = 1,
    /// Refused.
    Rejected = 2,
}

/// The step of stopping a file distribution over HTTP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum TerminationInformationType {
    /// A request to stop.
    TerminationRequest = 1,
    /// The answer to that.
    TerminationResponse = 2,
    /// The transmission has stopped.
    TransmissionStopped = 3,
    /// The server is about to release it.
    IntentToReleaseCommOverHttp = 4,
    /// The user asks for more time.
    ExtensionRequestForCommOverHttp = 5,
    /// The server answers that.
    ExtensionResponseForCommOverHttp = 6,
    /// An authorized user asks to stop it.
    AuthUserTerminationRequestForCommOverHttp = 7,
}

/// The answer to a request for release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ReleaseResponseType {
    /// It was released.
    ReleaseSuccess = 1,
    /// It was not.
    ReleaseFailed = 2,
}

/// How an application is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ExtendedApplicationIdContentType {
    /// By text.
    Text = 1,
    /// By URI.
    Uri = 2,
}

monp_core::__display_values!(
    SdsDispositionRequestType,
    FdDispositionRequestType,
    SdsDispositionNotificationType,
    FdDispositionNotificationType,
    PayloadContentType,
    MandatoryDownload,
    NotificationType,
    DataQueryType,
    CommReleaseInformationType,
    ExtensionResponseType,
    TerminationInformationType,
    ReleaseResponseType,
    ExtendedApplicationIdContentType
);
