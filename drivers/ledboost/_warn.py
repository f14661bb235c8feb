"""A warning on any platform."""


def warn(message: str) -> None:
    try:
        import warnings
    except ImportError:
        print("Warning:", message)
    else:
        warnings.warn(message)  # noqa: B028 (CircuitPython's has no stacklevel)
