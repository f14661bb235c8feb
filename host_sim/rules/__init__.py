"""Every rule and warning, declared once. Code names one as `rules.LED_CURRENT`."""

from .chips import *  # noqa: F403
from .diagnoses import *  # noqa: F403
from .firmware import *  # noqa: F403
from .limits import *  # noqa: F403
from .rule import DECLARED as DECLARED
from .rule import Rule as Rule
from .verdicts import *  # noqa: F403
