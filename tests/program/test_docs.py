"""The docs say what is true: their commands run, their examples build, and their tables come from the code."""

import os
import re
import shutil
import subprocess

import pytest
from support import BUILD, ROOT, exhaustive, gpgpu, needs_oclgrind, pixels, report

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLES = ROOT / "docs/examples"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def command_cases():
    """A page's blocks run in order, but for those that need Oclgrind."""
    for page in PAGES:
        with_oclgrind = [block for block in blocks(page, "sh") if block.startswith("oclgrind") or "gpgpu profile" in block]
        others = [block for block in blocks(page, "sh") if block not in with_oclgrind]
        if page.name == "README.md":  # its one block has both
            others = [re.sub(r"gpgpu profile.*\n", "", block) for block in with_oclgrind]
            with_oclgrind = re.findall(r"gpgpu profile.*\n", with_oclgrind[0])
        if others:
            yield pytest.param(others, id=page.name, marks=[] if page.name == "README.md" else [exhaustive])
        if with_oclgrind:
            yield pytest.param(with_oclgrind, id=f"{page.name}, Oclgrind", marks=[needs_oclgrind] + [exhaustive] * ("profile" in with_oclgrind[0]))


@pytest.mark.parametrize("commands", command_cases())
def test_commands(commands):
    """Blocks marked `sh` run here. Those marked `bash` install software, wait for the user or take minutes."""
    shutil.copytree(ROOT / "kernels", "kernels")
    shutil.copytree(EXAMPLES, "docs/examples")
    script = "".join(re.sub(r"^(.*?) +# fails.*$", r"if \1; then exit 9; else [ $? = 1 ]; fi", block, flags=re.MULTILINE) for block in commands)
    result = subprocess.run(["bash", "-exo", "pipefail", "-c", script], capture_output=True, text=True, stdin=subprocess.DEVNULL,
                            env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("command", [[], ["devices"], ["noise"]])
@exhaustive
def test_the_examples_in_help(command):
    examples = gpgpu(*command, "--help").stdout.split("Examples:\n")[1].split("\n\n")[0]
    subprocess.run(["bash", "-ec", examples.replace("  gpgpu ", f"  '{BUILD}/gpgpu' ")], check=True)


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)


def test_the_node_table_is_the_programs():
    assert gpgpu("noise", "--list").stdout.split("\n\n")[0] in (ROOT / "docs/recipes.md").read_text()


def test_recipes_in_the_docs_parse():
    recipes = [recipe for page in PAGES for recipe in blocks(page, "python")]
    assert recipes
    for recipe in recipes:
        gpgpu("noise", recipe, "--size", "4x4", "--backend", "sequential")


def test_quoted_code_is_the_real_code():
    def squeezed(text):
        return re.sub(r"\s+", "", text)

    sources = [path for folder in ("kernels", "src", "starters", "docs/examples") for path in (ROOT / folder).rglob("*.[ch]*")]
    real = squeezed("".join(path.read_text() for path in sources))
    for page in PAGES:
        for block in blocks(page, "c") + (blocks(page, "cpp") if page.name != "adding-a-lab.md" else []):
            assert all(squeezed(line) in real for line in block.splitlines()), (page, block)


def test_the_quoted_exercise_is_the_example():
    assert blocks(ROOT / "docs/exercise-format.md", "toml") == [(EXAMPLES / "column-means/exercise.toml").read_text()]


def test_the_api_example_is_the_recipe_example():
    lower, _, upper = subprocess.run([BUILD / "tests/example-terrain"], capture_output=True, text=True, check=True).stdout.split()
    expected = report("noise", blocks(ROOT / "docs/recipes.md", "python")[0])
    assert (float(lower), float(upper)) == pytest.approx((expected["min"], expected["max"]), abs=1e-5)


def test_the_fourth_lab():
    command = [BUILD / "tests/example-lab", EXAMPLES / "Mandelbrot.cl", "--limit", "500", "-o", "m.png"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert float(re.search(r"area is about (\S+)", printed)[1]) == pytest.approx(1.5066, abs=0.03)  # the published area
    assert pixels("m.png").shape == (512, 512)
