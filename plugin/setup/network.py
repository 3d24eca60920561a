"""This module hands QGIS's proxy and the system's certificates to pip and uv."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from qgis.core import QgsApplication, QgsNetworkAccessManager
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import (
    QNetworkProxy,
    QNetworkProxyFactory,
    QNetworkProxyQuery,
    QSslConfiguration,
)

BUNDLE_VARIABLES = ("PIP_CERT", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE")
PROXY_VARIABLES = ("https_proxy", "http_proxy", "all_proxy")


def proxy_for(url: str) -> QNetworkProxy | None:
    """Return QGIS's proxy for a URL, or else the system's, which may come from a script."""
    manager, query = QgsNetworkAccessManager.instance(), QNetworkProxyQuery(QUrl(url))
    found = manager.proxyFactory().queryProxy(query)
    own = manager.fallbackProxy()
    is_exempt = any(each and url.startswith(each) for each in manager.noProxyList())
    if not (found[0].hostName() or own.hostName() or is_exempt or _proxy_variables()):
        found = QNetworkProxyFactory.systemProxyForQuery(query)
    if not (found and found[0].hostName()):
        return None
    proxy = QNetworkProxy(found[0])
    if own.user() and not proxy.user():  # A script names no login.
        proxy.setUser(own.user())
        proxy.setPassword(own.password())
    return proxy


def proxy_variables(urls: Iterable[str]) -> dict[str, str]:
    """Return the proxy as environment variables, since others can see a password in a command."""
    proxies = {url: proxy_for(url) for url in urls if url.startswith("http")}
    addresses = [_address_of(proxy) for proxy in proxies.values() if proxy is not None]
    if not addresses:
        return {}
    variables = dict.fromkeys(("http_proxy", "https_proxy"), addresses[0])
    exempt = [url for url, proxy in proxies.items() if proxy is None]
    exempt += QgsNetworkAccessManager.instance().noProxyList()
    variables["no_proxy"] = ",".join(urlsplit(url).hostname or url for url in exempt)
    return {**variables, **{name.upper(): value for name, value in variables.items()}}


def _address_of(proxy: QNetworkProxy) -> str:
    scheme = "socks5h" if proxy.type() == QNetworkProxy.ProxyType.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), '')}:{quote(proxy.password(), '')}@" if proxy.user() else ""
    return f"{scheme}://{login}{proxy.hostName()}:{proxy.port()}"


def certificate_variables(bundle: Path, more_files: Iterable[str] = ()) -> dict[str, str]:
    """Write all trusted certificates into `bundle`, and return the variables that point to it.

    They come from the system, QGIS and the user's own settings. Behind a proxy, pip up to 25.0
    ignores the system's store, which has the company's certificate. That store alone is not enough:
    Windows fetches most public ones only when it needs them.
    """
    trusted = [
        *QSslConfiguration.systemCaCertificates(),
        *QgsApplication.authManager().trustedCaCerts(),
    ]
    texts = [bytes(certificate.toPem()) for certificate in trusted]
    for name in filter(None, (*map(os.environ.get, BUNDLE_VARIABLES), *more_files)):
        with suppress(OSError):
            texts.append(Path(name).expanduser().read_bytes().replace(b"\r", b""))
    found = re.findall(
        rb"(?s)-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----", b"".join(texts)
    )
    bundle.write_bytes(b"\n".join([*dict.fromkeys(found), b""]))
    return dict.fromkeys(BUNDLE_VARIABLES, str(bundle)) if found else {}


def _proxy_variables() -> list[str]:
    return [
        value for name, value in os.environ.items() if name.lower() in PROXY_VARIABLES and value
    ]


def passwords() -> set[str]:
    """Return the passwords that a program may have been given, in each spelling it may print."""
    given = [
        value for name, value in os.environ.items() if name.upper().startswith(("PIP_", "UV_"))
    ]
    logins = (
        re.search(r"^(?:\w+://)?[^/:@]*:(?!//)(.+)@", text)
        for text in (*_proxy_variables(), *given)
    )
    found = {login[1] for login in logins if login}
    # Some indexes have the token in their path.
    found |= set(re.findall(r"://\S*?/((?=[A-Za-z]*\d)[A-Za-z\d]{16,})/", " ".join(given)))
    found.add(QgsNetworkAccessManager.instance().fallbackProxy().password())
    return {
        spelling for each in found for spelling in (each, quote(each, ""), unquote(each)) if each
    }
