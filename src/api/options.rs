//! What the options ask of the engine.

use super::openness::Openness;
use super::{Error, needless, read_model};
use crate::analysis::contents::Components;
use crate::analysis::environment;
use crate::analysis::fixpoint::Settings;
use crate::properties::Model;
use crate::provers::{Methods, budgets};
use crate::report::{Domain, Notation, Numeric, Options, Scope};
use crate::sorted::SortDistinct;
use crate::syntax::Given;

impl Options {
    /// What these options settle about the reading of a text.
    pub(super) fn given(&self) -> Given {
        Given {
            notation: self.notation.map(Notation::to_syntax),
            system: self.system.clone(),
            scope: self.scope.map(Scope::to_syntax),
            constants: self.constants.clone().unwrap_or_default(),
        }
    }

    /// Reads a model as these options ask.
    pub(super) fn model(&self, source: &str) -> Result<Model, Error> {
        let openness = match self.open {
            None if self.auto_open => Openness::Auto,
            open => Openness::from(open == Some(true)),
        };
        let mut model = read_model(source, self.given(), self.partition.as_deref(), openness)
            .map_err(|errors| Error::in_source(source, &errors))?;
        let notices = needless::notices(self, &self.methods(&model), &model);
        model.diagnostics.extend(notices);
        Ok(model)
    }

    fn settings(&self) -> Settings {
        let defaults = Settings::default();
        let widening = self.widening.unwrap_or(true);
        let mut thresholds =
            self.thresholds.as_ref().map_or(defaults.thresholds.clone(), |values| {
                values.iter().map(|&value| value.into()).collect()
            });
        thresholds.sort_distinct();
        let delay = self.widening_delay.map(|delay| delay as usize).or(defaults.widening_delay);
        Settings {
            domain: match self.domain.unwrap_or_default() {
                Domain::Markers => environment::Domain::Markers,
                Domain::Labels => environment::Domain::Labels,
            },
            components: match self.numeric.unwrap_or_default() {
                Numeric::Product => Components::Product,
                Numeric::Intervals => Components::Intervals,
                Numeric::Equalities => Components::Equalities,
            },
            coalesced: self.coalesced.unwrap_or(defaults.coalesced),
            widening_delay: if widening { delay } else { None },
            thresholds,
            max_iterates: (self.max_iterates.map(|most| most as usize))
                .or((!widening).then_some(Settings::UNWIDENED_ITERATES)),
            ..defaults
        }
    }

    pub(crate) fn methods(&self, model: &Model) -> Methods {
        let settings = self.settings();
        let is_plain = model.partitions.len() > 1 && settings == Settings::default();
        let extra = self.extra_methods.unwrap_or(is_plain);
        Methods {
            settings: Settings { informed: extra, ..settings },
            extra,
            packed: self.search_budget.map_or(budgets::PACKED_CONFIGURATIONS, |most| most as usize),
            wants_fullest: self.fullest_tables == Some(true),
            wants_tables: self.verdicts_only != Some(true),
            configurations: self
                .search_budget
                .map_or(budgets::CONFIGURATIONS, |most| most as usize),
        }
    }
}
