"""How large a file may be. Readers check as they go, so that a refusal comes early."""

from tpd_core.model.errors import InputError

MEGABYTE = 2**20
MOST_BYTES = 100 * MEGABYTE
MOST_UNPACKED_BYTES = 250 * MEGABYTE
# A network's text must fit twice in a case, since a pinned plan can have its own, with room to spare.
MOST_NETWORK_BYTES = 250 * MEGABYTE
MOST_DOCUMENT_BYTES = 1000 * MEGABYTE
# Base64 adds a third. .streamlit/config.toml lets a file of this size in and out of the dashboard.
MOST_CASE_BYTES = 1400 * MEGABYTE
DEEPEST_NESTING = 100

LIMITS = {
    "people": 10_000,
    "ties": 250_000,
    # A file may list each tie in both directions, or once a contact.
    "rows": 1_100_000,
    "rows in a case's logs": 10_000_000,
    "cells": 30_000_000,
    "columns": 16_384,
    "values": 5_000_000,
    "characters of text": 250_000_000,
}


class LogTooLarge(InputError):
    """A log that would fit the limits if it were narrowed."""


def check_limit(count: int, what: str) -> None:
    if count > LIMITS[what]:
        raise InputError(f"There are more than {LIMITS[what]:,} {what}, which is the limit.")


def check_file_size(size: int, most: int = MOST_BYTES) -> None:
    if size > most:
        raise InputError(f"The file is larger than the limit of {most // MEGABYTE:,} MB.")


def check_depth(depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"The file is nested more than {DEEPEST_NESTING} levels deep, which is the limit.")
