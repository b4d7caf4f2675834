//! Derived codes: smaller invariant codes on the same points.
//!
//! They split nothing themselves. Each becomes a view, whose frame, hull, words and cross-ratios the
//! other invariants then take. [`closure`] says why they are invariants.

mod closure;
mod shortening;

use projcanon_refine::{Cut, Invariant, Node};

use crate::Method;
use crate::data::to_matrix;
use crate::packed::Arithmetic;
use crate::plan::cost::schur_product;
use crate::search::points::{Origin, Scene, View};
use closure::{Closure, Source};
pub(crate) use shortening::Shortening;

/// The closure at the root. It starts from the own codes, and takes in every section and the span of
/// every list of words.
#[derive(Default)]
pub(crate) struct DerivedCodes {
    closure: Option<Closure>,
    /// For each view that the closure has seen, the dimension of its words' span at that time.
    ranks: Vec<usize>,
    /// The epoch of the closure, and the number of its codes that have been made views.
    published: (u32, usize),
}

/// How many budgets the closure may take.
fn budgets<A: Arithmetic>(scene: &Scene<A>) -> f64 {
    if scene.algebraic && scene.sizes.q() > 4 {
        scene.sizes.plan.algebraic_budgets
    } else {
        1.0
    }
}

impl DerivedCodes {
    fn has_seeds<A: Arithmetic>(&self, scene: &Scene<A>) -> bool {
        let views = &scene.evidence.views;
        let has_grown =
            |(view, &rank): (&View<_>, &usize)| !view.spanned && view.leads.len() > rank;
        self.ranks.len() < views.len() || views.iter().zip(&self.ranks).any(has_grown)
    }
}

impl<A: Arithmetic> Invariant<Scene<'_, A>> for DerivedCodes {
    fn name(&self) -> &str {
        "derived codes"
    }

    fn cost(&mut self, scene: &Scene<A>, node: &Node) -> Option<u64> {
        if !scene.is_shopping(node) {
            return None;
        }
        let sizes = scene.sizes;
        let seeding = || schur_product(sizes.q(), sizes.points, [sizes.dimension; 2]);
        let price = match &self.closure {
            None => 2.0 * seeding(),
            Some(closure) if self.has_seeds(scene) => closure.spent,
            Some(closure) => closure.next_total()?,
        };
        if scene.has_news() && price > sizes.plan.modest_budget * sizes.plan.algebraic_budgets {
            return scene.purchase(scene.budget + 1.0);
        }
        scene
            .purchase(price / budgets(scene))
            .filter(|_| price <= sizes.plan.closure_budget)
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        let (action, sizes, monitor) = (scene.action, scene.sizes, node.monitor());
        let (is_first, has_seeds) = (self.closure.is_none(), self.has_seeds(scene));
        let scalars = !A::BINARY && !action.only_permutes;
        let new = || {
            Closure::new(
                action.plan,
                sizes.field,
                sizes.points,
                scalars,
                scene.own == 1,
            )
        };
        let closure = self.closure.get_or_insert_with(new);
        monitor.set_phase("deriving codes");
        for (index, view) in scene.evidence.views.iter().enumerate() {
            if index == self.ranks.len() {
                self.ranks.push(0);
                closure.seed(scene.code(index, monitor)?, view.twist, Source::Known);
                if is_first && index + 1 == scene.own {
                    closure.seed_ones();
                }
            }
            if !view.spanned
                && view.leads.len() > std::mem::replace(&mut self.ranks[index], view.leads.len())
            {
                closure.seed(
                    to_matrix(action.a, &view.span, monitor)?,
                    view.twist,
                    Source::Span,
                );
            }
        }
        let (count, budget) = (
            closure.items.len(),
            action
                .plan
                .closure_budget
                .min(scene.budget * budgets(scene)),
        );
        while !has_seeds
            && closure.items.len() == count
            && closure.next_total().is_some_and(|total| total <= budget)
        {
            closure.step(monitor)?;
        }
        scene.algebraic = closure.algebraic;
        if is_first && sizes.incidences == 0 {
            for own in 0..scene.own {
                let (code, twist) = (scene.code(own, monitor)?, scene.evidence.views[own].twist);
                let dual = (code.kernel(), twist.dual(sizes.field));
                // A code that equals its dual need not do so once a coordinate is scaled.
                if dual.0.rows() > 0 && dual != (code.rref(), twist) {
                    scene.add_view(&dual.0, dual.1, Origin::Dual, monitor)?;
                }
            }
        }
        let first = if self.published.0 == closure.epoch() {
            self.published.1
        } else {
            0
        };
        for item in closure.items.iter().skip(first).step_by(2) {
            let origin = match item.source {
                Source::Known => continue,
                Source::Span => Origin::Span,
                Source::New => Origin::Closure,
            };
            scene.stats.record(Method::DerivedCodes);
            scene.add_view(&item.code, item.twist, origin, monitor)?;
        }
        self.published = (closure.epoch(), closure.items.len());
        self.ranks.resize(scene.evidence.views.len(), 0);
        Ok(true)
    }
}
