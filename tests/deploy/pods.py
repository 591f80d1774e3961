"""Starts a server as a manifest would, with local ports, paths and secrets."""

import sqlalchemy as sa
import trustme

from taktline_service.server.settings import ENV_PREFIX, Settings
from tests.deploy.tools import resources, server_pod
from tests.support.receivers import receiver_table

TOKEN = "a-token-for-the-manifests"
AUTHORITY = trustme.CA()


def secrets(database):
    """The Secrets and keys that the operations page has the operator make."""
    certificate = AUTHORITY.issue_cert("127.0.0.1")
    return {
        "taktline-tokens": {"tokens": f"erp:{TOKEN}\n"},
        "taktline-receivers": {"receivers.toml": receiver_table("erp", "https://127.0.0.1/unused", callers=["erp"])},
        "taktline-database": {
            "url": database,
            "password": sa.make_url(database).password,
            "ca.crt": AUTHORITY.cert_pem.bytes().decode(),
        },
        "taktline-tls": {
            "tls.crt": certificate.cert_chain_pems[0].bytes().decode(),
            "tls.key": certificate.private_key_pem.bytes().decode(),
        },
    }


def command_of(overlay, root, database):
    """The container's arguments and variables, with its volumes laid out under `root`."""
    pod, container = server_pod(overlay)
    given = secrets(database)
    for mount in container["volumeMounts"]:
        (volume,) = [each for each in pod["volumes"] if each["name"] == mount["name"]]
        folder = root / mount["mountPath"].lstrip("/")
        folder.mkdir(parents=True, exist_ok=True)
        if secret := volume.get("secret"):
            keys = given[secret["secretName"]]
            for item in secret.get("items", [{"key": key, "path": key} for key in keys]):
                (folder / item["path"]).write_text(keys[item["key"]])
    variables = {}
    for each in container["env"]:
        if reference := each.get("valueFrom", {}).get("secretKeyRef"):
            assert "value" not in each
            variables[each["name"]] = given[reference["name"]][reference["key"]]
        elif each["value"].startswith("/"):
            variables[each["name"]] = f"{root}{each['value']}"
            assert (root / each["value"].lstrip("/")).is_file(), f"nothing is mounted at {each['value']}"
        else:
            variables[each["name"]] = each["value"]
    return container["args"], variables


def settings_of(variables):
    """Refuses a name that is no setting, which the server would ignore."""
    ours = {name: value for name, value in variables.items() if name.startswith(ENV_PREFIX)}
    return Settings(**{name.removeprefix(ENV_PREFIX).lower(): value for name, value in ours.items()})


def start_locally(start_server, arguments, variables, database):
    """Only the database's address is swapped, so its password has to come the manifest's way."""
    assert arguments[0] == "serve"
    local = sa.make_url(database)
    url = sa.make_url(variables["TAKTLINE_DATABASE"]).set(host=local.host, port=local.port, database=local.database)
    swapped = {"TAKTLINE_HOST": "127.0.0.1", "TAKTLINE_DATABASE": url.render_as_string(hide_password=False)}
    return start_server(*arguments[1:], env=variables | swapped)


def check_probes(server, overlay):
    _, container = server_pod(overlay)
    for name in ("startupProbe", "readinessProbe", "livenessProbe"):
        probe = container[name]["httpGet"]
        assert probe["port"] == "http"
        assert server.http.startswith(probe.get("scheme", "HTTP").lower() + "://")
        assert server.fetch(probe["path"])[0] == 200
    annotations = resources(overlay, "Deployment")[0]["spec"]["template"]["metadata"]["annotations"]
    assert server.http.startswith(annotations["prometheus.io/scheme"] + "://")
