"""The kinds of component. Each is an interface: a built-in one, or one from a plugin."""

from typing import Any, get_args

from metaframe.core import components
from metaframe.core.fronts.methods import TradeoffMethod
from metaframe.core.move_stats import snake_case
from metaframe.core.optional import is_interface
from metaframe.core.problem import Move
from metaframe.core.settings import settings_of
from metaframe.io.parsing import alternatives, shape_of

BUILT_IN_KINDS: dict[type, str] = {
    components.Search: "search",
    TradeoffMethod: "trade-off method",
    components.LocalSearch: "local search",
    components.Perturbation: "perturbation",
    components.Destroy: "destroy operator",
    components.Repair: "repair operator",
    components.Crossover: "crossover",
    components.Distance: "distance",
    components.Acceptance: "acceptance rule",
    components.Selection: "selection rule",
    components.Constructor: "constructor",
    Move: "move",
}


def kind_name(kind: type) -> str:
    return BUILT_IN_KINDS.get(kind) or snake_case(kind.__name__).replace("_", " ")


def kind_of(annotation: Any) -> type | None:
    """Return the kind that an annotation asks for: a Protocol or an abstract class."""
    return next(filter(is_interface, alternatives(annotation)), None)


def item_kind_of(annotation: Any) -> type | None:
    """Return the kind of the items, if the annotation asks for a list of components."""
    lists = [each for each in alternatives(annotation) if shape_of(each) is list and get_args(each)]
    return kind_of(get_args(lists[0])[0]) if lists else None


def kinds_used_by(component: object) -> list[type]:
    """Return the kinds of component that a class takes as settings."""
    settings = settings_of(component).values() if isinstance(component, type) else ()
    kinds = (kind_of(each.annotation) or item_kind_of(each.annotation) for each in settings)
    return [kind for kind in kinds if kind]
