import pytest

from tests.portable import cases, contract
from tests.support.lights import every_light, rigged


@every_light()
@pytest.mark.parametrize("case", cases(contract))
def test_contract(platform, kind, case):
    with rigged(platform, kind) as rig:
        getattr(contract, case)(rig)
