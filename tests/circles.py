#!/usr/bin/env python3
"""Names the Rust files that import each other in a circle, and exits with 1 if there are any.

A file imports another if it names an item that the other defines. A re-export is followed to the definition.
Arguments restrict it to these crates' folders.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Route = tuple[str, ...]
USE = re.compile(r"^ *(pub(?:\([a-z]+\))? )?use ([^;]+);", re.MULTILINE)


def routes(tree: str) -> Iterator[Route]:
    """The paths of a `use` line, with its braces multiplied out."""
    if group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        members = ",".join(group[1] + member.strip() for member in group[2].split(",") if member.strip())
        yield from routes(tree[: group.start()] + members + tree[group.end() :])
    else:
        for path in tree.split(","):
            yield tuple(part for part in path.split(" as ")[0].strip().split("::") if part != "self")


class Crate:
    def __init__(self, source: Path) -> None:
        self.files: dict[Route, Path] = {}
        self.code: dict[Route, str] = {}
        for file in sorted(source.rglob("*.rs")):
            module = tuple(
                part for part in file.relative_to(source).with_suffix("").parts if part not in ("mod", "lib")
            )
            text = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", file.read_text())[0]
            if "#[test]" not in text:
                self.files[module], self.code[module] = file, re.sub(r"//.*", "", text)

    def definer(
        self, module: Route, route: Route, followed: frozenset[tuple[Route, str]] = frozenset()
    ) -> Route | None:
        """The module that defines what `route` names from `module`, unless that is in another crate."""
        if not route:
            return module
        first, rest = route[0], route[1:]
        if first in ("crate", "super"):
            return self.definer(() if first == "crate" else module[:-1], rest, followed)
        if (*module, first) in self.files:
            return self.definer((*module, first), rest, followed)
        for _, tree in USE.findall(self.code[module]):
            for imported in routes(tree):
                if imported[-1:] == (first,) and (module, first) not in followed:
                    return self.definer(module, imported + rest, followed | {(module, first)})
        defines = re.search(rf"\b(struct|enum|trait|type|fn|const|static) {re.escape(first)}\b", self.code[module])
        return module if defines else None

    def imports(self, module: Route) -> set[Path]:
        uses = [route for _, tree in USE.findall(self.code[module]) for route in routes(tree)]
        body = USE.sub("", self.code[module])
        named = [route for route in uses if route and re.search(rf"\b{re.escape(route[-1])}\b", body)]
        named += [tuple(path.split("::")) for path in set(re.findall(r"\b\w+(?:::\w+)+", body))]
        found = (self.definer(module, route) for route in named)
        return {self.files[other] for other in found if other is not None and other != module}


def circles(source: Path) -> Iterator[list[Path]]:
    crate = Crate(source)
    graph = {file: crate.imports(module) for module, file in crate.files.items()}
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            circle: list[Path] = error.args[1]
            graph[circle[1]].discard(circle[0])
            yield circle[::-1]


if __name__ == "__main__":
    root = Path(__file__).resolve().parent.parent
    folders = [root / name for name in sys.argv[1:]] or [
        root,
        root / "certificates",
        root / "python",
        *root.glob("crates/*"),
    ]
    found = [circle for folder in folders for circle in circles(folder / "src")]
    for circle in found:
        print(" -> ".join(str(file.relative_to(root)) for file in circle))
    sys.exit(bool(found))
