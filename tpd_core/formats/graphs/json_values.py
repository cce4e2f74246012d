"""Parsing JSON, and looking into values whose shape is not yet known."""

import json
from typing import Any

from tpd_core.formats.headings import first_named
from tpd_core.formats.limits import DEEPEST_NESTING, check_depth
from tpd_core.model.errors import InputError

Item = dict[str, Any]


def parse_json(text: str, first_line: int = 1) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        line = first_line + error.lineno - 1
        raise InputError(f"The JSON is broken at line {line}, column {error.colno}: {error.msg}.") from None
    except RecursionError:
        check_depth(DEEPEST_NESTING + 1)
    except ValueError:
        raise InputError("The JSON holds a number with too many digits.") from None


def member(item: Any, *keys: str) -> Any:
    """The value of the earliest of these keys, whatever its case. None if there is none, or no object."""
    found = first_named(item, keys) if isinstance(item, dict) else None
    return None if found is None else item[found]


def object_in(item: Any, key: str) -> Item:
    value = item.get(key) if isinstance(item, dict) else None
    return value if isinstance(value, dict) else {}


def objects_in(value: Any) -> list[Item]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []
