//! The records of an `.xls` workbook, and the strings in them.

use encoding_rs::Encoding;

use super::archive::damaged;
use super::fields::Fields;
use crate::read::error::ReadError;

/// The kind of record that holds more of the one before it.
const CONTINUE: u32 = 0x3c;

/// How a workbook keeps its text.
#[derive(Clone, Copy)]
pub enum TextEncoding {
    /// Since Excel 97.
    Unicode,
    /// Excel 5 and 95.
    CodePage(&'static Encoding),
}

pub struct Record<'b> {
    pub kind: u32,
    pub fields: Fields<'b>,
    continuations: std::vec::IntoIter<&'b [u8]>,
}

impl<'b> Record<'b> {
    /// Takes the next record from `stream`, with its continuations.
    pub fn read(stream: &mut Fields<'b>) -> Result<Record<'b>, ReadError> {
        let kind = stream.u16()?;
        let length = stream.u16()?;
        let fields = Fields(stream.bytes(length as usize)?);
        let mut continuations = Vec::new();
        while stream.0.starts_with(&CONTINUE.to_le_bytes()[..2]) {
            let length = stream.skip(2)?.u16()?;
            continuations.push(stream.bytes(length as usize)?);
        }
        Ok(Record {
            kind,
            fields,
            continuations: continuations.into_iter(),
        })
    }

    pub fn is_finished(&self) -> bool {
        self.fields.0.is_empty() && self.continuations.len() == 0
    }

    /// A string whose length takes one byte.
    pub fn short_string(&mut self, encoding: TextEncoding) -> Result<String, ReadError> {
        let length = self.fields.u8()?;
        self.characters(length.into(), encoding)
    }

    /// A string whose length takes two bytes.
    pub fn string(&mut self, encoding: TextEncoding) -> Result<String, ReadError> {
        self.continue_if_empty()?;
        let length = self.fields.u16()?;
        self.characters(length as usize, encoding)
    }

    fn characters(&mut self, length: usize, encoding: TextEncoding) -> Result<String, ReadError> {
        match encoding {
            TextEncoding::CodePage(encoding) => {
                let (text, _) = encoding.decode_without_bom_handling(self.fields.bytes(length)?);
                Ok(text.into_owned())
            }
            TextEncoding::Unicode if length == 0 && self.is_finished() => Ok(String::new()),
            TextEncoding::Unicode => self.unicode(length),
        }
    }

    fn unicode(&mut self, length: usize) -> Result<String, ReadError> {
        const IS_WIDE: u8 = 1;
        const HAS_PHONETICS: u8 = 4;
        const HAS_FONTS: u8 = 8;
        let mut flags = self.fields.u8()?;
        let mut trailing_bytes = 0;
        if flags & HAS_FONTS != 0 {
            trailing_bytes = 4 * self.fields.u16()?;
        }
        if flags & HAS_PHONETICS != 0 {
            trailing_bytes = trailing_bytes.saturating_add(self.fields.u32()?);
        }
        let mut units = Vec::new();
        while units.len() < length {
            // Each continuation says again how wide its characters are.
            if self.fields.0.is_empty() {
                self.continue_if_empty()?;
                flags = self.fields.u8()?;
            }
            let wanted = length - units.len();
            let available = self.fields.0.len();
            if flags & IS_WIDE != 0 {
                units.extend(self.fields.utf16(wanted.min(available.div_ceil(2)))?);
            } else {
                let bytes = self.fields.bytes(wanted.min(available))?;
                units.extend(bytes.iter().copied().map(u16::from));
            }
        }
        self.skip(trailing_bytes as usize)?;
        Ok(String::from_utf16_lossy(&units))
    }

    fn skip(&mut self, mut count: usize) -> Result<(), ReadError> {
        while count > 0 {
            self.continue_if_empty()?;
            count -= self.fields.bytes(count.min(self.fields.0.len()))?.len();
        }
        Ok(())
    }

    fn continue_if_empty(&mut self) -> Result<(), ReadError> {
        if self.fields.0.is_empty() {
            let next = self.continuations.next();
            self.fields = Fields(next.ok_or_else(|| damaged("a text in it is cut short"))?);
        }
        Ok(())
    }
}
