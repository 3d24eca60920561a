"""QGIS's proxy, as pip understands it."""

from __future__ import annotations

from urllib.parse import quote, urlsplit

from qgis.core import QgsNetworkAccessManager
from qgis.PyQt.QtNetwork import QNetworkProxy


def proxy_variables() -> dict[str, str]:
    """Variables, because a password on a command line is visible to other users."""
    manager = QgsNetworkAccessManager.instance()
    proxy = manager.fallbackProxy()
    if not proxy.hostName():  # none, or the system's, which pip finds by itself
        return {}
    scheme = "socks5h" if proxy.type() == QNetworkProxy.ProxyType.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), '')}:{quote(proxy.password(), '')}@" if proxy.user() else ""
    address = f"{scheme}://{login}{proxy.hostName()}:{proxy.port()}"
    excluded = ",".join(urlsplit(url).hostname or url for url in manager.noProxyList())
    variables = {"http_proxy": address, "https_proxy": address, "no_proxy": excluded}
    return {**variables, **{name.upper(): value for name, value in variables.items()}}
