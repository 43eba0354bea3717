import json
import os
import subprocess
import sys

from tests.cli.test_import_export import SHOP


def test_without_or_tools_the_rest_goes_on_and_the_log_says_why(tmp_path, state_folder):
    (tmp_path / "ortools.py").write_text("raise ImportError('DLL load failed')")
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    }

    def solved(method):
        call = [
            sys.executable,
            "-m",
            "nrgui",
            "solve",
            SHOP,
            "--json",
            "--time-limit",
            "1",
            "--method",
            method,
        ]
        answer = json.loads(subprocess.run(call, env=environment, capture_output=True, check=False).stdout)
        return bool(answer["schedule"]), answer["faults"]

    assert (solved("rule"), solved("cp")) == ((True, []), (False, ["cp"]))
    assert "DLL load failed" in (state_folder / "errors.log").read_text()
