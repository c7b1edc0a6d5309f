import functools


def wraps(owner, name):
    """Puts the decorated function in the place of `owner.name`. It is given the original as its first argument."""

    def replace(wrapper):
        original = getattr(owner, name)

        @functools.wraps(original)
        def wrapped(*args, **kwargs):
            return wrapper(original, *args, **kwargs)

        setattr(owner, name, wrapped)

    return replace
