"""Runs clang-tidy on all C++ in the repository: tidy.py BUILD_FOLDER [PATH ...].

Most of clang-tidy's time goes into system headers. So the sources of a top folder are checked as
one translation unit. Those whose private names clash with another's go into a further one, which
takes minutes longer, so the clash is reported.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = [
    "clang-tidy",
    "--quiet",
    f"--header-filter=^{re.escape(str(ROOT))}/[a-z]",
    # The compiler's own warning finds the same reserved names in a fraction of the time.
    "--checks=-bugprone-suspicious-include,-bugprone-reserved-identifier,clang-diagnostic-reserved*",
    "--extra-arg=-Wreserved-identifier",
    # A kernel has one source, and the widest and the plainest target take all of its branches.
    "--extra-arg=-DHWY_DISABLED_TARGETS=(HWY_SSSE3+HWY_SSE4+HWY_AVX2)",
]


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def compiler_flags(build: Path) -> list[str]:
    """The include folders and definitions of all our targets together."""
    flags = {"-std=c++20": None}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if "/site-packages/" in entry["file"]:
            continue
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags.update(dict.fromkeys(word for word in words if word.startswith(("-I", "-D", "-isy"))))
    return [flag for flag in flags if flag != "-DNDEBUG"]


def groups_of(sources: list[str]) -> list[list[str]]:
    """Sources that change what Highway's or Catch2's headers mean stay alone, and so do all of a
    folder's entry points but the first."""
    groups: dict[str, list[str]] = {}
    entered: set[str] = set()
    for source in sources:
        text = (ROOT / source).read_text()
        folder = Path(source).parts[0]
        alone = bool(re.search(r"^#define (HWY_TARGET_INCLUDE|CATCH_CONFIG)", text, re.MULTILINE))
        if re.search(r"\bint (main|LLVMFuzzerTestOneInput)\(", text):
            alone = alone or folder in entered
            entered.add(folder)
        groups.setdefault(source if alone else folder, []).append(source)
    return sorted(groups.values(), key=len, reverse=True)


def included(sources: list[str]) -> list[str]:
    return [word for source in sources for word in ("-include", str(ROOT / source))]


def clashing(sources: list[str], report: str) -> list[str]:
    """The sources that, by clang-tidy's report, do not compile behind those before them."""
    errors = [line.split(":")[0] for line in report.splitlines() if "-diagnostic-error]" in line]
    if len(sources) == 1 or not errors:
        return []
    blamed = [source for source in sources[1:] if any(path.endswith(source) for path in errors)]
    return blamed or sources[len(sources) // 2 :]


def findings(sources: list[str], flags: list[str]) -> str:
    result = run([*TIDY, sources[-1], "--", "-ferror-limit=0", *flags, *included(sources[:-1])])
    if apart := clashing(sources, result.stdout):
        print(f"Checking these apart, as they do not compile with the others: {' '.join(apart)}")
        together = [source for source in sources if source not in apart]
        return findings(together, flags) + findings(apart, flags)
    return "" if result.returncode == 0 else result.stdout + result.stderr


def main() -> int:
    flags = compiler_flags(Path(sys.argv[1]))
    tracked = run(["git", "ls-files", *sys.argv[2:]]).stdout.splitlines()
    sources = [path for path in tracked if path.endswith(".cpp")]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        reports = list(pool.map(lambda group: findings(group, flags), groups_of(sources)))
    print("".join(reports) or f"clang-tidy found nothing in {len(sources)} sources")
    return 1 if any(reports) or not sources else 0


if __name__ == "__main__":
    sys.exit(main())
