"""What a measure needs from a rule book. `funds.rulebook.RuleBook` provides it."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Protocol, TypeVar

Answer = TypeVar("Answer")


class Rules(Protocol):
    @property
    def memo(self) -> dict[Hashable, Any]:
        """Where `per_rule_book` keeps its answers."""

    def number(self, key: str) -> float: ...

    def fraction(self, key: str) -> float: ...

    def limit(self, key: str) -> float | None: ...

    def choice(self, key: str) -> str: ...


def per_rule_book(function: Callable[..., Answer]) -> Callable[..., Answer]:
    """Cache a function whose first argument is a rule book, for as long as that rule book lasts."""

    @wraps(function)
    def cached(rules: Rules, *arguments: Hashable) -> Answer:
        try:
            answer: Answer = rules.memo[function, arguments]
        except KeyError:
            answer = function(rules, *arguments)
            rules.memo[function, arguments] = answer
        return answer

    return cached
