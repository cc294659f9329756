//! The zones of a chart, worked out by walking the soils that it shows through the rules.

mod error;
mod plasticity;
mod soils;
mod texture;

pub use self::error::ChartError;
pub(crate) use self::plasticity::Chart;
pub(super) use self::plasticity::areas;
pub(crate) use self::plasticity::chart;
pub(crate) use self::soils::Zone;
pub(crate) use self::texture::texture_zones;

#[cfg(test)]
mod tests;
