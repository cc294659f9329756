//! The little-endian fields of a record in a binary workbook.

use super::archive::damaged;
use super::sheet::Area;
use crate::read::error::ReadError;

/// The bytes of a record that are not yet read.
pub struct Fields<'b>(pub &'b [u8]);

impl<'b> Fields<'b> {
    pub fn bytes(&mut self, count: usize) -> Result<&'b [u8], ReadError> {
        let Some((taken, rest)) = self.0.split_at_checked(count) else {
            return Err(damaged("a record in it is cut short"));
        };
        self.0 = rest;
        Ok(taken)
    }

    pub fn skip(&mut self, count: usize) -> Result<&mut Fields<'b>, ReadError> {
        self.bytes(count)?;
        Ok(self)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        self.bytes(N)?.try_into().map_err(damaged)
    }

    pub fn u8(&mut self) -> Result<u8, ReadError> {
        self.array().map(u8::from_le_bytes)
    }

    /// Two bytes, widened so that both binary kinds count in the same type.
    pub fn u16(&mut self) -> Result<u32, ReadError> {
        self.array().map(u16::from_le_bytes).map(u32::from)
    }

    pub fn u32(&mut self) -> Result<u32, ReadError> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64, ReadError> {
        self.array().map(f64::from_le_bytes)
    }

    /// An "RK" number: 30 bits of an integer or of a float, which may count hundredths.
    pub fn packed_number(&mut self) -> Result<f64, ReadError> {
        let bits = self.u32()?;
        let is_hundredths = bits & 1 != 0;
        let is_integer = bits & 2 != 0;
        let number = if is_integer {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !3) << 32)
        };
        Ok(if is_hundredths {
            number / 100.0
        } else {
            number
        })
    }

    /// The first and last row, and then the first and last column, each read by `index`.
    pub fn area(
        &mut self,
        index: fn(&mut Self) -> Result<u32, ReadError>,
    ) -> Result<Area, ReadError> {
        Ok(Area {
            rows: index(self)?..=index(self)?,
            columns: index(self)?..=index(self)?,
        })
    }

    pub fn utf16(
        &mut self,
        count: usize,
    ) -> Result<impl Iterator<Item = u16> + use<'b>, ReadError> {
        let (pairs, _) = self.bytes(count.saturating_mul(2))?.as_chunks();
        Ok(pairs.iter().copied().map(u16::from_le_bytes))
    }
}
