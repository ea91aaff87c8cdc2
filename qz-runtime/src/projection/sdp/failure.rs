//! The ways in which the semidefinite projection can fail.

use std::fmt;

/// The most symbols that a form may have in its quadratic terms.
pub(crate) const MOST_SYMBOLS: usize = 128;

/// Why there is no semidefinite bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SdpFailure {
    TooLarge { symbols: usize },
    SolverFailed,
    CertificateRejected,
}

impl fmt::Display for SdpFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SdpFailure::TooLarge { symbols } => write!(
                f,
                "the form has {symbols} symbols in its quadratic terms, and the SDP takes at most \
                 {MOST_SYMBOLS}"
            ),
            SdpFailure::SolverFailed => f.write_str("the SDP solver did not converge"),
            SdpFailure::CertificateRejected => {
                f.write_str("the SDP solver's certificate failed verification")
            }
        }
    }
}
