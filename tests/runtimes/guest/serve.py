"""Runs the service on this process's clock, and writes each argument to the light's folder."""

import sys
import time
from pathlib import Path

from host_sim.board import load_board
from ledboost_tools.service.log import Log
from ledboost_tools.service.loop import Loop
from ledboost_tools.service.main import _real
from ledboost_tools.service.service import serving

path = Path(sys.argv[1])
board, loop = load_board(path), Loop()
with serving(board, _real(board), path.parent / "run", path.parent, loop, Log(loop.now)):
    for brightness in ["255", *sys.argv[2:]]:
        (path.parent / "run/lamp/brightness").write_text(brightness)
        for _ in range(100):
            loop.run_once()
            time.sleep(0.01)
