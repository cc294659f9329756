//! Finds free space for labels, on a coarse grid over the chart.

use std::ops::RangeInclusive;

use super::geometry::distance;
use super::map::{Zone, ZoneMap};
use crate::render::svg::canvas::Xy;
use crate::render::svg::frame::Frame;

/// The side of a cell, in pixels.
const CELL: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
enum GridSquare {
    Free(Zone),
    Used,
}

/// Which parts of the chart are still free. A box is given by its centre and its size.
pub(in crate::render::svg) struct Space {
    grid: Grid,
    /// Row by row.
    cells: Vec<GridSquare>,
}

impl Space {
    pub fn new(map: &ZoneMap) -> Space {
        let grid = Grid::over(map.frame);
        let cells = (0..grid.columns * grid.rows)
            .map(|index| GridSquare::Free(map.zone_at(grid.centre(index))));
        Space {
            grid,
            cells: cells.collect(),
        }
    }

    pub fn reserve(&mut self, centre: Xy, size: Xy) {
        for index in self.grid.cells_under(centre, size).flatten() {
            self.cells[index] = GridSquare::Used;
        }
    }

    /// Keeps labels off the blank parts of the frame, for a chart that has its axes there.
    pub fn reserve_outside_zones(&mut self) {
        for cell in &mut self.cells {
            if *cell == GridSquare::Free(Zone::Blank) {
                *cell = GridSquare::Used;
            }
        }
    }

    /// Whether a box is unused, and all in one zone.
    pub fn is_free(&self, centre: Xy, size: Xy) -> bool {
        let mut cells = self
            .grid
            .cells_under(centre, size)
            .map(|index| index.map_or(GridSquare::Used, |index| self.cells[index]));
        match cells.next() {
            Some(first @ GridSquare::Free(_)) => cells.all(|cell| cell == first),
            _ => false,
        }
    }

    /// The nearest place to `target` where a box is free and is `allowed`.
    pub fn nearest_free(
        &self,
        target: Xy,
        size: Xy,
        allowed: impl Fn(Zone, Xy) -> bool,
    ) -> Option<Xy> {
        let mut places = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            let place = self.grid.centre(index);
            if let GridSquare::Free(zone) = *cell
                && allowed(zone, place)
            {
                places.push((distance(place, target), place));
            }
        }
        places.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        places
            .into_iter()
            .map(|(_, place)| place)
            .find(|place| self.is_free(*place, size))
    }
}

#[derive(Clone, Copy)]
struct Grid {
    frame: Frame,
    columns: usize,
    rows: usize,
}

impl Grid {
    fn over(frame: Frame) -> Grid {
        Grid {
            frame,
            columns: (frame.width / CELL) as usize,
            rows: (frame.height / CELL) as usize,
        }
    }

    fn centre(self, index: usize) -> Xy {
        let column = (index % self.columns) as f64;
        let row = (index / self.columns) as f64;
        (
            self.frame.left + CELL * (column + 0.5),
            self.frame.top + CELL * (row + 0.5),
        )
    }

    /// The index of each cell under a box, or `None` for one that is off the chart.
    fn cells_under(self, (x, y): Xy, (width, height): Xy) -> impl Iterator<Item = Option<usize>> {
        let columns = cell_range(x - self.frame.left, width);
        let rows = cell_range(y - self.frame.top, height);
        rows.flat_map(move |row| columns.clone().map(move |column| self.index(row, column)))
    }

    fn index(self, row: isize, column: isize) -> Option<usize> {
        let row = usize::try_from(row).ok()?;
        let column = usize::try_from(column).ok()?;
        (row < self.rows && column < self.columns).then(|| row * self.columns + column)
    }
}

fn cell_range(middle: f64, length: f64) -> RangeInclusive<isize> {
    let cell = |pixel: f64| (pixel / CELL).floor() as isize;
    cell(middle - length / 2.0)..=cell(middle + length / 2.0)
}
