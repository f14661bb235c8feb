"""Parses a long file a piece at a time, since a whole tree takes 600 times the text's memory."""

import ast
import re
from collections.abc import Iterator

_PIECE = 30_000  # characters
_STATEMENT = re.compile(r"(?<!\\)\n(?=[A-Za-z_@])(?!(?:else|elif|except|finally)\b)")
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_BYTES = re.compile(r"""\b[bB](["'])(?:\\.|(?!\1).)*\1""")
_F_STRING = re.compile(r"""\b[fF](["'])((?:\\.|\{\{|\{[^{}]*\}|(?!\1)[^{])*+)\1""")
_FIELD = re.compile(r"\{[^{}]*\}")


def parse_in_pieces(source: str, filename: str, on_board: bool) -> Iterator[ast.Module]:
    start, size, lines_before = 0, _PIECE, 0
    while start < len(source):
        boundary = _STATEMENT.search(source, start + size)
        end = boundary.end() if boundary else len(source)
        text = "\n" * lines_before + source[start:end]
        try:
            tree = parse_leniently(text, filename) if on_board else ast.parse(text, filename)
        except SyntaxError:
            if not boundary:
                raise
            size = 2 * (end - start)  # the cut may have been inside a string or brackets
            continue
        yield tree
        start, size, lines_before = end, _PIECE, text.count("\n")


def parse_leniently(text: str, filename: str) -> ast.Module:
    """MicroPython takes tabs among spaces, any character in bytes, and `f"{d["key"]}"`."""
    try:
        return ast.parse(text, filename)
    except SyntaxError as error:
        if isinstance(error, TabError):
            mended = _INDENT.sub(lambda indent: indent[0].expandtabs(8), text)
        elif "bytes can only contain ASCII" in error.msg:
            mended = _BYTES.sub(_escape, text)
        else:
            lines, index = text.split("\n"), (error.lineno or 1) - 1
            lines[index : index + 1] = map(_requote, lines[index : index + 1])
            mended = "\n".join(lines)
        if mended == text:
            raise
    return parse_leniently(mended, filename)


def _requote(line: str) -> str:
    """Gives the fields of each f-string the other kind of quote, as Python 3.11 needs."""

    def mend(literal: re.Match[str]) -> str:
        quote, other = literal[1], "'" if literal[1] == '"' else '"'
        inside = _FIELD.sub(lambda field: field[0].replace(quote, other), literal[2])
        return f"f{quote}{inside}{quote}"

    return _F_STRING.sub(mend, line)


def _escape(literal: re.Match[str]) -> str:
    return literal[0].encode().decode("ascii", "backslashreplace")
