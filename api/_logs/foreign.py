"""Records of games that we recognise and do not read, and how each becomes a log that we do."""

import re

_FROM_MAHJONG_SOUL = (
    "open the replay in a browser, and save it as tenhou.net/6 JSON with the downloadlogs script "
    "that mjai-reviewer's guide links to"
)
_FORMATS = {
    rb"\ASQLite format 3": (
        "this is an SQLite database; write each log in it to a file, as `houou-logs export DB "
        "FOLDER` does, or the sqlite3 shell's writefile()"
    ),
    rb"\A(7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd)": (
        "this is a 7z, RAR or Zstandard archive; unpack it first, or use zip or tar"
    ),
    rb'\.lq\.(GameDetailRecords|Record)|"(Record|Action)NewRound"': (
        f"this is Mahjong Soul's own record; {_FROM_MAHJONG_SOUL}"
    ),
    rb'"hand(Event)?Record"': (
        "this is Riichi City's own record; convert it to tenhou.net/6 JSON, as CityLogs does"
    ),
    rb'"qipai"\s*:': (
        "this is Majiang's own format; convert it to tenhou.net/6 JSON with the npm package "
        "@kobalab/tenhou-url-log"
    ),
}
_ADDRESS = re.compile(r"\s*https?://|.{0,40}https://\S{1,60}\?paipu=")
_TENHOU_GAME = re.compile(r"[0-9]{10}gm-[0-9a-f]{4}-[0-9]{4,5}-[0-9a-f]{8}\b")


def foreign_format(start: bytes) -> str | None:
    """Say what a file is, if it is one of these. Ask only when it is no log of ours."""
    # Without its zeros, UTF-16 reads as ASCII.
    start = start.replace(b"\0", b"")
    return next((said for sign, said in _FORMATS.items() if re.search(sign, start)), None)


def only_an_address(text: str) -> str | None:
    """Say how to get the game, if the text is a web address that does not hold one."""
    if not _ADDRESS.match(text):
        return None
    advice = "download the log first"
    if game := _TENHOU_GAME.search(text):
        advice = f"save https://tenhou.net/0/log/?{game[0]} to a file first"
    elif "?paipu=" in text:
        advice = _FROM_MAHJONG_SOUL
    return f"this is a web address, and nothing is fetched: {advice}"
