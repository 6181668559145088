"""The mutants of a function, from mutmut's operators, and a way to put one into the running process."""

import ast
import sys
from collections.abc import Iterator
from difflib import ndiff
from pathlib import Path
from textwrap import dedent, indent
from types import CodeType, FunctionType

import libcst as cst
from attrs import frozen
from mutmut.mutation.mutators import mutation_operators

#: Strings here are prose: notes, reasons and messages.
OPERATORS = [(kind, operator) for kind, name, operator in mutation_operators if not name.startswith("string")]


@frozen
class Function:
    """A function or a method, as it stands in its file without its decorators."""

    path: Path
    name: str  # Qualified by its class.
    before: str
    text: str
    after: str

    def mutants(self) -> Iterator[str]:
        """Its text, once with each change."""
        margin = self.text[: len(self.text) - len(self.text.lstrip())]
        tree = cst.parse_module(dedent(self.text))
        for node in _mutable(tree):
            for kind, operator in OPERATORS:
                for changed in operator(node) if isinstance(node, kind) else ():
                    yield indent(tree.code_for_node(tree.deep_replace(node, changed)), margin)

    def compiled(self, text: str) -> CodeType | None:
        """The code of a mutant, or None if it is not Python."""
        try:
            module = compile(self.before + text + self.after, self.path, "exec")
        except SyntaxError:
            return None
        return next(code for code in _nested(module) if code.co_qualname == self.name)

    def change(self, text: str) -> str:
        lines = ndiff(self.text.splitlines(), text.splitlines())
        return "\n".join(f"  {line[0]} {line[1:].strip()}" for line in lines if line[0] in "+-")


def functions(path: Path) -> Iterator[Function]:
    source = path.read_text("utf-8")
    lines = source.splitlines(keepends=True)
    for top in ast.parse(source).body:
        prefix, members = (f"{top.name}.", top.body) if isinstance(top, ast.ClassDef) else ("", [top])
        for node in members:
            if isinstance(node, ast.FunctionDef):
                parts = (
                    lines[: node.lineno - 1],
                    lines[node.lineno - 1 : node.end_lineno],
                    lines[node.end_lineno :],
                )
                yield Function(path, prefix + node.name, *map("".join, parts))


def install(live: FunctionType, code: CodeType, text: str) -> None:
    """Make the function object itself the mutant, so that every name and wrapper for it follows."""
    definition = ast.parse(dedent(text)).body[0]
    assert isinstance(definition, ast.FunctionDef)
    arguments = definition.args
    live.__code__ = code
    live.__defaults__ = tuple(eval(ast.unparse(value), live.__globals__) for value in arguments.defaults)
    live.__kwdefaults__ = {
        name.arg: eval(ast.unparse(value), live.__globals__)
        for name, value in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
        if value
    }
    for module in [
        module for name, module in sys.modules.items() if name.startswith(("spec.", "grouptest."))
    ]:
        for value in vars(module).values():
            if hasattr(value, "cache_clear"):  # It may hold what the right code computed.
                value.cache_clear()


def _mutable(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    if not isinstance(node, cst.Annotation):
        yield node
        for child in node.children:
            yield from _mutable(child)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
