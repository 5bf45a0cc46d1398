"""A wheel must hold all that the commands need, away from the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import soundfile
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parent.parent


def test_a_wheel_runs_the_demo_every_language_and_the_prompt(folder, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(site), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(site)

    def stretto(*words, text=""):
        script = (
            f"import repl.main as m; assert m.__file__.startswith({str(site)!r}); raise SystemExit(m.main())"
        )
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(
            [sys.executable, "-c", script, *words],
            input=text,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done

    stretto("check", *map(str, (ROOT / "sessions").iterdir()))
    assert stretto(text="1/8 + 1/4").stdout == "3/8 : ratio\n"
    assert str(folder.resolve() / "stretto-demo.wav") in stretto("demo", "--audio", "no such device").stderr
    assert soundfile.info("stretto-demo.wav").duration > 30
