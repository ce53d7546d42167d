"""The templates of pictures and pages. Every value is escaped unless it is marked as markup."""

from functools import cache
from typing import TYPE_CHECKING

from prover.wording import counted, last_characters, letter_and_index

if TYPE_CHECKING:
    from jinja2 import Environment, Template


def template(package: str, name: str) -> "Template":
    """The file `name` in the templates/ of `package`, which may include those of the writers."""
    return _environment(package).get_template(name)


@cache
def _environment(package: str) -> "Environment":
    from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("prover.writers")]),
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
