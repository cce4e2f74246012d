"""A browser's key, and the bytes of a copy that only this key opens.

A copy is a plain header, an encrypted summary and the encrypted case file. The summary is apart so
that listing copies reads no case. Each part is bound to the file's name and to all that precedes it.
"""

import json
import re
import secrets
import struct
import zlib
from dataclasses import asdict, dataclass, field
from typing import BinaryIO

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from tpd_core.formats import Upload, case_to_bytes, open_case
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_ui.recovery.snapshot import Snapshot

_MARK = b"TPDCOPY1"
# The mark, whether the case has unsaved changes, and the length of the summary.
_HEADER = struct.Struct(">8s?H")
_NONCE_BYTES, _TAG_BYTES = 12, 16
_LONGEST_NAME = 200
_DAMAGED = "it is damaged"


@dataclass(frozen=True)
class BrowserKey:
    """256 random bits, which one browser keeps in a cookie."""

    secret: str = field(default_factory=lambda: secrets.token_hex(32), repr=False)

    @classmethod
    def parse(cls, text: object) -> "BrowserKey | None":
        return cls(text) if isinstance(text, str) and re.fullmatch("[0-9a-f]{64}", text) else None

    @property
    def owner(self) -> str:
        """A name for the browser, from which the key cannot be worked out."""
        return self._derived(b"tpd owner", 16).hex()

    def encrypt(self, data: bytes, context: bytes) -> bytes:
        nonce = secrets.token_bytes(_NONCE_BYTES)
        return nonce + self._cipher().encrypt(nonce, data, context)

    def decrypt(self, data: bytes, context: bytes) -> bytes:
        try:
            return self._cipher().decrypt(data[:_NONCE_BYTES], data[_NONCE_BYTES:], context)
        except (InvalidTag, ValueError):
            raise InputError(_DAMAGED) from None

    def _cipher(self) -> AESGCM:
        return AESGCM(self._derived(b"tpd copies", 32))

    def _derived(self, purpose: bytes, length: int) -> bytes:
        return HKDF(SHA256(), length, salt=None, info=purpose).derive(bytes.fromhex(self.secret))


@dataclass(frozen=True)
class Summary:
    """What the list of recent cases shows. `written` is in seconds since the epoch."""

    name: str = field(repr=False)
    people: int
    unsaved: bool
    written: float


def encrypted_copy(key: BrowserKey, file_name: str, snapshot: Snapshot, now: float) -> bytes:
    case = snapshot.case
    summary = Summary(case.shown_name[:_LONGEST_NAME], len(case.network), snapshot.unsaved, now)
    text = json.dumps(asdict(summary)).encode()
    text += b" " * (-len(text) % 1024)  # The length of a name would hint at it.
    start = _HEADER.pack(_MARK, snapshot.unsaved, _NONCE_BYTES + len(text) + _TAG_BYTES)
    start += key.encrypt(text, file_name.encode() + start)
    return start + key.encrypt(zlib.compress(case_to_bytes(case), 1), file_name.encode() + start)


def read_summary(key: BrowserKey, file_name: str, file: BinaryIO) -> Summary:
    header = file.read(_HEADER.size)
    if len(header) < _HEADER.size or not header.startswith(_MARK):
        raise InputError(f"{_DAMAGED}, or from a newer TPD")
    text = key.decrypt(file.read(_HEADER.unpack(header)[2]), file_name.encode() + header)
    return Summary(**json.loads(text))


def read_case(key: BrowserKey, file_name: str, file: BinaryIO) -> tuple[Case, Summary]:
    summary, length = read_summary(key, file_name, file), file.tell()
    file.seek(0)
    context = file_name.encode() + file.read(length)
    return open_case(Upload("its case", zlib.decompress(key.decrypt(file.read(), context))))[0], summary


def has_no_unsaved_changes(file: BinaryIO) -> bool:
    """All that can be told without the key. A file that is not understood may have some."""
    return file.read(len(_MARK) + 1) == _MARK + b"\0"
