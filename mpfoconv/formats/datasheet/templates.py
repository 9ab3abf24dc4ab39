"""Finds templates, and renders them with every value escaped: a user's in Jinja2's sandbox."""

from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import fields
from functools import cache
from pathlib import Path
from traceback import extract_tb
from types import CodeType

from jinja2 import (
    BaseLoader,
    Environment,
    StrictUndefined,
    Template,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.loaders import split_template_path
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.view import Sheet, Span

BUILT_IN = {"latex": "datasheet.tex.j2", "markdown": "datasheet.md.j2", "html": "datasheet.html.j2"}
# Any template can extend or include these files.
_BUILT_IN_FILES = (*BUILT_IN.values(), "datasheet.css.j2", "index.html.j2")

_COMPILED: dict[tuple[str, bool, frozenset[str]], CodeType] = {}

# The user's template is loaded under this name, as its file may be named like a built-in one.
_USER_TEMPLATE = "<template>"

# The templates are inside the package in a wheel, and next to it in a checkout.
_PACKAGE = Path(__file__).parents[2]
_FOLDER = (_PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent) / "templates"


def builtin_template(format: str) -> str:
    """The source of a format's template. A PDF is made from that of LaTeX."""
    format = "latex" if format == "pdf" else format
    if format not in BUILT_IN:
        remedy = f"choose {' or '.join(BUILT_IN)}"
        raise ConversionError("usage", f"the format '{format}' has no template", remedy=remedy)
    return (_FOLDER / BUILT_IN[format]).read_text(encoding="utf-8")


class _Loader(BaseLoader):
    """Loads the built-in templates, the user's template, and the files in or below its folder."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def load(
        self,
        environment: Environment,
        name: str,
        globals: MutableMapping[str, object] | None = None,
    ) -> Template:
        """Compile a built-in template only once, since that takes longer than most sheets do.

        The filters tell the formats apart, whose constants Jinja2 escapes as it compiles.
        """
        if name not in _BUILT_IN_FILES:
            return super().load(environment, name, globals)
        key = name, environment.sandboxed, frozenset(environment.filters)
        if key not in _COMPILED:
            source, file, _ = self.get_source(environment, name)
            _COMPILED[key] = environment.compile(source, name, file)
        return environment.template_class.from_code(environment, _COMPILED[key], globals or {})

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        """Return a template's text, its file name, and None for Jinja2's reload test.

        A file of the user's is recorded as a dependency.
        """
        if template in _BUILT_IN_FILES:
            return (_FOLDER / template).read_text(encoding="utf-8"), f"<{template}>", None
        path = Path(self._context.options.template or "")
        if template != _USER_TEMPLATE:
            path = path.parent.joinpath(*split_template_path(template))
            if not path.is_file():
                raise TemplateNotFound(template)
        try:
            source = path.read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            cause = error.strerror if isinstance(error, OSError) else "it is not UTF-8"
            message, remedy = f"the template cannot be read: {cause}", "check its path and encoding"
            raise ConversionError("template", message, 0, remedy, str(path)) from None
        self._context.dependencies.append(path)
        return source, str(path), None


def environment_for(
    context: Context, escape: Callable[[Span], str], filters: Mapping[str, Callable[..., str]]
) -> Environment:
    """Set up Jinja2. `escape` is applied to each printed value, except results of `filters`."""

    @cache
    def escaped(span: Span) -> str:
        return Markup(escape(span))

    def printed(value: object) -> str:
        """Escape a value for output. `Markup` is already escaped, and a tuple is a phrase."""
        if isinstance(value, Markup):
            return value
        if isinstance(value, tuple):
            return Markup("".join(map(printed, value)))
        span = value if isinstance(value, Span) else "" if value is None else str(value)
        return escaped(span)

    def trusted(function: Callable[..., str]) -> Callable[..., str]:
        """Wrap a filter so that its result is printed without escaping."""
        return lambda *arguments: Markup(function(*arguments))

    # The sandbox checks every attribute and call, which only a user's template needs.
    kind = Environment if context.options.template is None else SandboxedEnvironment
    environment = kind(
        loader=_Loader(context),
        autoescape=True,
        finalize=printed,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        # Without the space, LaTeX's {#1} and Markdown's {#anchor} would open a comment.
        comment_start_string="{# ",
    )
    environment.filters.update({name: trusted(function) for name, function in filters.items()})
    return environment


def render(
    sheet: Sheet,
    format: str,
    context: Context,
    escape: Callable[[Span], str],
    filters: Mapping[str, Callable[..., str]],
) -> str:
    """Render a sheet with the user's template, or else with the format's built-in one."""
    environment = environment_for(context, escape, filters)
    variables = {field.name: getattr(sheet, field.name) for field in fields(sheet)}
    if context.options.template is None:
        return environment.get_template(BUILT_IN[format]).render(variables)
    try:
        return environment.get_template(_USER_TEMPLATE).render(variables)
    except ConversionError:
        raise
    except Exception as error:
        # A template is a program of the user's, which may fail in any way.
        loaded = set(map(str, context.dependencies))
        raise _template_error(error, loaded, str(context.options.template)) from None


def _template_error(error: Exception, files: set[str], main: str) -> ConversionError:
    """Report an error at the innermost line of the user's template `files`, or else at `main`."""
    frames = [frame for frame in extract_tb(error.__traceback__) if frame.filename in files]
    file, line = (frames[-1].filename, frames[-1].lineno or 0) if frames else (main, 0)
    message, remedy = str(error), ""
    if isinstance(error, TemplateSyntaxError):
        file, line, message = error.filename or file, error.lineno, error.message or message
    elif isinstance(error, TemplateNotFound):
        message = f"the template '{error.name}' was not found"
        remedy = f"name {' or '.join(BUILT_IN.values())}, or a file in this template's folder"
    elif isinstance(error, RecursionError):
        message = "the template extends, includes or calls itself without end"
    return ConversionError("template", message.removesuffix("."), line, remedy, file)
