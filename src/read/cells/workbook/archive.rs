//! Loads a workbook's bytes, and checks that they are safe to unpack.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use crate::read::error::ReadError;

const MAX_UNPACKED: u64 = 1 << 30;

pub fn load(source: impl Read) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    source.take(MAX_UNPACKED + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_UNPACKED {
        return Err(too_large());
    }
    Ok(bytes)
}

/// An archive can understate its sizes, so it is also unpacked once and thrown away.
pub fn check_unpacked_size(archive: &mut zip::ZipArchive<Cursor<&[u8]>>) -> Result<(), ReadError> {
    let count = archive.len();
    let is_encrypted = |index| {
        archive
            .by_index_raw(index)
            .is_ok_and(|file| file.encrypted())
    };
    if (0..count).any(is_encrypted) {
        return Err(encrypted());
    }
    let stated_sizes =
        (0..count).filter_map(|index| Some(archive.by_index_raw(index).ok()?.size()));
    if stated_sizes.fold(0, u64::saturating_add) >= MAX_UNPACKED {
        return Err(too_large());
    }
    let mut allowance = MAX_UNPACKED;
    for index in 0..count {
        let file = archive.by_index(index).map_err(damaged)?;
        allowance -= io::copy(&mut file.take(allowance), &mut io::sink()).map_err(damaged)?;
        if allowance == 0 {
            return Err(too_large());
        }
    }
    Ok(())
}

pub fn too_large() -> ReadError {
    ReadError::too_large(
        "the workbook is over the limit of 1 GB when unpacked; \
         save the sheet as CSV, which has no limit",
    )
}

pub fn damaged(cause: impl Display) -> ReadError {
    ReadError::malformed(format!(
        "this is not a workbook that can be read ({cause}); save it again, or as CSV"
    ))
}

pub fn encrypted() -> ReadError {
    ReadError::malformed(
        "the workbook is encrypted, or protected by a password; \
         open it and save a copy with no password or protection, or save the sheet as CSV",
    )
}
