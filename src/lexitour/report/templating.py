"""The templates of the pages. Each escapes all text that it is given."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from lexitour.model.errors import counted
from lexitour.report.text import duration, rounded
from lexitour.report.wording import headed, with_unit


def filled(template: str, **values: object) -> bytes:
    return _templates().get_template(template).render(values).encode()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("lexitour.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        rounded=rounded, counted=counted, duration=duration, headed=headed, with_unit=with_unit
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates
