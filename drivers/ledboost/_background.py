"""How the effects that run by themselves, IdleDimmer and AutoBrightness, move a light.

They wait for the program's own effects, and their fades are not settings.
"""

from .effects import Animator


class Background(Animator):
    _in_background = True

    def is_free(self) -> bool:
        """Whether no fade, alert or flash of the program's has the light."""
        effect = self._state.effect
        return effect is None or isinstance(effect, Background)

    def allow(self, ceiling: float, seconds: float) -> None:
        """Fade to the setting, or to the lowest ceiling that any background effect has put on it.

        The program's next setting lifts every ceiling.
        """
        state = self._state
        ceilings = state.ceilings = state.ceilings or {}
        ceilings[self] = ceiling
        if self.is_free() and not state.dark:
            self.fade_to(min(self.light._setting(), *ceilings.values()), seconds)
