import re
import shutil
import subprocess

from support import ROOT
from support.sweeps import sweep

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_tutorials_commands_run_and_give_its_figures(profile, tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    intro, *steps = re.split(r"(?=```sh\n)", page)
    # The first two steps make the site and analyse it. The later ones study it, which takes a minute.
    followed = "".join([intro, *steps[:2], *sweep(steps[2:], 0)])
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    script = f'qgis_process() {{ {program} "$@"; }}\n' + "\n".join(re.findall(r"```sh\n(.*?)```", followed, re.DOTALL))
    done = subprocess.run(
        ["bash", "-ec", script],
        env={**profile.environment, "QT_QPA_PLATFORM": "offscreen"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    printed = {
        (key, f"{float(value):.2f}") for key, value in re.findall(r"^(\w+):\s+(-?[0-9.]+)$", done.stdout, re.MULTILINE)
    }
    figure = re.compile(r"`(\w+)` (?:is|to) ([0-9]+\.[0-9]{2})\b")
    quoted = set(figure.findall(followed))
    assert len(set(figure.findall(page))) >= 5 and quoted and quoted <= printed


def test_links_and_scripts_in_the_manual_exist():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        links = [page.parent / link for link in re.findall(r"\]\(([^)#]+)", text)]
        files = [
            ROOT / name for name in re.findall(r"(?<![\w/])((?:scripts|models|tests|benchmarks)/[\w./-]*\w)", text)
        ]
        assert [path for path in (*links, *files) if not path.exists()] == []
