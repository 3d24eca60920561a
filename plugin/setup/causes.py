"""This module tells why a download or an installation failed, from what pip, uv or Qt said."""

from __future__ import annotations

import enum
import re

from ..translation import tr


class Cause(enum.Enum):
    """A `Cause` has a pattern. The first match counts: a proxy's error names the connection too."""

    DISK = r"no space left|errno 28\b|errno 122\b|error 112\b|not enough space|quota exceeded"
    LONG_PATH = r"long path|error 206\b|name too long"
    CERTIFICATE = r"certificate|sslerror|ssl-|sslhandshake|unknownissuer"
    PROXY = r"proxy|tunnel|socks|\b407\b|failed to parse"
    CHECKSUM = r"do not match the hashes|hash mismatch"
    REFUSED = r"\b(40[13]|5\d\d) (client|server) error|(http|status\D*) (error )?\(?(40[13]|5\d\d)"
    NETWORK = (
        r"connect|incomplete|timed out|timeout|resol(ve|ution)|dns error|getaddrinfo|hostnotfound"
    )
    PERMISSION = r"permission denied|access is denied|errno 13\b|error (5|32)\b"
    UNKNOWN = ""


def cause_in(text: str) -> Cause:
    # Addresses and paths are removed, as they may hold any of the patterns' words.
    text = re.sub(r"""\w+://\S+|host='[^']*'|'[^']*[/\\][^']*'""", "", text)
    return next(cause for cause in Cause if re.search(cause.value, text, re.IGNORECASE))


def advice_for(cause: Cause) -> str:
    offline = tr("Without the network, the set-up takes a folder of wheels (WHEELS).")
    return {
        Cause.DISK: tr(
            "The disk is full. The set-up needs 1.2 GB, in the QGIS profile or in the folder that "
            "WINDCABLE_HOME names."
        ),
        Cause.LONG_PATH: tr(
            "The profile's path is too long for Windows. Name a short folder in the variable "
            "WINDCABLE_HOME, or have long paths enabled."
        ),
        Cause.CERTIFICATE: tr(
            "The server's certificate is not trusted. If your company inspects connections, add "
            "its certificate to the system, or in QGIS under Settings > Options > Authentication."
        )
        + f" {offline}",
        Cause.PROXY: tr(
            "The proxy does not answer, or refuses. Check its address and login under Settings > "
            "Options > Network. pip cannot use SOCKS, or a Windows login (NTLM, Kerberos)."
        )
        + f" {offline}",
        Cause.CHECKSUM: tr(
            "A file does not have the checksum that it must have, and was not used. Download it "
            "again; a proxy or a virus scanner may have changed it."
        ),
        Cause.REFUSED: tr("The server, or a firewall before it, refuses the download.")
        + f" {offline}",
        Cause.NETWORK: tr(
            "The server cannot be reached. Check the network; if it needs a proxy, enter that "
            "under Settings > Options > Network."
        )
        + f" {offline}",
        Cause.PERMISSION: tr(
            "A file cannot be written. A virus scanner or a policy may lock the profile; "
            "WINDCABLE_HOME names another folder."
        ),
    }.get(cause, "")
