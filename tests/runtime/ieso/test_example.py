import os
import subprocess
import sys

from gridwire import ieso
from support import ROOT


def run_example(url, **environment):
    command = [sys.executable, ROOT / "examples/ieso_watch_and_answer.py", url]
    run = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_it_answers_what_a_fresh_sandbox_has(sandbox):
    assert run_example(sandbox.ieso.url).count("answered: Accepted") == 2


def test_it_decides_and_goes_on_from_its_cursor(sandbox, service, issue, tmp_path):
    cursor = str(tmp_path / "cursor.json")
    too_much, start = issue(amount=250.0), issue(dispatch_type=ieso.DispatchType.START)
    run_example(service.url, IESO_CURSOR=cursor)
    assert service.dispatch(too_much).state == "Rejected"
    assert service.dispatch(start).alt_sync_time.isoformat() == "2025-07-15T16:15:00-05:00"
    missed = issue()
    sandbox.clock.advance(hours=1)
    (line,) = run_example(service.url, IESO_CURSOR=cursor).splitlines()
    assert line.startswith(missed) and "Timed Out" in line
