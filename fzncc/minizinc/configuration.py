"""The solver configuration. MiniZinc refuses or drops any flag that is not declared here."""

import json
import shutil
import sys
import sysconfig
from pathlib import Path

from fzncc import __version__, system
from fzncc.errors import ResourceError
from fzncc.frontend import LIBRARY
from fzncc.runtime.settings import PARAMETERS, STRATEGIES

_COMMAND = "fzn-fzncc" + system.COMMAND_SUFFIX


def register(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    return write_configuration(folder, _executable())


def write_configuration(folder: Path, executable: str) -> Path:
    configuration = {
        "id": "org.fzncc.fzncc",
        "name": "fzncc",
        "description": "An optimising compiler from FlatZinc to constraint-based local search",
        "version": __version__,
        "executable": executable,
        "mznlib": str(LIBRARY.resolve()),
        "tags": ["cbls", "float", "int", "set"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": _extra_flags(),
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    path = folder / "fzncc.msc"
    path.write_text(json.dumps(configuration, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    return path


def _extra_flags() -> list[list[str]]:
    """Each is a flag, its meaning, its type and its default."""
    return [
        ["--search", "The search strategy", ":".join(["opt", *STRATEGIES]), STRATEGIES[0]],
        ["--iterations", "Stop each worker after this many iterations", "int", "1000000"],
        ["--cluster", "The address of a trusted Dask scheduler to run the workers on", "string", ""],
        ["--set", "Parameters of the search, as NAME=VALUE,NAME=VALUE", "string", ""],
        *(
            [f"--set-{name}", each.meaning, f"int:{each.low}:{each.high}", str(each.default)]
            for name, each in PARAMETERS.items()
        ),
    ]


def _executable() -> str:
    """By its full path, so that MiniZinc finds it without the virtual environment."""
    beside = [Path(sys.argv[0]).resolve().parent, Path(sysconfig.get_path("scripts"))]
    found = next((folder / _COMMAND for folder in beside if (folder / _COMMAND).is_file()), shutil.which(_COMMAND))
    if found is None:
        raise ResourceError(f"cannot find the command {_COMMAND}, which is installed with fzncc")
    return str(Path(found).absolute())
