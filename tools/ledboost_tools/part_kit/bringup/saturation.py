"""An inductor that saturates, as the linear one that a converter cannot tell from it.

The solver's inductor is linear. The curve here is assumed: that of a gapped ferrite core, whose
inductance has fallen by 30 % at `i_sat`.
"""

import numpy as np
from numpy.typing import NDArray

_AIR_CORE = 0.05  # the share of the inductance that is left in full saturation
_SHARPNESS = 6
_AT_I_SAT = 0.7
_SLICES = 64


def share_left(amps: NDArray[np.float64], i_sat: float) -> NDArray[np.float64]:
    """Of the inductance."""
    fall = (1 - _AT_I_SAT) / (_AT_I_SAT - _AIR_CORE)
    return _AIR_CORE + (1 - _AIR_CORE) / (1 + fall * (amps / i_sat) ** _SHARPNESS)


def swing(valley: float, peak: float, i_sat: float) -> tuple[float, float]:
    """Between two currents: the flux for each henry, and the mean current.

    Under a steady voltage the flux moves at a steady rate, so a mean over flux is one over time.
    """
    width = (peak - valley) / _SLICES
    amps = valley + width * (np.arange(_SLICES) + 0.5)
    flux = share_left(amps, i_sat) * width
    return float(flux.sum()), float(flux @ amps / flux.sum())
