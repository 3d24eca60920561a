"""A missing wheel, a proxy, a certificate, a full disk and no network are told apart."""

import ssl

import pytest
import trustme
from farms import ROOT
from in_qgis.computers import NAME, python_at
from in_qgis.servers import Index, Proxy, closed_port, serving
from pip._internal.models.index import PyPI

PASSWORD = "p@ss word/1"
REACHED = "The index has no wheel of"


def variables_for(url):
    return {"PIP_INDEX_URL": f"{url}/simple", "PATH": "/nowhere"}


def settings_for(proxy, password=PASSWORD):
    address = {"Host": "127.0.0.1", "Port": proxy.server_port}
    return {"Enabled": True, "Type": "HttpProxy", "User": "me", "Password": password, **address}


@pytest.fixture
def company(tmp_path):
    """An empty index with the company's certificate, behind a proxy. OSGeo4W's bundle lacks it."""
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("localhost").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "company.pem")
    trustme.CA().cert_pem.write_to_path(tmp_path / "curl.pem")
    with serving(Index, tls, files={}) as index, serving(Proxy, login=f"me:{PASSWORD}") as proxy:
        yield proxy, {**variables_for(index.url), "CURL_CA_BUNDLE": tmp_path / "curl.pem"}


def test_the_companys_certificate_and_proxy_are_used_and_no_password_is_shown(
    set_up, company, tmp_path
):
    proxy, variables = company
    variables["PIP_INDEX_URL"] = variables["PIP_INDEX_URL"].replace("//", "//me:t0ken@")
    computer = {"variables": variables, "proxy": settings_for(proxy)}
    report = set_up(**computer, trusted=tmp_path / "company.pem", diagnose=True)
    assert REACHED in report["log"]
    assert proxy.asked
    assert f"127.0.0.1:{proxy.server_port}" in report["diagnosis"]
    for secret in ("t0ken", "p@ss", "p%40ss"):
        assert secret not in report["log"] + report["diagnosis"]


def test_a_certificate_in_the_users_pip_settings_is_trusted_too(set_up, company, tmp_path):
    (tmp_path / "pip.conf").write_text(f"[global]\ncert = {tmp_path / 'company.pem'}\n")
    assert (
        REACHED in set_up(variables={**company[1], "PIP_CONFIG_FILE": tmp_path / "pip.conf"})["log"]
    )


def test_an_unknown_certificate_is_not_accepted(set_up, company):
    log = set_up(variables=company[1], proxy=settings_for(company[0]))["log"]
    assert "certificate is not trusted" in log


def test_a_wrong_login_blames_the_proxy(set_up, company):
    log = set_up(variables=company[1], proxy=settings_for(company[0], "wrong"))["log"]
    assert "The proxy does not answer, or refuses" in log


def test_the_proxy_that_a_script_names_for_the_url_is_used(set_up):
    with serving(Index, files={}) as index, serving(Proxy) as proxy:
        log = set_up(variables=variables_for(index.url), script=proxy.server_port)["log"]
    assert (proxy.asked[0].startswith(index.url), index.asked) == (True, [])
    assert "The proxy does not answer, or refuses" in log


def test_the_menu_asks_once_shows_the_cause_and_has_a_diagnosis_to_copy(new_qgis):
    qgis = new_qgis()
    (qgis.plugins / "windcable").symlink_to(ROOT)
    index = f"http://127.0.0.1:{closed_port()}"
    report = qgis.script("menu.py", WINDCABLE_PYTHON=None, PIP_INDEX_URL=index)
    assert (report["offered"], len(report["questions"])) == (1, 1)
    assert "it also downloads one" in report["questions"][0]
    for text in (report["setup"], report["diagnosis"]):
        assert "No Python could be downloaded" in text
        assert "The server cannot be reached" in text


def test_a_password_that_is_not_encoded_is_hidden_too(set_up, tmp_path):
    address = f"127.0.0.1:{closed_port()}"
    (tmp_path / "pip.conf").write_text(f"[global]\nproxy = http://me:Se/cret 9@{address}\n")
    variables = variables_for(f"http://{address}/Tok3nInThePath01")
    variables |= {
        "PIP_CONFIG_FILE": tmp_path / "pip.conf",
        "https_proxy": f"http://me:{PASSWORD}@{address}",
    }
    report = set_up(variables=variables, diagnose=True)
    assert "The proxy does not answer" in report["log"]
    for secret in ("cret", "ss word", "Tok3n"):
        assert secret not in report["log"] + report["diagnosis"]


def test_no_python_is_fetched_for_want_of_a_wheel(set_up):
    with serving(Index, files={}) as index:
        log = set_up(variables=variables_for(index.url), parameters={"FETCH_PYTHON": True})["log"]
    assert (REACHED in log, len(index.asked)) == (True, 1)


@pytest.mark.parametrize("parameters", [{}, {"FETCH_PYTHON": True}])
def test_with_no_settings_pips_own_index_is_asked_through_the_proxy(parameters, set_up, tmp_path):
    no_python = {"prefix": tmp_path, "executable": tmp_path / "qgis"} if parameters else {}
    with serving(Proxy, login="nobody") as proxy:
        computer = {"variables": {"PATH": tmp_path}, "proxy": settings_for(proxy), **no_python}
        log = set_up(**computer, parameters=parameters)["log"]
    assert set(proxy.asked) == {f"{PyPI.netloc}:443"}
    assert "The proxy does not answer, or refuses" in log


def test_no_network_is_named(set_up):
    log = set_up(variables=variables_for(f"http://127.0.0.1:{closed_port()}"))["log"]
    assert "The server cannot be reached" in log


@pytest.mark.parametrize(
    ("computer", "cause"),
    [({"free_bytes": 10**9}, "The disk is full"), ({"longest_path": 150}, "WINDCABLE_HOME")],
)
def test_too_little_disk_space_is_found_before_any_work(computer, cause, set_up):
    log = set_up(**computer)["log"]
    assert (cause in log, "Creating" in log) == (True, False)


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        ("error: incomplete-download\nhint: Is a proxy set?", "The server cannot be reached"),
        ("[Errno 28] No space left on device", "The disk is full"),
        ("[WinError 112] Es steht nicht genug Speicherplatz zur Verfügung", "The disk is full"),
        ("[WinError 5] Zugriff verweigert: 'C:\\proxy\\a.pyd'", "A virus scanner or a policy"),
    ],
)
def test_a_late_failure_of_pip_is_named(error, cause, set_up, tmp_path):
    python = python_at(tmp_path, without=["ensurepip"])
    text = error.replace("[", "ERROR: Could not install packages due to an OSError: [", 1)
    program = f"import sys\nsys.exit({text!r} if 'install' in sys.argv else 0)"
    (tmp_path / "lib" / NAME / "pip.py").write_text(program, encoding="utf-8")
    assert cause in set_up(parameters={"PYTHON": python})["log"]


def test_a_folder_that_lacks_a_wheel_or_has_a_changed_one_says_so(set_up, wheels, tmp_path):
    def log():
        return set_up(variables={"PATH": "/nowhere"}, parameters={"WHEELS": tmp_path})["log"]

    assert "There are no wheels" in log()
    (tmp_path / "numba-0.1-cp310-cp310-win_amd64.whl").touch()
    assert "the folder has the wheels for 3.10" in log()
    for wheel in wheels.iterdir():
        if not wheel.name.startswith("click"):
            (tmp_path / wheel.name).symlink_to(wheel)
    assert "The folder has no wheel of click==" in log()
    click = next(wheels.glob("click*"))
    (tmp_path / click.name).write_bytes(click.read_bytes() + b" ")
    assert "does not have the checksum" in log()
