//! How much the `\ {a}` of CCS covers. A relabelling always covers the name or the bracket before it.

use super::reader::Reader;
use crate::syntax::ast::Process;
use crate::syntax::choices::{Alternative, ChoiceKind};
use crate::syntax::draft::Stopped;
use crate::syntax::given::Scope;
use crate::syntax::grammar::postfix::operator;
use crate::syntax::limits::{self, MAX_EXPANSION};
use crate::syntax::notations::pseuco;
use crate::syntax::remarks::{ADD_BRACKETS, Remark};
use crate::syntax::tokens::Expected;

const NARROW: Remark = Remark::warning(
    "a restriction is read as covering only the name or the bracket before it, as in CAAL, though other tools let it cover more",
    Some(ADD_BRACKETS),
);

impl Reader<'_, '_> {
    fn scope(&self) -> Option<Scope> {
        let usual = self.grammar.dialect.restrictions.postfix?;
        Some(self.grammar.scope.unwrap_or(usual))
    }

    /// Puts an operand, which is all that `covered` stands for, under the operators that follow it.
    pub(super) fn postfix(
        &mut self,
        covered: Scope,
        mut operand: Process,
    ) -> Result<Process, Stopped> {
        while let Some(read) = operator(self.grammar, self.rest) {
            if self.rest.text(0) == "\\" {
                if self.scope() != Some(covered) {
                    break;
                }
                self.note_restriction(covered, &operand);
            }
            let (rest, (mut node, names)) = match read {
                Ok(read) => read,
                Err(error) => return self.recover(&Expected::of(error)).map(|()| operand),
            };
            self.draft.copied += names;
            if self.draft.copied > MAX_EXPANSION {
                self.draft.stop(limits::too_much_expansion(node.place()))?;
            }
            self.rest = rest;
            if names > 0 || matches!(node, Process::Derived { .. }) {
                node.children_mut()[0] = operand;
                operand = node;
            }
        }
        Ok(operand)
    }

    /// The same for all of the group so far.
    pub(super) fn wide_postfix(&mut self) -> Result<(), Stopped> {
        if self.scope() == Some(Scope::Wide) && self.rest.text(0) == "\\" {
            let covered = self.close();
            (self.group.plus, self.group.bar) = (None, None);
            self.group.strong = vec![self.postfix(Scope::Wide, covered)?];
        }
        Ok(())
    }

    /// Says so if the restriction ahead could be meant to cover more than its `operand`.
    fn note_restriction(&mut self, covered: Scope, operand: &Process) {
        if self.grammar.scope.is_some() {
            return;
        }
        let span = self.rest.0[0].span;
        // Whoever brackets a composition means that much.
        let follows_operator = self.group.plus.or(self.group.bar).is_some()
            && !matches!(
                operand,
                Process::Parallel(_) | Process::Choice(_) | Process::Restriction { .. }
            );
        if covered == Scope::Prefixes {
            if follows_operator {
                self.draft.remark(pseuco::RESTRICTION, span);
            }
        } else if !self.draft.names_tool && (follows_operator || !self.group.heads.is_empty()) {
            let alternatives = vec![
                Alternative::scope(Scope::Prefixes, "Cover the prefixes before it too"),
                Alternative::scope(Scope::Wide, "Cover all that stands before it"),
            ];
            self.draft.choose(ChoiceKind::Scope, NARROW.at(span), alternatives);
        }
    }
}
