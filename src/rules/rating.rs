//! A rating: a question that is asked once the class is known.

use super::{Choice, Cond, Place, When};

/// The condition of a branch that has only `symbols`.
static ALWAYS: Cond = Cond::Const(true);

/// An entry of `[ratings]`.
#[derive(Clone, Debug)]
pub(crate) struct Rating {
    pub name: String,
    pub label: Option<String>,
    pub cite: Option<String>,
    pub why: Option<String>,
    pub place: Place,
    /// Whether the first branch that holds is taken. Otherwise only one may hold.
    pub first: bool,
    pub branches: Vec<RatingBranch>,
}

/// One answer of a rating. With neither symbols nor a condition, it is `otherwise`.
#[derive(Clone, Debug)]
pub(crate) struct RatingBranch {
    /// Empty if it is for every symbol.
    pub symbols: Vec<ListedSymbol>,
    pub when: Option<When>,
    pub value: String,
    pub cite: Option<String>,
    pub place: Place,
}

/// An item of a branch's `symbols`.
#[derive(Clone, Debug)]
pub(crate) struct ListedSymbol {
    pub symbol: String,
    pub place: Place,
}

impl Rating {
    /// Its label, or else its name.
    pub fn title(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }

    /// The branches that a soil with this symbol may take.
    pub fn choices(&self, symbol: &str) -> impl Iterator<Item = Choice<'_>> + Clone {
        let branches = self.branches.iter().enumerate();
        branches
            .filter(move |(_, branch)| branch.is_for(symbol))
            .map(|(index, branch)| (index, branch.cond()))
    }

    pub fn conditions(&self) -> impl Iterator<Item = &When> {
        self.branches.iter().filter_map(|it| it.when.as_ref())
    }
}

impl RatingBranch {
    pub fn is_otherwise(&self) -> bool {
        self.symbols.is_empty() && self.when.is_none()
    }

    /// Its symbols and its condition, as in `GC, SC where pi <= 15`.
    pub fn condition(&self) -> String {
        self.criterion(|when| when.text.clone())
    }

    /// [`RatingBranch::condition`], with `when` as `print` words it.
    pub fn criterion(&self, print: impl Fn(&When) -> String) -> String {
        let symbols = Vec::from_iter(self.symbols.iter().map(|it| it.symbol.as_str())).join(", ");
        match &self.when {
            Some(when) if symbols.is_empty() => print(when),
            Some(when) => format!("{symbols} where {}", print(when)),
            None if symbols.is_empty() => "otherwise".to_owned(),
            None => symbols,
        }
    }

    /// Whether a soil with this symbol may take it.
    pub fn is_for(&self, symbol: &str) -> bool {
        self.symbols.is_empty() || self.symbols.iter().any(|it| it.symbol == symbol)
    }

    /// What must hold, apart from the symbol; `None` for `otherwise`.
    fn cond(&self) -> Option<&Cond> {
        match &self.when {
            Some(when) => Some(&when.cond),
            None if self.is_otherwise() => None,
            None => Some(&ALWAYS),
        }
    }
}
