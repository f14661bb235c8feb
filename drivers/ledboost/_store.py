"""Keeps one number for a light through a power cut, on any platform. It reads 0 if it is lost."""

import os
import sys

if False:
    from typing import Any

_RECORD = 6  # bytes: the light's kind and slot, the number, and the number's complement
_RECORDS = 8  # at the end of CircuitPython's `nvm`


def open_store(kind: int, slot: int) -> "File | _Nvm":
    key = bytes((kind & 255, slot))
    if sys.implementation.name == "circuitpython":  # its files are read-only to a program
        from microcontroller import nvm

        return _Nvm(key, nvm)
    name = "brightness-%d-%d" % (kind, slot)
    if sys.implementation.name == "micropython":
        # It stays in the folder that the program is in now, even if that moves to an SD card.
        return File(key, "%s/ledboost-%s" % (os.getcwd().rstrip("/"), name))
    from ._pi_store import PiFile

    return PiFile(key, name)


def _pack(key: bytes, number: int) -> bytes:
    return key + number.to_bytes(2, "big") + (number ^ 0xFFFF).to_bytes(2, "big")


def _unpack(key: bytes, record: bytes) -> int:
    number = int.from_bytes(record[2:4], "big")
    return number if record == _pack(key, number) else 0


class File:
    """A new file is written whole, and only then takes the old one's name."""

    def __init__(self, key: bytes, path: str) -> None:
        self._key = key
        self._path = path

    def read(self) -> int:
        # FAT removes the old file before it renames, and the power may go in between.
        return self._read(self._path) or self._read(self._path + ".new")

    def write(self, number: int) -> None:
        with open(self._path + ".new", "wb") as file:
            file.write(_pack(self._key, number))
            self._sync(file)
        getattr(os, "replace", os.rename)(self._path + ".new", self._path)

    def _read(self, path: str) -> int:
        try:
            with open(path, "rb") as file:
                return _unpack(self._key, file.read(_RECORD))
        except OSError:
            return 0

    def _sync(self, file: "Any") -> None:
        """A board's `close()` writes the flash."""


class _Nvm:
    """A write that is cut short leaves a record that does not check, and so reads as lost."""

    def __init__(self, key: bytes, nvm: "Any") -> None:
        self._key = key
        self._nvm: "Any" = nvm or b""  # a few boards have none

    def read(self) -> int:
        return max([0] + [_unpack(self._key, record) for _, record in self._records()])

    def write(self, number: int) -> None:
        records = self._records()
        ours = [at for at, record in records if _unpack(self._key, record)]
        free = [at for at, record in records if not _unpack(record[:2], record)]
        if not ours + free:
            raise OSError("microcontroller.nvm has no room")
        at = (ours + free)[0]
        self._nvm[at : at + _RECORD] = _pack(self._key, number)

    def _records(self) -> "list[tuple[int, bytes]]":
        last = len(self._nvm) - _RECORD
        starts = range(last, max(last - _RECORDS * _RECORD, -1), -_RECORD)
        return [(at, bytes(self._nvm[at : at + _RECORD])) for at in starts]
