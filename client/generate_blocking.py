"""Writes the blocking client and its stream from the asyncio ones. With --check, only says whether they are current."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import unasync

PACKAGE = Path(__file__).resolve().parent / "taktline"
# Beyond unasync's own, such as `__aenter__`. Only `asyncio.sleep` has a twin in `time`.
BLOCKING_NAMES = {"asyncio": "time", "aclosing": "closing", "aclose": "close", "anext": "next"}


def blocking_names(sources: list[Path]) -> dict[str, str]:
    """`AsyncFeed` becomes `Feed`, and the module `_async_stream` becomes `_stream`."""
    classes = {name for source in sources for name in re.findall(r"\bAsync[A-Z]\w*", source.read_text("utf-8"))}
    modules = {source.stem: source.stem.removeprefix("_async") for source in sources}
    return BLOCKING_NAMES | modules | {name: name.removeprefix("Async") for name in classes}


def blocking_code(source: Path, target: Path, names: dict[str, str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        unasync.unasync_files([str(source)], [unasync.Rule(str(PACKAGE), folder, names)])
        code = Path(folder, source.name).read_text("utf-8")
    # The source's opening comment is for those who edit it.
    code = re.sub(r"\A(#.*\n)*", f"# Generated from {source.name} by 'make blocking'. DO NOT EDIT.\n", code)
    # Sorts the renamed imports, and turns a loop that only yields into `yield from`.
    for command in (["check", "--fix-only", "--unsafe-fixes", "--select", "I,UP028"], ["format"]):
        ruff = [sys.executable, "-m", "ruff", *command, "--quiet", "--stdin-filename", str(target)]
        code = subprocess.check_output(ruff, input=code, encoding="utf-8", cwd=PACKAGE.parents[1])
    return code


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    sources = sorted(PACKAGE.glob("_async_*.py"))
    names = blocking_names(sources)
    for source in sources:
        target = source.with_stem(names[source.stem])
        code = blocking_code(source, target, names)
        if not check:
            target.write_text(code, "utf-8", newline="\n")
        elif not target.exists() or target.read_text("utf-8") != code:
            sys.exit(f"{target.name} does not match {source.name}: edit only the latter, and run 'make blocking'.")


if __name__ == "__main__":
    main()
