"""The three ways to keep an effect going: poll it, block on it, or await it."""

_POLL_SECONDS = 0.005


class Polled:
    _started = 0  # counts the effects begun, so that a cancelled task stops only its own

    def update(self) -> bool:
        """Do what is due now, without blocking. True while there is more to do."""
        raise NotImplementedError

    def stop(self) -> None:
        raise NotImplementedError

    def wait(self) -> None:
        """Block until the effect ends. An exception, such as Ctrl-C, stops it."""
        from time import sleep

        try:
            while self.update():
                sleep(_POLL_SECONDS)
        except BaseException:
            self.stop()
            raise

    async def run(self) -> None:
        """Like `wait()`, for asyncio. Cancelling the task stops the effect."""
        from asyncio import sleep

        started = self._started
        try:
            while self.update():
                started = self._started
                await sleep(_POLL_SECONDS)
        except BaseException:
            if started == self._started:
                self.stop()
            raise
