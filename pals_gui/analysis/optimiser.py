"""The extra copies that give the least Q within a budget."""

from dataclasses import dataclass
from typing import NamedTuple

from msgspec.structs import replace

from pals_gui.engines.control import Control
from pals_gui.model import edits
from pals_gui.model.study import Study


class Step(NamedTuple):
    cost: float
    reliability: float
    unreliability: float


@dataclass(frozen=True)
class BestPlan:
    added: dict[str, int]
    """Extra copies by edge name."""
    cost: float
    reliability: float
    unreliability: float
    optimal: bool
    """Whether it is proven that no affordable plan is better."""
    exact: bool
    steps: tuple[Step, ...]
    """Q against the budget: from spending nothing, each plan found that beats all cheaper ones."""
    notes: tuple[str, ...] = ()

    def applied_to(self, study: Study) -> Study:
        ids = (study.network.edge_named[name].id for name in self.added)
        return edits.update_edges(
            study, ids, lambda edge: replace(edge, copies=edge.copies + self.added[edge.name])
        )


def optimize(study: Study, control: Control, budget: float) -> BestPlan:
    raise NotImplementedError
