"""The board's heap, as far as a program can outgrow it."""


class Heap:
    """No one buffer can be larger than the whole heap. What is already in use is not counted."""

    def __init__(self, size: int) -> None:
        self.size = size

    def allocate(self, size: int) -> None:
        if size > self.size:
            raise MemoryError(
                f"memory allocation failed, allocating {size} bytes "
                f"(the board's whole heap is about {self.size // 1000} kB)"
            )
