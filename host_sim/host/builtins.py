"""Names that firmware knows without an import, added to the host's built-ins."""

import builtins
from collections.abc import Iterator, Mapping
from contextlib import contextmanager


@contextmanager
def added_builtins(names: Mapping[str, object]) -> Iterator[None]:
    added = names.keys() - vars(builtins).keys()
    vars(builtins).update({name: names[name] for name in added})
    try:
        yield
    finally:
        for name in added:
            vars(builtins).pop(name, None)
