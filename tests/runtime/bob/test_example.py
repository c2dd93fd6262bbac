import json
import subprocess
import sys
from decimal import Decimal

from support import ROOT


def test_the_totals_of_a_month_are_those_of_its_report(sandbox, get):
    script = ROOT / "examples/bob_total_month.py"
    command = [sys.executable, script, sandbox.bob.url, "2025-10", "EDACODE1"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    months = {"billing_month": "2025-11-01", "balancing_month": "2025-10-01"}
    reply = get("/detailed_monthly_balance_report/17X123456789", **months, eda_code="EDACODE1")
    days = json.loads(reply.content, parse_float=Decimal)[0]["eda_day_chronicals"]
    report = {n: sum(day[n] for day in days) for n, v in days[0].items() if isinstance(v, Decimal)}
    assert {line[:20].strip(): Decimal(line.split()[-2]) for line in lines[1:]} == {
        "Energy up": report["upward_cv_remuneration"],
        "Energy down": report["downward_cv_remuneration"],
        "Start-ups": report["startingup_remuneration"],
        "Positive imbalance": report["eap_value"],
        "Negative imbalance": report["ean_value"],
        "Penalties": report["penalties"],
    }
    assert report["penalties"] > 0
