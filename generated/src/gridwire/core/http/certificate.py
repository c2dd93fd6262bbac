"""Where a certificate and its key are, for TLS or for signing."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class ClientCertificate:
    """A client certificate in PEM or PKCS#12; the file's content tells which."""

    file: FilePath
    key_file: FilePath | None = None
    """The key's PEM file, if `file` is PEM and does not hold the key too."""
    password: str | None = field(default=None, repr=False)
