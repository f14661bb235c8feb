"""The NCP5008/9 as the commands see it."""

from typing import Any

from host_sim.chips.ncp5008 import Spec

from ...part_kit import family as kit


class Ncp5008(kit.Family[Spec]):
    @property
    def driver(self) -> kit.Driver[Spec]:
        from . import driver

        return driver

    @property
    def bringup(self) -> kit.Bringup[Spec]:
        from . import bringup

        return bringup

    @property
    def capture(self) -> kit.Capture:
        from . import capture

        return capture

    @property
    def limits(self) -> kit.Limits[Spec]:
        from . import limits

        return limits

    @property
    def remedies(self) -> kit.Remedies[Spec]:
        from . import remedies

        return remedies

    @property
    def tolerances(self) -> kit.Tolerances[Spec]:
        from . import tolerances

        return tolerances

    @property
    def design(self) -> kit.Procedure[Spec, Any]:
        from . import design

        return design

    @property
    def explanation(self) -> kit.Explanation[Spec, Any]:
        from . import explanation

        return explanation

    @property
    def report(self) -> kit.Report[Spec]:
        from . import report

        return report

    @property
    def circuit(self) -> kit.Circuit[Spec]:
        from . import circuit

        return circuit

    @property
    def drawing(self) -> kit.Drawing:
        from . import drawing

        return drawing

    @property
    def spice(self) -> kit.Spice[Spec, Any]:
        from . import spice

        return spice
