//! Why a chart has no zones to show.

use crate::region::NotProved;

/// Why a rule set's zones cannot be drawn on a chart.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ChartError {
    /// The zones of the plasticity chart depend on more than the two limits.
    #[error("the zones of `{id}` depend on {} as well as on LL and PI, so it has no plasticity chart", inputs.join(" and "))]
    #[non_exhaustive]
    OtherInputs {
        /// The rule set's id.
        id: String,
        /// The other inputs, as conditions name them.
        inputs: Vec<String>,
    },
    /// No branch depends on the limits.
    #[error("no class of `{id}` depends on LL or PI, so it has no plasticity chart")]
    #[non_exhaustive]
    LimitsUnused {
        /// The rule set's id.
        id: String,
    },
    /// No branch tells clay from silt by its size.
    #[error(
        "no class of `{id}` depends on the percent of clay, so it has no texture triangle; \
         choose rules that classify by sand, silt and clay"
    )]
    #[non_exhaustive]
    ClayUnused {
        /// The rule set's id.
        id: String,
    },
    /// The zones of the texture triangle depend on more than sand, silt and clay.
    #[error("the classes of `{id}` depend on more than sand, silt and clay ({}), so it has no texture triangle", inputs.join(", "))]
    #[non_exhaustive]
    MoreThanTexture {
        /// The rule set's id.
        id: String,
        /// The other inputs, as conditions name them.
        inputs: Vec<String>,
    },
    /// The rules are too complex for the analysis to finish.
    #[error(transparent)]
    NotProved(#[from] NotProved),
}
