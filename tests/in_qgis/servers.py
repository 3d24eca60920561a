"""A package index and a proxy, on this computer."""

import base64
import contextlib
import http.server
import re
import select
import socket
import threading


class Index(http.server.BaseHTTPRequestHandler):
    """Serves `server.files`, which are paths by name."""

    def do_GET(self):
        name, files = self.path.strip("/").rpartition("/")[2], self.server.files
        if name in files:
            content = files[name].read_bytes()
        else:
            own = [f for f in files if re.sub("[_.]", "-", f.partition("-")[0].lower()) == name]
            content = "".join(f'<a href="../../files/{file}">{file}</a>' for file in own).encode()
        self.send_response(200 if content else 404)
        self.send_header("Content-Type", "application/zip" if name in files else "text/html")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)


class Proxy(http.server.BaseHTTPRequestHandler):
    """With `server.login`, it tunnels to this computer. It refuses all else."""

    def do_GET(self):
        self.send_error(403)

    def do_CONNECT(self):
        host, port = self.path.split(":")
        given = base64.b64decode(self.headers.get("Proxy-Authorization", "").removeprefix("Basic "))
        if given.decode() != self.server.login or host != "localhost":
            self.send_error(407)
            return
        self.send_response(200)
        self.end_headers()
        with (
            socket.create_connection(("127.0.0.1", int(port))) as far,
            contextlib.suppress(OSError),
        ):
            other = {far: self.connection, self.connection: far}
            while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                other[ready].sendall(data)


@contextlib.contextmanager
def serving(handler, tls=None, **attributes):
    """The server has `url`, and `asked`: the paths of all requests."""

    class Logging(handler):
        def log_request(self, *_):
            server.asked.append(self.path)

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Logging) as server:
        # Some versions of pip cannot check the certificate of a bare address.
        url = f"{'https://localhost' if tls else 'http://127.0.0.1'}:{server.server_port}"
        vars(server).update(asked=[], url=url, **attributes)
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def closed_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]
