//! A file on its way to or from the page.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

/// A file of any kind.
#[derive(Clone, Deserialize, Serialize, schemars::JsonSchema)]
pub(crate) struct BinaryFile {
    pub name: String,
    base64: String,
}

impl BinaryFile {
    pub fn new(name: String, bytes: &[u8]) -> BinaryFile {
        let base64 = BASE64_STANDARD.encode(bytes);
        BinaryFile { name, base64 }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, base64::DecodeError> {
        BASE64_STANDARD.decode(&self.base64)
    }
}
