"""Keeps users' names plain text in every output, and out of the way of paths."""

import re
import unicodedata

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")
# Spreadsheets set to a decimal comma start a cell at each semicolon too.
_FORMULA_START = re.compile(r'(^|;)(?=[\s"]*[=+\-@])')
_MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]|~$#!]")
_MARKDOWN_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_LATEX = str.maketrans(
    {
        **{special: "\\" + special for special in "&%$#_{}"},
        # After a line's \\ or a rule, these would be read as its argument.
        **{special: "{" + special + "}" for special in "[]*"},
        **{chr(0x3B1 + i): f"$\\{name}$" for i, name in enumerate(_GREEK_NAMES.split()) if name != "-"},
        "\\": r"\textbackslash{}",
        "∞": r"$\infty$",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
    }
)


def one_line(text: str) -> str:
    """Without line breaks and other control characters."""
    return _CONTROLS.sub(" ", text)


def for_csv(text: str) -> str:
    """With an apostrophe wherever a spreadsheet would start a formula."""
    return _FORMULA_START.sub(r"\1'", one_line(text))


def for_markdown(text: str) -> str:
    """Escaped for a cell of a Markdown table."""
    return _MARKDOWN_SYNTAX.sub(r"\\\g<0>", one_line(text)).translate(_MARKDOWN_ENTITIES)


def for_latex(text: str) -> str:
    """Escaped for LaTeX's text mode, with no package needed."""
    return re.sub("-(?=-)", "-{}", one_line(text).translate(_LATEX))


class FileNames:
    """Hands out file stems of ASCII letters, digits and hyphens, distinct even where case is ignored."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, kind: str, *names: str) -> str:
        """A stem that starts with `kind` and recalls `names`."""
        short = [name if len(name) <= 40 else f"{name[:15]}-{name[-24:]}" for name in names]
        plain = unicodedata.normalize("NFKD", "-".join([kind, *short])).encode("ascii", "ignore").decode()
        stem = base = re.sub("[^a-z0-9]+", "-", plain.lower())[:120].strip("-")
        number = 1
        while stem in self._taken:
            number += 1
            stem = f"{base}-{number}"
        self._taken.add(stem)
        return stem
