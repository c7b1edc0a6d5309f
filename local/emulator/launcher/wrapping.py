import functools
from collections.abc import Callable
from typing import Any


def wraps(owner: object, name: str) -> Callable:
    """Puts the decorated function in the place of `owner.name`. It is given the original as its first argument."""

    def replace(wrapper: Callable) -> None:
        original = getattr(owner, name)

        @functools.wraps(original)
        def wrapped(*args: Any, **kwargs: Any) -> Any:
            return wrapper(original, *args, **kwargs)

        setattr(owner, name, wrapped)

    return replace
