"""The logs in a zip or tar archive, streamed one after another. Nothing is extracted."""

import io
import re
import struct
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import IO, Any, TypeAlias

from mahjong_deficiency._logs.unpacking import BLOCK, CutShortError, Unpacked, check_growth
from mahjong_deficiency.models.errors import InputError

Members: TypeAlias = Generator[tuple[str, IO[bytes]], None, None]

# What lies beside logs, such as hidden files and the pages and tables of earlier reviews.
_NEVER_A_LOG = re.compile(
    r"(^|/)(\.[^./]|(readme|licen[cs]e)[^/]*$)|\.(html?|[ct]sv|md|png|jpg|ini|db)(\.(gz|bz2|xz))?$",
    re.IGNORECASE,
)
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError)
_ENCRYPTED, _NAME_IS_UTF8 = 0x01, 0x800


def may_be_a_log(name: str) -> bool:
    """Whether a file in a folder or an archive is worth opening."""
    return not _NEVER_A_LOG.search(name)


def is_archive(data: Unpacked) -> bool:
    """Whether the data is a zip or a tar."""
    return data.start.startswith(_ZIP) or data.start[257:263] in (b"ustar\0", b"ustar ")


def members(data: Unpacked) -> Members:
    """Yield the name and stream of each log. A stream is good until the next is asked for."""
    return _zip_members(data) if data.start.startswith(_ZIP) else _tar_members(data)


def _zip_members(data: Unpacked) -> Members:
    with ExitStack() as stack:
        stream = data.stream
        if data.is_compressed or not getattr(stream, "seekable", bool)():
            # A zip's index is at its end.
            stream = stack.enter_context(tempfile.TemporaryFile())
            stream.writelines(data.blocks)
        with _zip_errors():
            archive = stack.enter_context(zipfile.ZipFile(stream))
        entries = [(_zip_name(entry), entry) for entry in archive.infolist()]
        logs = [pair for pair in entries if may_be_a_log(pair[0]) and not pair[0].endswith("/")]
        # No member is read past the size that it states.
        check_growth("zip", stream.seek(0, io.SEEK_END), sum(one.file_size for _, one in logs))
        for name, entry in logs:
            with closing(_zip_blocks(archive, entry)) as blocks:
                yield name, _as_stream(blocks)


def _zip_name(entry: zipfile.ZipInfo) -> str:
    """Without its flag, a name is in its writer's code page, and is kept as a file's name is."""
    if entry.flag_bits & _NAME_IS_UTF8:
        return entry.filename
    try:
        return entry.filename.encode("cp437").decode(errors="surrogateescape")
    except UnicodeEncodeError:
        return entry.filename


def _zip_blocks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Generator[bytes, None, None]:
    if entry.flag_bits & _ENCRYPTED:
        raise InputError("the zip archive has a password; unpack it first")
    # zipfile sets no limit on what its other methods unpack at once.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip archive uses a method other than Deflate; unpack it first")
    with _zip_errors(), archive.open(entry) as stream:
        while block := stream.read(BLOCK):
            yield block


@contextmanager
def _zip_errors() -> Iterator[None]:
    try:
        yield
    except (*_ZIP_DAMAGE, NotImplementedError, OverflowError) as error:
        raise InputError(f"the zip archive is damaged or cut short: {error}") from None


def _tar_members(data: Unpacked) -> Members:
    stream = _as_stream(data.blocks)

    @contextmanager
    def tar_errors() -> Iterator[None]:
        try:
            yield
        except (tarfile.TarError, RecursionError) as error:
            if not stream.read(1):
                raise CutShortError from None
            raise InputError(f"the tar archive is damaged: {error}") from None

    def blocks_of(entry: tarfile.TarInfo) -> Iterator[bytes]:
        if entry.issparse():
            raise InputError("this is a sparse file; unpack the archive first")
        with tar_errors():
            content = archive.extractfile(entry)
            while content and (block := content.read(BLOCK)):
                yield block

    # With this buffer tarfile reads nothing ahead, so what it leaves shows why it stopped.
    with tar_errors(), tarfile.open(None, "r|", stream, tarfile.BLOCKSIZE) as archive:
        for entry in archive:
            if not (entry.isdir() or entry.issym() or entry.islnk() or entry.isdev()):
                blocks = blocks_of(entry)
                if may_be_a_log(entry.name):
                    yield entry.name.removeprefix("./"), _as_stream(blocks)
                # tarfile would skip past the end of the data, for as long as a size says.
                for _ in blocks:
                    pass
    padding = 0
    while block := stream.read(BLOCK):
        if block.strip(b"\0"):
            raise InputError("the tar archive is damaged: a member's header cannot be read")
        padding += len(block)
    if not padding or data.cut_short:
        raise CutShortError


class _Blocks(io.RawIOBase):
    def __init__(self, blocks: Iterable[bytes]) -> None:
        self._blocks, self._block = filter(None, blocks), io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if size := self._block.readinto(buffer):
            return size
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.readinto(buffer)


def _as_stream(blocks: Iterable[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Blocks(blocks))
