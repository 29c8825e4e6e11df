"""Bytes that the server's processes share: in Redis if REDIS_URL is set, and otherwise on disk.

Each value carries a checksum, so a damaged one is a miss. Nothing here is ever unpickled.
"""

import hashlib
import logging
import os
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import diskcache

from simcore.base.caches import cache_root

DAY = 24 * 60 * 60  # seconds
CHECKSUM = 32  # bytes
PATIENCE = 2  # seconds, for an answer from Redis
UNREACHABLE = "The service that runs scenarios is not answering."
UNWRITABLE = "Nothing can be saved just now. The server's disk may be full."
REFUSED = "Nothing can be saved just now. The server's store may be out of memory."
DAMAGED = "A damaged cache has been cleared. Try again."

log = logging.getLogger(__name__)


class StorageError(Exception):
    """Its message is fit to show to a user."""


def redis_url() -> str:
    """From the environment. It is empty when everything is kept on disk."""
    return os.environ.get("REDIS_URL", "")


def folder(name: str) -> Path:
    """One within the cache, made for this user alone if it is not there."""
    path = cache_root() / name
    path.mkdir(parents=True, exist_ok=True, mode=0o700)
    return path


@dataclass(frozen=True)
class Shelf:
    """Past either limit the oldest go: the count in Redis, and the size on disk."""

    name: str
    seconds: float
    most_entries: int
    most_bytes: int

    def get(self, key: str) -> bytes | None:
        with self._opened() as store:
            sealed = store.get(self._key(key))
        if not isinstance(sealed, bytes):
            return None
        if sealed[:CHECKSUM] != self._checksum(key, sealed[CHECKSUM:]):
            log.warning("Dropping a damaged entry from the %s cache", self.name)
            self.delete(key)
            return None
        return sealed[CHECKSUM:]

    def holds(self, key: str) -> bool:
        with self._opened() as store:
            return self._key(key) in store

    def put(self, key: str, value: bytes, seconds: float = 0, if_absent: bool = False) -> bool:
        name, sealed = self._key(key), self._checksum(key, value) + value
        seconds = seconds or self.seconds
        with self._opened() as store:
            if not redis_url():
                return bool((store.add if if_absent else store.set)(name, sealed, seconds))
            if not store.set(name, sealed, px=int(1000 * seconds), nx=if_absent):
                return False
            index = f"healthgap:{self.name}"
            store.zadd(index, {name: time.time() + seconds})
            if (spare := store.zcard(index) - self.most_entries) > 0:
                for oldest, _ in store.zpopmin(index, spare):
                    store.delete(oldest)
            return True

    def delete(self, key: str) -> None:
        with self._opened() as store:
            store.delete(self._key(key))

    def _key(self, key: str) -> str:
        return f"healthgap:{self.name}:{key}"

    def _checksum(self, key: str, value: bytes) -> bytes:
        return hashlib.sha256(key.encode() + value).digest()

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        if redis_url():
            with redis() as client:
                yield client
        else:
            with on_disk(self.name, self.most_bytes) as store:
                yield store


@contextmanager
def redis() -> Iterator[Any]:
    """The process's client. A Redis failure within the block becomes a `StorageError`."""
    from redis import RedisError, ResponseError

    try:
        yield _client(redis_url())
    except RedisError as error:
        log.warning("Redis failed: %s", error)
        raise StorageError(REFUSED if isinstance(error, ResponseError) else UNREACHABLE) from None


@contextmanager
def on_disk(name: str, most_bytes: int) -> Iterator[diskcache.Cache]:
    """The named cache. A failure within the block is a `StorageError`, and damage clears it."""
    try:
        yield disk(name, most_bytes)
    except (OSError, sqlite3.Error, diskcache.Timeout) as error:
        log.warning("The %s cache failed: %s", name, error)
        if _is_damage(error):
            _disk.cache_clear()
            shutil.rmtree(cache_root() / name, ignore_errors=True)
        raise StorageError(DAMAGED if _is_damage(error) else UNWRITABLE) from None


def disk(name: str, most_bytes: int) -> diskcache.Cache:
    """Opened again if another process has replaced it."""
    path = folder(name)
    try:
        return _disk(path, most_bytes, (path / diskcache.core.DBNAME).stat().st_ino)
    except FileNotFoundError:
        return _disk.__wrapped__(path, most_bytes, 0)


@cache
def _client(url: str) -> Any:
    from redis import Redis

    return Redis.from_url(url, socket_timeout=PATIENCE, socket_connect_timeout=PATIENCE, retry=None)


@lru_cache(maxsize=16)
def _disk(path: Path, most_bytes: int, _inode: int) -> diskcache.Cache:
    try:
        return diskcache.Cache(path, size_limit=most_bytes)
    except sqlite3.DatabaseError as error:
        if not _is_damage(error):
            raise
        log.warning("Starting the cache in %s afresh, as it is damaged", path)
        shutil.rmtree(path)
        return diskcache.Cache(path, size_limit=most_bytes)


def _is_damage(error: Exception) -> bool:
    """A full disk or a busy file raises a subclass."""
    return type(error) is sqlite3.DatabaseError
