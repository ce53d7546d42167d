"""The templates of pictures and pages. Every value is escaped unless it is marked as markup."""

from functools import cache
from typing import TYPE_CHECKING

from prover.render.text import counted, last_characters, letter_and_index

if TYPE_CHECKING:
    from jinja2 import Environment, Template


def template(name: str) -> "Template":
    """The file `name` in templates/."""
    return _environment().get_template(name)


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("prover.render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        finalize=lambda value: f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else value,
    )
    environment.filters.update(
        counted=counted,
        last_characters=last_characters,
        letter_and_index=letter_and_index,
        figure="{:,}".format,
    )
    return environment
