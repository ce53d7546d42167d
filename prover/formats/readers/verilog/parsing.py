"""From a file to slang's typed tree of one design, or to the first fault that slang finds."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import pyslang
from pyslang import Diags, ast, syntax
from pyslang.parsing import LexerOptions, ParserOptions, PreprocessorOptions

from prover.errors import InputError, LimitError
from prover.formats.draft import Piece
from prover.formats.limits import MAX_ASSIGNMENTS, MAX_FORMULA_BYTES, MAX_NESTING, check_limit
from prover.formats.readers.verilog.includes import Text
from prover.formats.syntax import Source, line_at
from prover.formats.syntax.text import without_c_comments
from prover.workers.isolation import no_files

_MOST_DESIGNS = 100
_CHOICE = "\n`pragma prover_design "
"""Ends the text of one design of several, before its name."""
_PROSE = (
    r"(?:(?![ \t]*+(?:(?:end)?module|package|function|typedef|localparam|parameter|input|output)\b)"
    r"(?:(?!/[/*]|\(\*)[^\n;`])*+(?:\n|\Z))*+"
)
_TITLE = re.compile(rf"\A{_PROSE}|(?<=endmodule\n){_PROSE}\Z")
_DECLARED = re.compile(r"\b(?:input|output)\b(?:\s|\[[^\]]*+\]|(?:wire|reg|logic|signed)\b)*+([\w\s,]++);")
_WEAK = re.compile(r"\bhighz[01]\b")
_GUESSES = re.compile("DuplicateDef|Redefinition|DoesNotExist|SelectReversed|StaticSkipped|Protect")
"""Warnings after which slang goes on with a guess."""
_LIMITS = re.compile("Exceed|TooLarge|TooDeep")


class Parsed:
    """The syntax of a file, and the names of its designs."""

    def __init__(self, source: Source) -> None:
        check_limit(len(source.text), MAX_FORMULA_BYTES, "the size in bytes of a Verilog file")
        text, _, chosen = source.text.partition(_CHOICE)
        text = _TITLE.sub(lambda prose: "\n" * prose[0].count("\n"), text)
        if not re.search(r"\b(?:end)?module\b", source.code):
            text = f"module linear_map({', '.join(_DECLARED.findall(source.code))}); {text}\nendmodule"
        self.whole = Text(source, text)
        self._manager = pyslang.SourceManager()
        self._tree = self._parse(pyslang.LanguageVersion.v1800_2023)
        if _errors(self._tree.diagnostics):
            # Verilog may use SystemVerilog's keywords as names, such as 'byte'.
            older = self._parse(pyslang.LanguageVersion.v1364_2005)
            self._refuse(self._tree.diagnostics if _errors(older.diagnostics) else ())
            self._tree = older
        if "highz" in self.whole.text and (weak := _WEAK.search(code := without_c_comments(self.whole.text))):
            raise InputError(f"{self.whole.place(line_at(code, weak.start()))}: '{weak[0]}' is not read")
        self.designs = [chosen] if chosen else self._unused_modules()

    def _parse(self, version: pyslang.LanguageVersion) -> Any:
        options: list[Any] = [LexerOptions(), PreprocessorOptions(), ParserOptions()]
        for each in options:
            each.languageVersion = version
        buffer = self._manager.assignText(self.whole.text)
        with no_files():  # Macros can spell an `include in many ways.
            return syntax.SyntaxTree.fromBuffer(buffer, self._manager, pyslang.Bag(options))

    def _unused_modules(self) -> list[str]:
        """A module that has instances of others and no ports is a test bench, and is passed over."""
        names, used = [], set()
        for module in self._tree.root.members:
            if module.kind == syntax.SyntaxKind.ModuleDeclaration:
                found: list[Any] = []
                module.visit(lookup_table={syntax.SyntaxKind.HierarchyInstantiation: found.append})
                if not found or (module.header.ports and len(module.header.ports.ports)):
                    names.append(module.header.name.valueText)
                    used |= {instance.type.valueText for instance in found} - {names[-1]}
        return [name for name in dict.fromkeys(names) if name not in used]

    def place(self, location: Any) -> str:
        """The line of a location of slang's, whatever a `line directive says."""
        offset = self._manager.getFullyExpandedLoc(location).offset
        return self.whole.place(self.whole.text.encode().count(b"\n", 0, offset) + 1)

    def elaborate(self) -> tuple[Any, list[Any]]:
        """The body of the one design, and all its members, with those of its blocks and instances."""
        if len(self.designs) != 1:
            raise InputError(f"{len(self.designs)} modules are used by no other; keep one design")
        options = ast.CompilationOptions()
        options.topModules = set(self.designs)
        options.flags |= ast.CompilationFlags.AllowUseBeforeDeclare
        options.flags |= ast.CompilationFlags.AllowMergingAnsiPorts
        options.languageVersion = pyslang.LanguageVersion.v1800_2023
        options.maxConstantSize = options.maxGenerateSteps = MAX_ASSIGNMENTS
        self._compilation = ast.Compilation(pyslang.Bag([options]))
        self._compilation.addSyntaxTree(self._tree)
        tops, members = self._compilation.getRoot().topInstances, []
        # slang expands a scope when it is first asked for, so counting comes before its checks.
        for member in _members(tops, 0):
            members.append(member)
            if len(members) > 2 * MAX_ASSIGNMENTS:
                what = f"{self.place(member.location)}: the number of declarations and assignments"
                check_limit(len(members), 2 * MAX_ASSIGNMENTS, what)
        self._refuse(self._compilation.getAllDiagnostics())
        return tops[0].body, members[1:]

    def _refuse(self, diagnostics: Iterable[Any]) -> None:
        for error in sorted(_errors(diagnostics), key=self._offset)[:1]:
            message = " ".join(pyslang.DiagnosticEngine(self._manager).formatMessage(error).split())[:200]
            if error.code == Diags.CouldNotOpenIncludeFile:
                message = "an `include can't be part of a macro"
            place = f"{self.place(error.location)}: " if self._manager.getLineNumber(error.location) else ""
            raise (LimitError if _LIMITS.search(str(error.code)) else InputError)(place + message)

    def _offset(self, error: Any) -> int:
        return self._manager.getFullyExpandedLoc(error.location).offset


def _errors(diagnostics: Iterable[Any]) -> list[Any]:
    grave = (each for each in diagnostics if each.isError() or _GUESSES.search(str(each.code)))
    return [each for each in grave if each.code != Diags.MissingTimeScale]


def _members(scope: Iterable[Any], depth: int) -> Iterator[Any]:
    check_limit(depth, MAX_NESTING, "the nesting of instances and blocks")
    for member in scope:
        yield member
        if type(member) is ast.InstanceSymbol:
            yield from _members(member.body, depth + 1)
        elif type(member) in (ast.GenerateBlockSymbol, ast.GenerateBlockArraySymbol, ast.InstanceArraySymbol):
            yield from () if member.isUninstantiated else _members(member, depth + 1)


def designs_of(source: Source) -> list[Piece]:
    """Each design of several is the whole text, so that it keeps its lines and macros, and its name."""
    try:
        names = Parsed(source).designs
    except LimitError:
        raise
    except InputError:
        return []  # Reading names the fault, and needs the files that were included up to it.
    check_limit(len(names), _MOST_DESIGNS, "the number of designs in one file")
    pieces = (Piece((source.text + _CHOICE + name).encode(), key=name, format="verilog") for name in names)
    return list(pieces) if len(names) > 1 else []
